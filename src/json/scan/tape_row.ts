import { Cell, type CellType } from "../../rows/cell.ts";
import { Row } from "../../rows/row.ts";
import { writeCompact } from "./spans.ts";
import { readString, unescape } from "./strings.ts";
import * as taped from "./tape.ts";
import type { Tape } from "./tape.ts";

const { BOOLEAN, DATE, END, ESCAPED, FORMATTED, LITERAL, NULL, NUMBER, START, STRING } = taped;

/** The kinds of entry whose span is the text of their cell. */
const TYPES: CellType[] = [];
TYPES[BOOLEAN] = "boolean";
TYPES[NUMBER] = "number";
TYPES[STRING] = "string";
TYPES[FORMATTED] = "formatted";
TYPES[LITERAL] = "literal";
TYPES[DATE] = "date";

/** A row whose cells are entries of a tape. A writer's fast path may read those directly. */
export class TapeRow extends Row {
  tape!: Tape;
  /** For each column an entry that has no children, or -1. */
  entries!: Int32Array;
  record = 0;
  readonly #cell = new Cell();

  get count(): number {
    return this.entries.length;
  }

  override isEmpty(column: number): boolean {
    return this.entries[column] < 0 || this.tape.kind(this.entries[column]) === NULL;
  }

  cell(column: number): Cell {
    const { tape: { source, entries } } = this;
    const cell = this.#cell;
    const entry = this.entries[column];
    if (this.isEmpty(column)) return cell.setSpan(entry < 0 ? "missing" : "null", source, 0, 0);
    const kind = this.tape.kind(entry);
    const start = entries[entry + START];
    const end = entries[entry + END];
    if (kind === ESCAPED) {
      const isWellFormed = unescape(source, start, end, cell.buffer());
      cell.setWritten("string");
      if (!isWellFormed) cell.illFormed = readString(source, start, end);
      return cell;
    }
    if (TYPES[kind] !== undefined) return cell.setSpan(TYPES[kind], source, start, end);
    writeCompact(source, start, end, cell.buffer());
    return cell.setWritten("json");
  }
}
