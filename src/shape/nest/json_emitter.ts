import * as cellReader from "../../csv/read/cell_reader.ts";
import type { CellReader } from "../../csv/read/cell_reader.ts";
import * as cellTypes from "../../csv/cell_type.ts";
import * as scanned from "../../csv/read/cells.ts";
import { writeCompact } from "../../json/scan/spans.ts";
import { stringifyJson } from "../../json/write/stringify.ts";
import { writeString } from "../../json/scan/strings.ts";
import * as taped from "../../json/scan/tape.ts";
import * as tokens from "../../json/scan/tokens.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import type { Root, Slot } from "./nest.ts";
import { isCell, lengthOf, surplusKey } from "./slots.ts";

const { AS_NUMBER, AS_TEXT, COMPUTED, MISSING } = cellReader;
const { isPlainNumber } = cellTypes;
const { CELL_SIZE, END, ESCAPED, FLAGS, QUOTED, START, UNSAFE } = scanned;
const { JSON_TEXT, NULL, STRING } = taped;
const { NULL_WORD } = tokens;
const { APOSTROPHE, COMMA, copy, QUOTE } = ascii;

/**
 * Writes rows as compact JSON, by copying spans. Where every record has the same keys, the text
 * between one cell and the next is known beforehand, and a row is one loop without a decision.
 */
export class JsonEmitter {
  readonly #root: Root;
  readonly #reader: CellReader;
  readonly #maxDepth: number;
  /** The text before each cell and after the last, and where each piece of it ends. */
  readonly #between = new ByteBuffer();
  readonly #ends: number[] = [];
  readonly #columns: number[] = [];
  readonly #isFixed: boolean;
  /** A row's spans fit this many times the row's size, as a column may be chosen more than once. */
  readonly #copies: number;

  constructor(root: Root, reader: CellReader, maxDepth: number) {
    this.#root = root;
    this.#reader = reader;
    this.#maxDepth = maxDepth;
    this.#isFixed = !reader.omits && this.#plan(root);
    this.#ends.push(this.#between.length);
    this.#copies = this.#columns.length - new Set(this.#columns).size + 1;
  }

  /** Writes the current row. */
  write(out: ByteBuffer): void {
    const { rows } = this.#reader;
    const isUsual = this.#root.isRagged ? rows.count === rows.width : rows.count <= rows.width;
    if (this.#isFixed && isUsual) this.#writeFixed(out);
    else this.#writeRecord(out);
  }

  /** Adds a slot to the text between cells. False if its shape depends on the row. */
  #plan(slot: Slot): boolean {
    const between = this.#between;
    if (slot.column >= 0) {
      this.#ends.push(between.length);
      this.#columns.push(slot.column);
      return slot.separator === undefined;
    }
    between.writeText(slot.isArray ? "[" : "{");
    const isFixed = slot.children.every((child, i) => {
      between.writeText((i > 0 ? "," : "") + (slot.isArray ? "" : `${JSON.stringify(child.key)}:`));
      return !child.isArray && this.#plan(child);
    });
    between.writeText(slot.isArray ? "]" : "}");
    return isFixed;
  }

  #writeFixed(out: ByteBuffer): void {
    const { rowStart, rowEnd } = this.#reader.rows.scanner;
    const columns = this.#columns;
    const room = this.#between.length + 4 * columns.length + this.#copies * (rowEnd - rowStart);
    for (let i = 0;; i++) {
      out.reserve(room);
      i = this.#writePlain(i, out);
      if (i === columns.length) return;
      if (!this.#writeUnsafe(columns[i], out)) this.#writeCell(columns[i], out);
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

  #writeRecord(out: ByteBuffer): void {
    const root = this.#root;
    const { count, width } = this.#reader.rows;
    out.writeText(root.isArray ? "[" : "{");
    const start = out.length;
    this.#writeChildren(
      root,
      this.#root.isRagged ? Math.min(count, width) : root.children.length,
      out,
    );
    const hasSurplus = count > width && (this.#root.isRagged || !root.isArray);
    if (hasSurplus && out.length > start) out.writeByte(COMMA);
    if (hasSurplus && !root.isArray) out.writeText(`"${surplusKey(root)}":[`);
    for (let column = width; hasSurplus && column < count; column++) {
      if (column > width) out.writeByte(COMMA);
      if (!this.#writeCell(column, out)) out.writeText("null");
    }
    out.writeText(root.isArray ? "]" : hasSurplus ? "]}" : "}");
  }

  #writeChildren({ children, isArray }: Slot, count: number, out: ByteBuffer): void {
    const first = out.length;
    for (let i = 0; i < count; i++) {
      const start = out.length;
      if (start > first) out.writeByte(COMMA);
      if (!isArray) out.writeText(`${JSON.stringify(children[i].key)}:`);
      const value = out.length;
      if (this.#writeSlot(children[i], out)) continue;
      out.length = isArray ? value : start;
      if (isArray) out.writeText("null");
    }
  }

  /** False if the slot is left out. What was written of it is then scrap. */
  #writeSlot(slot: Slot, out: ByteBuffer): boolean {
    const reader = this.#reader;
    if (isCell(slot, reader)) {
      if (slot.separator === undefined) return this.#writeCell(slot.column, out);
      out.writeText(JSON.stringify(reader.split(slot.column, slot.separator)));
      return true;
    }
    out.writeText(slot.isArray ? "[" : "{");
    const start = out.length;
    this.#writeChildren(
      slot,
      slot.isArray ? lengthOf(slot, reader.rows) : slot.children.length,
      out,
    );
    const isPresent = out.length > start || (slot.isArray && !reader.omits);
    out.writeText(slot.isArray ? "]" : "}");
    return isPresent;
  }

  #writeCell(column: number, out: ByteBuffer): boolean {
    const reader = this.#reader;
    const kind = reader.read(column);
    const { source, start, end } = reader.cell;
    if (kind === MISSING) return false;
    if (kind === STRING) writeString(source, start, end, out);
    else if (kind === NULL) out.writeText("null");
    else if (kind === JSON_TEXT) writeCompact(source, start, end, out);
    else if (kind !== COMPUTED) out.writeSpan(source, start, end);
    else {out.writeText(
        stringifyJson(reader.value, this.#maxDepth, "", { record: reader.rows.record }),
      );}
    return true;
  }
}
