import type { Cell as TypedCell } from "../../../rows/cell.ts";
import type { Row } from "../../../rows/row.ts";
import type { RowSink } from "../../../rows/sink.ts";
import { clip } from "./excerpt.ts";
import type { Cell, Preview } from "./messages.ts";

/** As much as a page can lay out at each key press. */
const ROWS = 100;
const COLUMNS = 60;
const CELL_LENGTH = 200;
const TEXT_BYTES = 32 * 1024;

/** Keeps the first rows and the first text of a conversion, and hands all rows on to `next`. */
export class PreviewSink implements RowSink {
  rowCount = 0;
  readonly #next: RowSink | undefined;
  readonly #rows: Cell[][] = [];
  readonly #decoder = new TextDecoder();
  #names: readonly string[] = [];
  #text = "";
  #byteCount = 0;

  constructor(next?: RowSink) {
    this.#next = next;
  }

  get isFull(): boolean {
    return this.#next?.isFull ?? false;
  }

  /** Whether more input could no longer change the preview. */
  get isComplete(): boolean {
    return this.rowCount >= ROWS && this.#byteCount > TEXT_BYTES;
  }

  start(names: readonly string[], withHeader: boolean): void {
    this.#names = names;
    this.#next?.start(names, withHeader);
  }

  row(row: Row): void {
    if (this.rowCount++ < ROWS) {
      this.#rows.push(this.#names.slice(0, COLUMNS).map((_, column) => cellOf(row.cell(column))));
    }
    this.#next?.row(row);
  }

  addOutput(piece: Uint8Array): void {
    const room = TEXT_BYTES - this.#byteCount;
    if (room > 0) this.#text += this.#decoder.decode(piece.subarray(0, room), { stream: true });
    this.#byteCount += piece.length;
  }

  get preview(): Preview {
    return {
      columnCount: this.#names.length,
      names: this.#names.slice(0, COLUMNS).map((name) => clip(name, CELL_LENGTH)),
      rows: this.#rows,
      text: this.#text,
      isTextCut: this.#byteCount > TEXT_BYTES,
    };
  }
}

function cellOf(cell: TypedCell): Cell {
  const { type } = cell;
  const isText = type === "date" || type === "formatted" || type === "literal";
  return {
    type: isText ? "string" : type,
    text: type === "null" ? type : clip(cell.text(), CELL_LENGTH),
  };
}
