import { Cell } from "../../rows/cell.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import { isDigit, LOWER_CASE, LOWER_T, ZERO } from "../../text/bytes.ts";
import { show } from "../../text/error.ts";
import { columnName, EXCEL_LIMITS } from "../cell_names.ts";
import { damaged } from "./faults.ts";
import { EMPHASIS } from "./styles.ts";
import type { Workbook } from "./workbook.ts";

/** What the text of a stored cell is. */
export const STORED = {
  blank: 0,
  number: 1,
  /** The number of a shared string. */
  shared: 2,
  text: 3,
  boolean: 4,
  error: 5,
  /** ISO 8601, in the strict format. */
  date: 6,
  /** A formula whose value was never worked out. There is no text. */
  uncalculated: 7,
} as const;

const { blank: BLANK, number: NUMBER, shared: SHARED, text: TEXT, uncalculated: UNCALCULATED } =
  STORED;
const ONE = 0x31;
const NEARLY_ALL = 0.75;

/** The cells of one row of a sheet. They get their values only when they are asked for. */
export class StoredRow {
  /** The number of the row, from 1. */
  number = 0;
  /** The first `count` of these are the columns that have a cell, from 0. */
  readonly columns: Uint16Array = new Uint16Array(EXCEL_LIMITS.columns);
  count = 0;
  /** One of {@link STORED} for each column. */
  readonly kinds: Uint8Array = new Uint8Array(EXCEL_LIMITS.columns);
  readonly #styles = new Int32Array(EXCEL_LIMITS.columns);
  readonly #starts = new Uint32Array(EXCEL_LIMITS.columns);
  readonly #ends = new Uint32Array(EXCEL_LIMITS.columns);
  readonly #sources: ByteBuffer[] = [];
  /** Holds text that is not in the input as it is. */
  readonly #own = new ByteBuffer();
  readonly #cell = new Cell();
  readonly #book: Workbook;

  constructor(book: Workbook) {
    this.#book = book;
  }

  /** Empties the row. */
  start(number: number): void {
    for (let i = 0; i < this.count; i++) this.kinds[this.columns[i]] = BLANK;
    this.number = number;
    this.count = this.#own.length = 0;
  }

  /** Adds a cell whose text stays in `source`. One without text is as good as none. */
  add(
    column: number,
    kind: number,
    style: number,
    source: ByteBuffer,
    start: number,
    end: number,
  ): void {
    if (kind === SHARED && end > start) {
      const { strings } = this.#book;
      let index = 0;
      for (let at = start; at < end; at++) {
        index = isDigit(source.bytes[at]) ? index * 10 + source.bytes[at] - ZERO : Infinity;
      }
      if (index >= strings.count) throw this.#noString(column, source.text(start, end));
      source = strings.text;
      start = strings.starts[index];
      end = strings.starts[index + 1];
    }
    if (start === end && kind !== UNCALCULATED) return;
    if (column >= EXCEL_LIMITS.columns) throw damaged(`row ${this.number} goes past column XFD`);
    if (this.kinds[column] === BLANK) this.columns[this.count++] = column;
    this.kinds[column] = kind;
    this.#styles[column] = style;
    this.#sources[column] = source;
    this.#starts[column] = start;
    this.#ends[column] = end;
  }

  addText(column: number, kind: number, style: number, text: string): void {
    const start = this.#own.length;
    this.#own.writeText(kind === TEXT ? text : text.trim());
    this.add(column, kind, style, this.#own, start, this.#own.length);
  }

  /** The value of a cell. It is valid until the next call. */
  cell(column: number): Cell {
    const cell = this.#cell;
    const kind = this.kinds[column];
    const source = this.#sources[column];
    const start = this.#starts[column];
    const end = this.#ends[column];
    if (kind === NUMBER) {
      const { numbers, formats } = this.#book;
      return numbers.read(cell, source, start, end, formats[this.#styles[column]]);
    }
    if (kind === BLANK || kind === UNCALCULATED) return cell.setText("null");
    if (kind === STORED.boolean) {
      const first = source.bytes[start];
      return cell.setText(
        "boolean",
        first === ONE || (first | LOWER_CASE) === LOWER_T ? "true" : "false",
      );
    }
    const isDate = kind === STORED.date && /^\d{4}-\d\d-\d\d(?:T|$)/.test(source.text(start, end));
    return cell.setSpan(isDate ? "date" : "string", source, start, end);
  }

  /** The ways in which nearly all cells of the row stand out, as bits of {@link EMPHASIS}. */
  emphasis(): number {
    const { emphases } = this.#book;
    let shared = 0;
    for (const bit of Object.values(EMPHASIS)) {
      let count = 0;
      for (let i = 0; i < this.count; i++) {
        if (emphases[this.#styles[this.columns[i]]] & bit) count++;
      }
      if (count >= NEARLY_ALL * this.count) shared |= bit;
    }
    return shared;
  }

  #noString(column: number, index: string): Error {
    const cell = `${columnName(column)}${this.number}`;
    return damaged(`cell ${cell} refers to the string ${show(index)}, which is not there`);
  }
}
