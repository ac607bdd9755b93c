import {
  BOOLEAN,
  EMPTY_ARRAY,
  EMPTY_OBJECT,
  END,
  ESCAPED,
  JSON_TEXT,
  NULL,
  NUMBER,
  START,
  type Tape,
} from "../../../json/scan/tape.ts";
import type { RowSink } from "../../../shape/flatten/table.ts";
import { decode } from "../../../text/bytes.ts";
import { clip } from "./excerpt.ts";
import type { Cell, Preview } from "./messages.ts";

/** As much as a page can lay out at each key press. */
const ROWS = 100;
const COLUMNS = 60;
const CELL_LENGTH = 200;
const TEXT_BYTES = 32 * 1024;

const TYPES = new Map<number, Cell["type"]>([
  [NULL, "null"],
  [BOOLEAN, "boolean"],
  [NUMBER, "number"],
  [JSON_TEXT, "json"],
  [EMPTY_ARRAY, "json"],
  [EMPTY_OBJECT, "json"],
]);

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

  row(tape: Tape, cells: Int32Array, record: number): void {
    if (this.rowCount++ < ROWS) {
      this.#rows.push(Array.from(cells.subarray(0, COLUMNS), (entry) => cellOf(tape, entry)));
    }
    this.#next?.row(tape, cells, record);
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

function cellOf(tape: Tape, entry: number): Cell {
  if (entry < 0) return { type: "missing", text: "" };
  const kind = tape.kind(entry);
  const span = decode(tape.source.bytes, tape.entries[entry + START], tape.entries[entry + END]);
  const type = TYPES.get(kind) ?? "string";
  const text = kind === ESCAPED ? JSON.parse(`"${span}"`) : type === "json" ? compact(span) : span;
  return { type, text: clip(text, CELL_LENGTH) };
}

/** The start of a JSON text, without the spaces between its tokens. */
function compact(json: string): string {
  return clip(json, 20 * CELL_LENGTH).replace(/("(?:[^"\\]|\\.)*"?)|\s+/g, "$1");
}
