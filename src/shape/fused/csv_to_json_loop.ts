import * as cellReader from "../../csv/read/cell_reader.ts";
import * as scanned from "../../csv/read/cells.ts";
import type { CsvRow } from "../../csv/read/csv_row.ts";
import { writeIndented } from "../../json/scan/spans.ts";
import { ByteBuffer, PIECE_SIZE } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import { writeCell } from "../nest/json_emitter.ts";
import { PlainRun } from "./plain_run.ts";
import { LEFT_OUT, type RecordTemplate, type Step } from "./record_template.ts";

const { AS_TEXT } = cellReader;
const { CELL_SIZE, END, ESCAPED, FLAGS, QUOTED, START, UNSAFE } = scanned;
const { APOSTROPHE, BACKSLASH, copy, CR, firstMarked, fourTimes, LF, QUOTE, TAB } = ascii;

/** Returned for an index if the row is one for the general engine. */
const MISS = -1;
/** What the cells of one row that the reader has to read may take in the output. */
const ROOM_FOR_ODD_CELLS = PIECE_SIZE;

/** What follows the backslash when JSON escapes a byte that a usual cell can hold, or 0. */
const ESCAPES: Uint8Array = /* @__PURE__ */ (() => {
  const table = new Uint8Array(256);
  for (const byte of [QUOTE, BACKSLASH, LF, CR, TAB]) {
    table[byte] = JSON.stringify(String.fromCharCode(byte)).charCodeAt(2);
  }
  return table;
})();

/**
 * The fused loop from CSV to JSON. It scans and copies each cell in one go, between the gaps of a
 * template. It has no effect but on the bytes after the output's end, so at anything odd it simply
 * leaves the whole row to the general engine.
 */
export class CsvToJsonLoop {
  /** After a `run`: how many rows it wrote, and where the next starts, after how many lines. */
  count = 0;
  at = 0;
  lines = 0;
  /** The same for the last row that it wrote. */
  lastAt = 0;
  lastLines = 0;
  /** Whether it stopped at a row that it cannot write, and not for want of input or room. */
  hasMissed = false;
  readonly #row: CsvRow;
  readonly #template: RecordTemplate;
  readonly #indent: string;
  readonly #delimiter: number = 0;
  readonly #quote: number = 0;
  readonly #odd = new ByteBuffer();
  readonly #plain: PlainRun;
  /** Results of `#writeCells` and `#writeText`. */
  #to = 0;
  #lines = 0;
  #flags = 0;
  #stoppedAt = 0;
  #oddRoom = 0;

  constructor(row: CsvRow, template: RecordTemplate, indent: string) {
    const { marks } = row.reader.rows.scanner;
    this.#row = row;
    this.#template = template;
    this.#indent = indent;
    this.#delimiter = marks.delimiter[0];
    this.#quote = marks.quote[0] ?? -1;
    this.#plain = new PlainRun(this.#delimiter, this.#quote, row.reader.quotesAll);
  }

  /** Writes at most `most` of the rows from `at` on that end before `end`. */
  run(at: number, end: number, most: number, out: ByteBuffer): void {
    const { rows } = this.#row.reader;
    const { bytes, view } = rows.scanner.window;
    const { gaps, ends, columns, isInOrder, steps } = this.#template;
    const key = steps[rows.keyColumn];
    const copies = columns.length - new Set(isInOrder ? [] : columns).size + 1;
    const longest = 2 * (end - at) + gaps.length + 8 * steps.length + 32 + ROOM_FOR_ODD_CELLS;
    out.reserve(PIECE_SIZE + (isInOrder ? 1 : 1 + copies) * longest);
    const target = out.view;
    const spare = out.length + PIECE_SIZE + copies * longest;
    const lastGap = ends[columns.length - 1];
    // A zero stops every scan, as it does at the end of the window.
    const hidden = bytes[end];
    bytes[end] = 0;
    let to = out.length;
    let count = 0;
    let lines = 0;
    this.hasMissed = false;
    while (to < PIECE_SIZE && count < most) {
      const rowEnd = this.#writeCells(bytes, view, at, target, isInOrder ? to : spare);
      if (rowEnd === MISS || !rows.isPlain(at, key.at, rowEnd)) {
        this.hasMissed = rowEnd !== MISS || this.#stoppedAt < end - 1;
        break;
      }
      to = isInOrder ? this.#to : this.#reorder(target, to);
      to = copy(gaps.view, lastGap, gaps.length, target, to);
      this.lastAt = at;
      this.lastLines = lines;
      at = rowEnd + (bytes[rowEnd] === CR ? 2 : 1);
      lines += this.#lines + 1;
      count++;
    }
    bytes[end] = hidden;
    out.length = to;
    this.count = count;
    this.at = at;
    this.lines = lines;
  }

