import * as cellReader from "../../csv/read/cell_reader.ts";
import * as scanned from "../../csv/read/cells.ts";
import type { CsvRow } from "../../csv/read/csv_row.ts";
import { writeIndented } from "../../json/scan/spans.ts";
import * as tokens from "../../json/scan/tokens.ts";
import { ByteBuffer, PIECE_SIZE } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import { writeCell } from "../nest/json_emitter.ts";
import * as jsonCell from "./json_cell.ts";
import * as template from "./record_template.ts";
import type { RecordTemplate } from "./record_template.ts";

const { AS_BOOLEAN, AS_NUMBER, AS_TEXT } = cellReader;
const { CELL_SIZE, END, ESCAPED, FLAGS, QUOTED, START, UNSAFE } = scanned;
const { NULL_WORD } = tokens;
const { APOSTROPHE, BACKSLASH, copy, CR, DOT, endOfDigits, firstMarked, fourTimes } = ascii;
const { LF, LOWER_N, MINUS, QUOTE, TAB, ZERO } = ascii;
const { endOfLiteral } = jsonCell;
const { LEFT_OUT, MAY_VACATE, STEP_SIZE } = template;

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
  readonly #delimiter: number;
  readonly #quote: number;
  readonly #odd = new ByteBuffer();
  /** Where the value of each column starts in the output, and where the last ends. */
  readonly #starts: Int32Array;
  /** Results of `#writeCells` and `#writeText`. */
  #to = 0;
  #lines = 0;
  #flags = 0;
  #keyAt = 0;
  #stoppedAt = 0;
  #oddRoom = 0;

  constructor(row: CsvRow, template: RecordTemplate, indent: string) {
    const { marks } = row.reader.rows.scanner;
    this.#row = row;
    this.#template = template;
    this.#indent = indent;
    this.#delimiter = marks.delimiter[0];
    this.#quote = marks.quote[0] ?? -1;
    this.#starts = new Int32Array(row.reader.columns.length + 1);
  }

  /** Writes at most `most` of the rows from `at` on that end before `end`. */
  run(at: number, end: number, most: number, out: ByteBuffer): void {
    const { rows } = this.#row.reader;
    const { bytes, view } = rows.scanner.window;
    const { gaps, ends, columns, isInOrder } = this.#template;
    const copies = columns.length - new Set(isInOrder ? [] : columns).size + 1;
    const longest = 2 * (end - at) + gaps.length + 8 * this.#starts.length + ROOM_FOR_ODD_CELLS;
    out.reserve(PIECE_SIZE + (isInOrder ? 1 : 1 + copies) * longest);
    const target = out.view;
    const spare = out.length + PIECE_SIZE + copies * longest;
    const lastGap = ends[columns.length - 1];
    // A zero stops every scan, as it does at the end of the window.
    const hidden = bytes[end];
    bytes[end] = 0;
    let [to, count, lines] = [out.length, 0, 0];
    this.hasMissed = false;
    while (to < PIECE_SIZE && count < most) {
      const rowEnd = this.#writeCells(bytes, view, at, target, isInOrder ? to : spare);
      if (rowEnd === MISS || !rows.isPlain(at, this.#keyAt, rowEnd)) {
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
    const { steps, gaps: { view: gaps } } = this.#template;
    const { isEmptyNull, quotesAll, rows: { keyColumn } } = this.#row.reader;
    const starts = this.#starts;
    const delimiter = this.#delimiter;
    const delimiters = fourTimes(delimiter);
    const quote = this.#quote;
    const last = starts.length - 2;
    this.#lines = 0;
    this.#oddRoom = ROOM_FOR_ODD_CELLS;
    for (let column = 0, step = 0;; column++, step += STEP_SIZE) {
      // Valid UTF-8 spells no NaN, so doubles carry it whole.
      const gapEnd = steps[step + 1];
      let gap = steps[step];
      const shift = to - gap;
      do out.setFloat64(gap + shift, gaps.getFloat64(gap, true), true); while ((gap += 8) < gapEnd);
      const cell = starts[column] = gapEnd + shift;
      const mode = steps[step + 2] & ~MAY_VACATE;
      const isQuoted = bytes[at] === quote;
      const start = isQuoted ? at + 1 : at;
      const first = bytes[start];
      if (column === keyColumn) this.#keyAt = start;

      // The shortcuts: each finds where the text of a plain cell ends.
      let end = start;
      if (mode === AS_NUMBER) {
        const digits = first === MINUS ? start + 1 : start;
        const dot = endOfDigits(view, digits);
        // As `isPlainNumber`.
        if (dot > digits && dot - digits <= 15 && (bytes[digits] !== ZERO || dot === digits + 1)) {
          end = bytes[dot] === DOT ? endOfDigits(view, dot + 1) : dot;
          if (end === dot + 1 || end - start > 32 || (isQuoted && !quotesAll)) end = start;
          to = copy(view, start, end, out, cell);
        }
      } else if (mode === AS_TEXT && first !== APOSTROPHE) {
        const stops = isQuoted ? 0 : delimiters;
        const shift = cell + 1 - start;
        for (;; end += 4) {
          const word = view.getInt32(end, true);
          out.setInt32(end + shift, word, true);
          // Control characters, the quote, the backslash and the delimiter, as in `endOfPlainText`.
          const marks = ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101 |
            (word ^ stops) - 0x01010101) & ~word & 0x80808080;
          if (marks === 0) continue;
          end += firstMarked(marks);
          break;
        }
        out.setUint8(cell, QUOTE);
        out.setUint8(end + shift, QUOTE);
        to = end + shift + 1;
      } else if (mode === AS_BOOLEAN && first !== LOWER_N && (quotesAll || !isQuoted)) {
        end = Math.max(endOfLiteral(view, start), start);
        to = copy(view, start, end, out, cell);
      }

      let after = isQuoted ? (bytes[end] === QUOTE ? end + 1 : start - 1) : end;
      let byte = bytes[after];
      const isWhole = byte === delimiter || byte === LF || byte === CR;
      if (end === start && steps[step + 2] >= MAY_VACATE && isWhole) return this.#miss(after);
      if (isWhole && end === start && !isQuoted && isEmptyNull && mode !== LEFT_OUT) {
        out.setInt32(cell, NULL_WORD, true);
        to = cell + 4;
      } else if (!isWhole || end === start) {
        if ((after = this.#writeOdd(column, mode, at, out, cell)) === MISS) return MISS;
        to = this.#to;
        byte = bytes[after];
      }
      if (column === last) {
        starts[column + 1] = this.#to = to;
        return byte === LF || (byte === CR && bytes[after + 1] === LF) ? after : this.#miss(after);
      }
      if (byte !== delimiter) return this.#miss(after);
      at = after + 1;
    }
  }

  /** Writes a cell that no shortcut took. Returns the index after it, or {@link MISS}. */
  #writeOdd(column: number, mode: number, at: number, out: DataView, to: number): number {
    const row = this.#row;
    const { rows } = row.reader;
    const { bytes } = rows.scanner.window;
    const isQuoted = bytes[at] === this.#quote;
    const start = isQuoted ? at + 1 : at;
    const end = this.#writeText(start, isQuoted, out, to);
    const after = isQuoted ? end + 1 : end;
    if (isQuoted && bytes[end] !== QUOTE) return this.#miss(end);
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
    const { gaps, ends, columns } = this.#template;
    const starts = this.#starts;
    for (let i = 0; i < columns.length; i++) {
      to = copy(gaps.view, i === 0 ? 0 : ends[i - 1], ends[i], out, to);
      to = copy(out, starts[columns[i]], starts[columns[i] + 1], out, to);
    }
    return to;
  }

  #miss(at: number): typeof MISS {
    this.#stoppedAt = at;
    return MISS;
  }
}
