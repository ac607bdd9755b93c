import * as cellReader from "../../csv/read/cell_reader.ts";
import type { CellReader } from "../../csv/read/cell_reader.ts";
import * as scanned from "../../csv/read/cells.ts";
import type { CsvRow } from "../../csv/read/csv_row.ts";
import * as taped from "../../json/scan/tape.ts";
import type { ValueReader } from "../../json/values/value_reader.ts";
import { setOwn } from "../../path/own.ts";
import { AsciiStrings } from "../../text/ascii_strings.ts";
import * as ascii from "../../text/bytes.ts";
import { readDecimal } from "../../text/decimal.ts";
import { RepeatedStrings } from "../../text/repeated_strings.ts";
import { InputWindow } from "../../text/window.ts";
import type { Root, Slot } from "./nest.ts";
import { isCell, isNull, lengthOf, split, surplusKey } from "./slots.ts";

const { AS_NUMBER, AS_TEXT, COMPUTED, MISSING } = cellReader;
const { CELL_SIZE, END, ESCAPED, FLAGS, NON_ASCII, QUOTED, START } = scanned;
const { DATE, NULL, STRING } = taped;
const { APOSTROPHE } = ascii;

/** From this record on, a table of up to this many columns looks for strings that repeat. */
const MANY_RECORDS = 1000;
const FEW_COLUMNS = 1000;

type Container = Record<string, unknown>;

/** Builds rows as JavaScript values. */
export class ValueEmitter {
  readonly row: CsvRow;
  readonly #root: Root;
  readonly #reader: CellReader;
  readonly #values: ValueReader;
  readonly #strings: AsciiStrings;
  #repeated: RepeatedStrings[] = [];

  constructor(root: Root, row: CsvRow, values: ValueReader) {
    const { reader } = this.row = row;
    this.#root = root;
    this.#reader = reader;
    this.#values = values;
    this.#strings = new AsciiStrings(reader.rows.scanner.window);
  }

  /** The record of the current row. */
  build(): unknown {
    const root = this.#root;
    const { count, width, record: number, scanner } = this.#reader.rows;
    if (number === MANY_RECORDS && width <= FEW_COLUMNS) {
      this.#repeated = Array.from({ length: width }, () => new RepeatedStrings(scanner.window));
    }
    if (this.#root.isRagged) return this.#cells(0, count);
    if (root.isArray) return this.#array(root, root.children.length);
    const record = this.#object(root) ?? {};
    if (count > width) record[surplusKey(root)] = this.#cells(width, count);
    return record;
  }

  #cells(from: number, to: number): unknown[] {
    const cells = [];
    for (let column = from; column < to; column++) cells.push(this.#cell(column) ?? null);
    return cells;
  }

  /** Undefined if the slot is left out. */
  #slot(slot: Slot): unknown {
    const row = this.row;
    if (isCell(slot, row, this.#root)) {
      return slot.separator === undefined ? this.#cell(slot.column) : split(slot, row);
    }
    if (!slot.isArray) return isNull(slot, row, this.#root) ? null : this.#object(slot);
    const length = lengthOf(slot, row);
    return length === 0 && this.#reader.omits ? undefined : this.#array(slot, length);
  }

  #array({ children }: Slot, length: number): unknown[] {
    return Array.from({ length }, (_, i) => this.#slot(children[i]) ?? null);
  }

  #object(slot: Slot): Container | undefined {
    const { children } = slot;
    if (this.#reader.omits) {
      let object: Container | undefined;
      for (const child of children) {
        const value = this.#slot(child);
        if (value !== undefined) setOwn(object ??= {}, child.key, value);
      }
      return object;
    }
    // A copy has `__proto__` as an own key if the template has, so that assigning to it is safe.
    const object = { ...slot.template ??= this.#template(slot) };
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      const isPlain = child.column >= 0 && child.separator === undefined;
      object[child.key] = isPlain ? this.#cell(child.column) : this.#slot(child);
    }
    return object;
  }

  #template(slot: Slot): Container {
    const members = slot.children.map(({ key }) => `${JSON.stringify(key)}:null`);
    const source = InputWindow.of(`{${members.join(",")}}`);
    return this.#values.read({ source, start: 0, end: source.length }) as Container;
  }

  #text(start: number, end: number, flags: number): string {
    if ((flags & NON_ASCII) === 0) return this.#strings.get(start, end);
    return this.#reader.rows.scanner.window.text(start, end);
  }

  #cell(column: number): unknown {
    const reader = this.#reader;
    const { cells, scanner: { window } } = reader.rows;
    const cell = column * CELL_SIZE;
    const start = cells[cell + START];
    const end = cells[cell + END];
    const flags = cells[cell + FLAGS];
    const shortcut = reader.shortcuts[column];
    if (start === end) {
      if (flags === 0 && reader.isEmptyNull && shortcut > 0) return null;
    } else if (shortcut === AS_TEXT) {
      if ((flags & ESCAPED) === 0 && window.bytes[start] !== APOSTROPHE) {
        const repeated = column < this.#repeated.length ? this.#repeated[column] : undefined;
        if (!repeated?.isWorthwhile) return this.#text(start, end, flags);
        return repeated.find(start, end) ?? repeated.keep(this.#text(start, end, flags));
      }
    } else if (shortcut === AS_NUMBER && ((flags & QUOTED) === 0 || reader.quotesAll)) {
      const number = readDecimal(window.bytes, start, end);
      if (number === number) return number;
    }
    const kind = reader.read(column);
    if (kind === STRING || kind === DATE) return reader.cell.text();
    if (kind === COMPUTED) return reader.value;
    return kind === NULL ? null : kind === MISSING ? undefined : this.#values.read(reader.cell);
  }
}