  /** Writes the gap and the value of each cell. Returns the row's line end, or {@link MISS}. */
  #writeCells(bytes: Uint8Array, view: DataView, at: number, out: DataView, to: number): number {
    const plain = this.#plain;
    this.#lines = 0;
    this.#oddRoom = ROOM_FOR_ODD_CELLS;
    for (let step = this.#template.steps[0];; step = step.next) {
      let after = plain.write(step, view, at, out, to);
      if (after >= 0) this.#to = plain.to;
      else {
        step = this.#template.steps[plain.column];
        if ((after = this.#writeOdd(step, ~after, out)) === MISS) return MISS;
        if (!step.isLast) {
          if (bytes[after] !== this.#delimiter) return this.#miss(after);
          at = after + 1;
          to = this.#to;
          continue;
        }
      }
      const byte = bytes[after];
      return byte === LF || (byte === CR && bytes[after + 1] === LF) ? after : this.#miss(after);
    }
  }

  /** Writes a cell that no shortcut took. Returns the index after it, or {@link MISS}. */
  #writeOdd({ column, mode, mayVacate, to }: Step, at: number, out: DataView): number {
    const row = this.#row;
    const { rows } = row.reader;
    const { bytes } = rows.scanner.window;
    const isQuoted = bytes[at] === this.#quote;
    const start = isQuoted ? at + 1 : at;
    const end = this.#writeText(start, isQuoted, out, to);
    const after = isQuoted ? end + 1 : end;
    if (isQuoted && bytes[end] !== QUOTE) return this.#miss(end);
    if (end === start && mayVacate) return this.#miss(after);
    if (mode === LEFT_OUT) this.#to = to;
    if (mode === LEFT_OUT || (mode === AS_TEXT && end > start && bytes[start] !== APOSTROPHE)) {
      return after;
    }
    const { cells } = rows;
    cells[column * CELL_SIZE + START] = start;
    cells[column * CELL_SIZE + END] = end;
    cells[column * CELL_SIZE + FLAGS] = this.#flags;
    const cell = row.peek(column);
    if (cell === undefined) return this.#miss(after);
    const odd = this.#odd;
    odd.length = 0;
    if (cell.type !== "json" || this.#indent === "") writeCell(cell, odd);
    else writeIndented(cell, this.#indent, this.#template.depths[column], odd);
    if ((this.#oddRoom -= odd.length) < 0) return this.#miss(after);
    this.#to = copy(odd.view, 0, odd.length, out, to);
    return after;
  }

  /** Writes the text of a cell as a string, with escapes, and returns where the text stops. */
  #writeText(at: number, isQuoted: boolean, out: DataView, to: number): number {
    const { bytes, view } = this.#row.reader.rows.scanner.window;
    const delimiter = isQuoted ? 0 : this.#delimiter;
    const stops = fourTimes(delimiter);
    let flags = isQuoted ? QUOTED : 0;
    out.setUint8(to++, QUOTE);
    for (;;) {
      const word = view.getInt32(at, true);
      out.setInt32(to, word, true);
      const marks = ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101 |
        (word ^ stops) - 0x01010101) & ~word & 0x80808080;
      const plain = marks === 0 ? 4 : firstMarked(marks);
      at += plain;
      to += plain;
      if (marks === 0) continue;
      const byte = bytes[at];
      if (byte === delimiter || ESCAPES[byte] === 0) break;
      if (byte === QUOTE && isQuoted) {
        if (bytes[at + 1] !== QUOTE) break;
        flags |= ESCAPED;
        at++;
      } else if (byte === LF || byte === CR) {
        if (!isQuoted) break;
        if (byte === LF || bytes[at + 1] !== LF) this.#lines++;
      }
      out.setUint16(to, BACKSLASH | ESCAPES[byte] << 8, true);
      flags |= UNSAFE;
      to += 2;
      at++;
    }
    out.setUint8(to, QUOTE);
    this.#to = to + 1;
    this.#flags = flags;
    return at;
  }

  /** Writes the values that wait in the spare part of the output, each after its gap. */
  #reorder(out: DataView, to: number): number {
    const { gaps, ends, columns, steps } = this.#template;
    for (let i = 0; i < columns.length; i++) {
      to = copy(gaps.view, i === 0 ? 0 : ends[i - 1], ends[i], out, to);
      const step = steps[columns[i]];
      to = copy(out, step.to, step.isLast ? this.#to : step.next.to, out, to);
    }
    return to;
  }

  #miss(at: number): typeof MISS {
    this.#stoppedAt = at;
    return MISS;
  }
}
