import * as cellTypes from "../../csv/cell_type.ts";
import * as cellReader from "../../csv/read/cell_reader.ts";
import type { CellReader } from "../../csv/read/cell_reader.ts";
import * as scanned from "../../csv/read/cells.ts";
import { writeString } from "../../json/scan/strings.ts";
import * as tokens from "../../json/scan/tokens.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import type { Root, Slot } from "./nest.ts";

const { AS_NUMBER, AS_TEXT } = cellReader;
const { isPlainNumber } = cellTypes;
const { CELL_SIZE, END, ESCAPED, FLAGS, QUOTED, START, UNSAFE } = scanned;
const { NULL_WORD } = tokens;
const { APOSTROPHE, copy, QUOTE } = ascii;

/**
 * The fast path from CSV to JSON. Where every record has the same keys, the text between one cell
 * and the next is known beforehand, and a row is one loop that copies spans.
 */
export class FixedRecords {
  readonly #root: Root;
  readonly #reader: CellReader;
  /** The text before each cell and after the last, and where each piece of it ends. */
  readonly #between = new ByteBuffer();
  readonly #ends: number[] = [];
  readonly #columns: number[] = [];
  readonly #isFixed: boolean;
  /** A row's spans fit this many times the row's size, as a column may be chosen more than once. */
  readonly #copies: number;

  constructor(root: Root, reader: CellReader) {
    this.#root = root;
    this.#reader = reader;
    this.#isFixed = !reader.omits && this.#add(root);
    this.#ends.push(this.#between.length);
    this.#copies = this.#columns.length - new Set(this.#columns).size + 1;
  }

  /** Whether the current row gives a record of the usual shape. */
  get fits(): boolean {
    const { count, width } = this.#reader.rows;
    return this.#isFixed && (this.#root.isRagged ? count === width : count <= width);
  }

  /** Adds a slot to the text between cells. False if its shape depends on the row. */
  #add(slot: Slot): boolean {
    const between = this.#between;
    if (slot.column >= 0) {
      this.#ends.push(between.length);
      this.#columns.push(slot.column);
      return slot.separator === undefined;
    }
    between.writeText(slot.isArray ? "[" : "{");
    const isFixed = slot.children.every((child, i) => {
      between.writeText((i > 0 ? "," : "") + (slot.isArray ? "" : `${JSON.stringify(child.key)}:`));
      return !child.isArray && this.#add(child);
    });
    between.writeText(slot.isArray ? "]" : "}");
    return isFixed;
  }

  /** Writes the current row. `writeCell` is for the cells that are not plain. */
  write(out: ByteBuffer, writeCell: (column: number, out: ByteBuffer) => void): void {
    const { rowStart, rowEnd } = this.#reader.rows.scanner;
    const columns = this.#columns;
    const room = this.#between.length + 4 * columns.length + this.#copies * (rowEnd - rowStart);
    for (let i = 0;; i++) {
      out.reserve(room);
      i = this.#writePlain(i, out);
      if (i === columns.length) return;
      if (!this.#writeUnsafe(columns[i], out)) writeCell(columns[i], out);
    }
  }

  /** Writes text that JSON has to escape straight from the input. False if it is another cell. */
  #writeUnsafe(column: number, out: ByteBuffer): boolean {
    const { shortcuts, rows: { cells, scanner: { window, marks } } } = this.#reader;
    const start = cells[column * CELL_SIZE + START];
    const end = cells[column * CELL_SIZE + END];
    const isEscaped = (cells[column * CELL_SIZE + FLAGS] & ESCAPED) !== 0;
    if (shortcuts[column] !== AS_TEXT || start === end) return false;
    if (window.bytes[start] === APOSTROPHE || (isEscaped && !marks.onlyDoublesQuotes)) return false;
    writeString(window, start, end, out, isEscaped);
    return true;
  }

  /** Writes cells from the `i`th on, up to the key of the first that is not plain, and returns it. */
  #writePlain(i: number, out: ByteBuffer): number {
    const { shortcuts, quotesAll, isEmptyNull, rows: { cells, scanner } } = this.#reader;
    const { view } = scanner.window;
    const { view: target } = out;
    const between = this.#between.view;
    const ends = this.#ends;
    const columns = this.#columns;
    const notInNumber = quotesAll ? 0 : QUOTED;
    let from = i === 0 ? 0 : ends[i - 1];
    let to = out.length;
    for (;; i++) {
      to = copy(between, from, from = ends[i], target, to);
      if (i === columns.length) break;
      const column = columns[i];
      const start = cells[column * CELL_SIZE + START];
      const end = cells[column * CELL_SIZE + END];
      const flags = cells[column * CELL_SIZE + FLAGS];
      const shortcut = shortcuts[column];
      if (start === end) {
        if (flags !== 0 || !isEmptyNull) break;
        target.setInt32(to, NULL_WORD, true);
        to += 4;
      } else if (shortcut === AS_TEXT) {
        if ((flags & (UNSAFE | ESCAPED)) !== 0 || view.getUint8(start) === APOSTROPHE) break;
        target.setUint8(to, QUOTE);
        to = copy(view, start, end, target, to + 1);
        target.setUint8(to++, QUOTE);
      } else if (
        shortcut === AS_NUMBER && (flags & notInNumber) === 0 && isPlainNumber(view, start, end)
      ) {
        to = copy(view, start, end, target, to);
      } else break;
    }
    out.length = to;
    return i;
  }
}
