import { writeCompact } from "../../json/scan/spans.ts";
import * as taped from "../../json/scan/tape.ts";
import { stringifyJson } from "../../json/write/stringify.ts";
import { Cell } from "../../rows/cell.ts";
import { Row } from "../../rows/row.ts";
import { isDate } from "../../text/builtins.ts";
import { OPEN_BRACE, OPEN_BRACKET } from "../../text/bytes.ts";
import type { Position } from "../../text/error.ts";
import { type CellReader, COMPUTED, MISSING } from "./cell_reader.ts";
import { CELL_SIZE, END, FLAGS, START } from "./cells.ts";

const { BOOLEAN, DATE, JSON_TEXT, NULL, NUMBER } = taped;

/** The current row of a CSV reader. A writer's fast path may use the reader directly. */
export class CsvRow extends Row {
  readonly reader: CellReader;
  readonly #maxDepth: number;
  readonly #cell = new Cell();

  constructor(reader: CellReader, maxDepth: number) {
    super();
    this.reader = reader;
    this.#maxDepth = maxDepth;
  }

  get record(): number {
    return this.reader.rows.record;
  }

  get count(): number {
    return this.reader.rows.count;
  }

  override get omits(): boolean {
    return this.reader.omits;
  }

  cell(column: number): Cell {
    const cell = this.#cell;
    const kind = this.reader.read(column);
    const { source, start, end } = this.reader.cell;
    if (kind === MISSING || kind === NULL) return cell.setText(kind === NULL ? "null" : "missing");
    if (kind === COMPUTED) return this.#fromValue(this.reader.value);
    if (kind === JSON_TEXT) {
      writeCompact(source, start, end, cell.buffer());
      const first = cell.setWritten("json").source.bytes[0];
      return first === OPEN_BRACE || first === OPEN_BRACKET
        ? cell
        : this.#cell.setJson(cell.text());
    }
    const type = kind === NUMBER
      ? "number"
      : kind === BOOLEAN
      ? "boolean"
      : kind === DATE
      ? "date"
      : "string";
    return cell.setSpan(type, source, start, end);
  }

  /** A cell of a row that may yet prove bad, unless reading it would leave a trace. */
  peek(column: number): Cell | undefined {
    const { reader } = this;
    reader.isTentative = true;
    reader.isUnsure = false;
    const cell = this.cell(column);
    reader.isTentative = false;
    return reader.isUnsure ? undefined : cell;
  }

  override isEmpty(column: number): boolean {
    const { cells } = this.reader.rows;
    const cell = column * CELL_SIZE;
    return cells[cell + END] === cells[cell + START] && cells[cell + FLAGS] === 0;
  }

  override text(column: number): string {
    return this.reader.text(column);
  }

  override locate(column: number): Position {
    return this.reader.rows.locate(column);
  }

  #fromValue(value: unknown): Cell {
    const cell = this.#cell.setJson(
      stringifyJson(value, this.#maxDepth, "", { record: this.record }),
    );
    if (cell.type === "string" && isDate(value)) cell.type = "date";
    return cell;
  }
}
