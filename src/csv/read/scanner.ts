/**
 * The CSV scanner. It cuts a window into rows of spans. Nothing else in the package parses CSV.
 *
 * `#takeCells` takes the usual cell in one loop over words, which also notes what the cell
 * holds, so that most cells need no second look. Any other cell, such as one with a carriage return,
 * an escape, a long mark or the end of a chunk in it, goes to `#readCell`. That knows every rule,
 * and keeps its place when the window ends, so that a cell of any size costs linear time.
 */
import { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import { type Advice, type Position, RowstreamError, show } from "../../text/error.ts";
import { type Limits, pastLimit } from "../../text/limits.ts";
import { newIntegers } from "../../text/slab.ts";
import type { InputWindow } from "../../text/window.ts";
import * as scanned from "./cells.ts";
import type { Dialect } from "../dialect.ts";
import { type LineRange, parseLineRanges } from "../line_ranges.ts";
import { CUT, markAt, Marks } from "./marks.ts";

const { BACKSLASH, CR, firstMarked, fourTimes, LF, QUOTE, SPACE, TAB } = ascii;
const { BYTE_FLAGS, CELL_SIZE, END, ESCAPED, FLAGS, NON_ASCII, QUOTED, START, STOP, UNSAFE } =
  scanned;

const TWO_QUOTES = 0x2222;

/** Where the scanner stands. */
const BEFORE_ROW = 0;
const IN_SKIPPED_LINE = 1;
const BEFORE_CELL = 2;
const IN_TEXT = 3;
const IN_QUOTES = 4;
const AFTER_QUOTES = 5;

/** A broken quote that the scanner has recovered from. */
export interface Fault {
  readonly found: string;
  readonly at: Position;
  /** Whether the input ends before the quote is closed. */
  readonly isOpen: boolean;
  /** Whether it even ends in the cell's first line, as a file does that was cut off. */
  readonly isCut: boolean;
  /** What it would have thrown. */
  readonly error: () => RowstreamError;
}

export class CsvScanner {
  readonly window: InputWindow;
  readonly marks: Marks;
  /** The row that `next` has read. */
  cells: Int32Array = new Int32Array(5 * CELL_SIZE);
  count = 0;
  rowStart = 0;
  rowEnd = 0;
  rowLine = 1;
  /** What is wrong with the quotes of that row, if the scanner recovers from such faults. */
  fault: Fault | undefined = undefined;
  /** The lines that start no row, in order. More can be added below the current row. */
  readonly dropped: LineRange[];
  readonly dialect: Dialect;
  /** The first range of those that does not lie behind. */
  #range = 0;
  readonly #limits: Required<Limits>;
  readonly #recovers: boolean;
  /** Whether the fast loop can read the dialect, and the marks that it then needs. */
  readonly #isUsual: boolean;
  readonly #delimiter: number;
  readonly #quote: number;
  readonly #hasOtherQuote: boolean;
  /** The backslash if it is mere text, or -1. */
  readonly #backslash: number;
  #state = BEFORE_ROW;
  #at = 0;
  #line = 1;
  /** The cell that `#readCell` is in. */
  #start = 0;
  #end = 0;
  #flags = 0;
  #cellLine = 1;
  /** Whether the quoted cell was read on past a stray quote. */
  #isLenient = false;

  /** With `recovers`, a cell with a broken quote is read again as plain text, up to its line end. */
  constructor(window: InputWindow, dialect: Dialect, limits: Required<Limits>, recovers: boolean) {
    const { delimiter, quote, eol } = this.marks = Marks.of(dialect);
    this.window = window;
    this.dialect = dialect;
    this.dropped = dialect.dropLines ? parseLineRanges(dialect.dropLines) : [];
    this.#limits = limits;
    this.#recovers = recovers;
    this.#delimiter = delimiter[0];
    this.#quote = quote[0] ?? -1;
    this.#hasOtherQuote = dialect.quote !== '"';
    const isMark = dialect.escape !== undefined || [delimiter[0], quote[0]].includes(BACKSLASH);
    this.#backslash = isMark ? -1 : BACKSLASH;
    this.#isUsual = delimiter.length === 1 && eol.length === 0 && !dialect.trimStart &&
      (dialect.escape ?? "\\") === "\\";
  }

  /** The line after the current row. */
  get line(): number {
    return this.#line;
  }

  /** The index after the current row and its line end. */
  get nextStart(): number {
    return this.#at;
  }

  /** Whether the dialect is RFC 4180 but for its delimiter, and for having no quotes at all. */
  get isOrdinary(): boolean {
    const { delimiter, quote, escape, comment } = this.dialect;
    return this.#isUsual && /^[^\0\w "'\\.-]$/.test(delimiter) && /^"?$/.test(quote) && !escape &&
      !comment;
  }

  /** Whether any line that lies ahead is to be dropped. */
  get dropsLines(): boolean {
    return this.#range < this.dropped.length;
  }

  /** Whether the input so far ends with a row, and no rule names a later line by its number. */
  get canSkip(): boolean {
    return this.#state === BEFORE_ROW && this.#at === this.window.length && !this.dropsLines &&
      this.#line > this.dialect.skipLines;
  }

  /** Passes over whole rows that another scanner has read. */
  passOver(bytes: number, lines: number): void {
    this.release();
    this.window.offset += bytes;
    this.rowLine = this.#line += lines;
  }

  /** Goes to a row that the window holds, by its offset in the input and its line. */
  rewind(offset: number, line: number): void {
    this.#at = this.rowStart = offset - this.window.offset;
    this.#line = this.rowLine = line;
    this.#state = BEFORE_ROW;
  }

  /** Reads a row. False if the window holds no further whole row. */
  next(): boolean {
    if (this.#state <= IN_SKIPPED_LINE) {
      if (!this.#startRow()) return false;
    } else if (!this.#readCell()) return this.#state === BEFORE_ROW;

    do if (this.#isUsual && this.#takeCells()) return true; while (this.#readCell());
    return this.#state === BEFORE_ROW;
  }

  /** Takes cells that hold nothing odd, four bytes at a time. True if they reach the line end. */
  #takeCells(): boolean {
    const { cells, window: { bytes, view } } = this;
    const delimiter = this.#delimiter | 0;
    const quote = this.#quote | 0;
    const backslash = this.#backslash | 0;
    const delimiters = fourTimes(delimiter);
    const last = Math.min(this.rowStart + this.#limits.recordSize, this.window.length) | 0;
    let next = this.#at | 0;
    let count = this.count | 0;
    let lineEnd = 0;
    for (let cell = count * CELL_SIZE; cell < cells.length; cell += CELL_SIZE) {
      const isQuoted = bytes[next] === quote;
      if (isQuoted && this.#hasOtherQuote) break;
      const start = isQuoted ? next + 1 : next;
      const stops = isQuoted ? 0 : delimiters;
      let flags = isQuoted ? QUOTED : 0;
      let end = start;
      let all = 0;
      let lines = 0;
      for (;;) {
        const word = view.getInt32(end, true);
        all |= word;
        // Control characters, the quote, the backslash and the delimiter, as in `endOfPlainText`.
        const marks = ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101 |
          (word ^ stops) - 0x01010101) & ~word & 0x80808080;
        if (marks === 0) end += 4;
        else {
          end += firstMarked(marks);
          const stop = bytes[end];
          if (isQuoted && view.getUint16(end, true) === TWO_QUOTES) {
            flags |= ESCAPED | UNSAFE;
            end += 2;
          } else if (stop === backslash || (isQuoted && (stop === LF || stop === TAB))) {
            flags |= UNSAFE;
            if (stop === LF) lines++;
            end++;
          } else break;
        }
      }
      const after = isQuoted ? end + 1 : end;
      if (after > last || (isQuoted && bytes[end] !== QUOTE)) break;
      const byte = bytes[after];
      if (byte !== delimiter) {
        lineEnd = byte === LF ? 1 : byte === CR && bytes[after + 1] === LF ? 2 : 0;
        if (lineEnd === 0) break;
      }
      cells[cell + START] = start;
      cells[cell + END] = end;
      cells[cell + FLAGS] = end > start && (all & 0x80808080) !== 0 ? flags | NON_ASCII : flags;
      if (lines > 0) this.#line += lines;
      count++;
      next = after + 1;
      if (lineEnd > 0) break;
    }
    this.#at = next;
    this.count = count;
    if (lineEnd > 0) this.#endRow(next - 1, lineEnd);
    return lineEnd > 0;
  }

  /** Forgets the input before the row that is being read, or before the offset `keepFrom`. */
  release(keepFrom = Infinity): void {
    if (this.#state === BEFORE_ROW) [this.rowStart, this.rowLine] = [this.#at, this.#line];
    const count = Math.min(this.rowStart, keepFrom - this.window.offset) | 0;
    if (count === 0) return;
    for (let cell = 0; cell < this.count * CELL_SIZE; cell += CELL_SIZE) {
      this.cells[cell + START] -= count;
      this.cells[cell + END] -= count;
    }
    this.rowStart -= count;
    this.rowEnd -= count;
    this.#at -= count;
    this.#start -= count;
    this.#end -= count;
    this.window.discard(count);
  }

  /** Where an index lies that is in the current row or after it. */
  locate(index: number): Position {
    const known = { index: this.rowStart, line: this.rowLine, column: 1 };
    const { line, column } = this.window.locate(known, index, true);
    return { line, column, offset: this.window.offset + index };
  }

  /** The text of a cell of the current row. */
  text(column: number): string {
    const cell = column * CELL_SIZE;
    const { window, cells } = this;
    const flags = cells[cell + FLAGS];
    if ((flags & ESCAPED) === 0) return window.text(cells[cell + START], cells[cell + END]);
    const text = new ByteBuffer();
    this.marks.unescape(window, cells[cell + START], cells[cell + END], flags, text);
    return text.text();
  }

  /** Makes room for this many cells. */
  reserve(count: number): void {
    if (count * CELL_SIZE <= this.cells.length) return;
    const { columns } = this.#limits;
    if (count > columns) throw pastLimit("columns", columns, this.locate(this.rowStart));
    const cells = newIntegers(Math.min(Math.max(count * 2, 64), columns) * CELL_SIZE);
    cells.set(this.cells);
    this.cells = cells;
  }

  /** Passes over the lines that are no rows. False if no row starts in the window. */
  #startRow(): boolean {
    const { window, marks } = this;
    for (;;) {
      if (this.#state === IN_SKIPPED_LINE && !this.#skipLine()) return false;
      this.rowStart = this.#at;
      this.rowLine = this.#line;
      this.count = 0;
      if (this.#at === window.length) return false;
      const skips = this.#line <= this.dialect.skipLines || (this.dropsLines && this.#isDropped())
        ? 1
        : marks.comment.length && markAt(window, this.#at, marks.comment);
      if (skips === CUT) return false;
      this.#state = skips === 0 ? BEFORE_CELL : IN_SKIPPED_LINE;
      this.fault = undefined;
      if (skips === 0) return true;
    }
  }

  #isDropped(): boolean {
    const { dropped } = this;
    while (this.dropsLines && dropped[this.#range][1] < this.#line) this.#range++;
    return this.dropsLines && dropped[this.#range][0] <= this.#line;
  }

  /** Whether a byte is dropped at either end of a cell. */
  #isPadding(byte: number): boolean {
    return this.marks.isPadding(byte) || (byte === SPACE && this.dialect.aligned);
  }

  #skipLine(): boolean {
    const { window, marks } = this;
    for (let at = this.#at;; at++) {
      const lineEnd = marks.lineEndAt(window, at);
      if (lineEnd === CUT) return this.#stopAt(at);
      if (lineEnd === 0 && at < window.length) continue;
      this.#endRow(at, lineEnd);
      return true;
    }
  }

  /** Reads on in a cell. True if another cell follows, and false at the end of the row or window. */
  #readCell(): boolean {
    const { window, marks } = this;
    const { bytes } = window;
    let at = this.#at;
    if (this.#state === BEFORE_CELL) {
      if (this.dialect.trimStart) { while (this.#isPadding(bytes[at])) at++; }
      const quote = at === window.length && !window.closed ? CUT : markAt(window, at, marks.quote);
      if (quote === CUT) return this.#stopAt(at);
      this.#state = quote > 0 ? IN_QUOTES : IN_TEXT;
      this.#flags = quote > 0 ? QUOTED : 0;
      this.#start = this.#at = at + quote;
      this.#cellLine = this.#line;
      this.#isLenient = false;
    }
    if (this.#state === IN_QUOTES && !this.#readQuoted()) return false;

    for (at = this.#at;; at++) {
      if (this.#state === IN_TEXT) at = this.#skipPlain(marks.inText, at);
      else while (marks.isPadding(bytes[at])) at++;
      const delimiter = markAt(window, at, marks.delimiter);
      const lineEnd = delimiter === 0 ? marks.lineEndAt(window, at) : 0;
      if (delimiter === CUT || lineEnd === CUT) return this.#stopAt(at);
      if (delimiter > 0 || lineEnd > 0 || at === window.length) {
        this.#endCell(at);
        if (delimiter === 0) this.#endRow(at, lineEnd);
        else this.#at = at + delimiter;
        return delimiter > 0;
      }
      if (this.#state === AFTER_QUOTES) {
        this.#refuseText(at);
        if (this.#isLenient && !this.#readQuoted()) return false;
        at = this.#at - 1;
      } else {
        const last = this.#takeAsText(at);
        if (last === CUT) return this.#stopAt(at);
        at = last;
      }
    }
  }

  /** Reads up to the closing quote. False if the window ends first. */
  #readQuoted(): boolean {
    const { window, marks } = this;
    const { recordSize } = this.#limits;
    for (let at = this.#at;; at++) {
      at = this.#skipPlain(marks.inQuotes, at);
      const isTooLong = at - this.rowStart > recordSize;
      if (this.#isLenient && this.#leavesCell(at)) return this.#readAsText();
      if (isTooLong || (at === window.length && window.closed)) {
        return this.#refuseUnclosed(isTooLong);
      }
      const quote = markAt(window, at, marks.quote);
      const second = quote > 0 ? markAt(window, at + quote, marks.quote) : 0;
      if (quote === CUT || second === CUT) return this.#stopAt(at);
      if (second > 0) {
        this.#flags |= ESCAPED | NON_ASCII | UNSAFE;
        at += quote + second - 1;
      } else if (quote > 0) {
        this.#end = at;
        this.#at = at + quote;
        this.#state = AFTER_QUOTES;
        return true;
      } else {
        const last = this.#takeAsText(at);
        if (last === CUT) return this.#stopAt(at);
        at = last;
      }
    }
  }

  /** Whether a cell with a stray quote has reached the end of its line, or another cell's quote. */
  #leavesCell(at: number): boolean {
    const { bytes, length, closed } = this.window;
    return bytes[at] === LF || bytes[at] === CR ||
      (at === length ? closed : bytes[at] === this.#quote && bytes[at - 1] === this.#delimiter);
  }

  #skipPlain(table: Uint8Array, at: number): number {
    const { bytes } = this.window;
    let flags = 0;
    for (let more; (more = table[bytes[at]]) < STOP; at++) flags |= more;
    this.#flags |= flags;
    return at;
  }

  /** Takes a byte that could have been a mark, with what it escapes. Returns the last one taken. */
  #takeAsText(at: number): number {
    const { window } = this;
    const { bytes } = window;
    const escaped = this.marks.escapedAt(window, at);
    const last = at + escaped;
    const byte = bytes[last];
    if (escaped === CUT || (byte === CR && last + 1 === window.length && !window.closed)) {
      return CUT;
    }
    if (this.marks.eol.length === 0 && (byte === LF || (byte === CR && bytes[last + 1] !== LF))) {
      this.#line++;
    }
    for (let i = at; i <= last; i++) this.#flags |= BYTE_FLAGS[bytes[i]];
    if (escaped > 0) this.#flags |= ESCAPED;
    return last;
  }

  #endCell(at: number): void {
    let end = this.#state === IN_TEXT ? at : this.#end;
    if (this.#state === IN_TEXT && this.dialect.trim) {
      while (end > this.#start && this.#isPadding(this.window.bytes[end - 1])) end--;
    }
    this.#checkSize(at);
    this.reserve(this.count + 1);
    const cell = this.count++ * CELL_SIZE;
    this.cells[cell + START] = this.#start;
    this.cells[cell + END] = end;
    this.cells[cell + FLAGS] = this.#flags;
    this.#state = BEFORE_CELL;
  }

  #endRow(at: number, lineEnd: number): void {
    this.#checkSize(at);
    const { columns } = this.#limits;
    if (this.dialect.aligned && this.count > 1) {
      // Spaces at the end of a line start no cell.
      const last = (this.count - 1) * CELL_SIZE;
      if (this.cells[last + START] === at) this.count--;
    }
    if (this.count > columns) throw pastLimit("columns", columns, this.locate(this.rowStart));
    this.rowEnd = at;
    this.#at = at + lineEnd;
    this.#line++;
    this.#state = BEFORE_ROW;
  }

  #stopAt(at: number): false {
    this.#checkSize(at);
    this.#at = at;
    return false;
  }

  #checkSize(at: number): void {
    const { recordSize } = this.#limits;
    if (at - this.rowStart <= recordSize) return;
    throw pastLimit("recordSize", recordSize, this.locate(this.rowStart));
  }

  #refuseUnclosed(isTooLong: boolean): true {
    const { recordSize } = this.#limits;
    const found = `A quoted cell is not closed ${
      isTooLong ? `within ${recordSize} bytes` : "before the input ends"
    }`;
    const more: Advice = (option) => isTooLong ? `, raise ${option("limits.recordSize")}` : "";
    const opening = this.#start - this.marks.quote.length;
    return this.#refuse(
      isTooLong ? "limit" : "truncated",
      found,
      opening,
      (option) => `Close the quote${more(option)}`,
    );
  }

  #refuseText(at: number): true {
    this.#checkSize(at);
    const opened = this.#cellLine < this.#line ? ` that opened in line ${this.#cellLine}` : "";
    const escapes = this.window.bytes[this.#end - 1] === BACKSLASH && !this.dialect.escape;
    return this.#refuse(
      "invalid-csv",
      `Text follows the closing quote of a cell${opened}`,
      at,
      (option) =>
        escapes
          ? `Set ${option("escape", "\\")}`
          : `Write ${show(this.dialect.quote)} twice inside quotes, ` +
            (this.dialect.keepsStrayQuotes
              ? ""
              : `set ${option("auto", true)} to keep stray ones, `) +
            `set ${option("quote", "")} if the file has none`,
    );
  }

  /** Throws, or goes back to read the cell as plain text. */
  #refuse(
    code: "limit" | "truncated" | "invalid-csv",
    found: string,
    at: number,
    advice: Advice,
  ): true {
    // A later fault of the row is not reported, and to locate each would take quadratic time.
    const place = this.fault?.at ?? this.locate(at);
    const error = () =>
      new RowstreamError(
        code,
        found,
        place,
        (option) => `${advice(option)}, or set ${option("badRows", "skip", "keep")}`,
      );
    if (!this.#recovers) throw error();
    const isInLine = this.#line === this.#cellLine;
    this.fault ??= {
      found: "A quote is stray or not closed",
      at: this.locate(this.#start - this.marks.quote.length),
      isOpen: code === "truncated",
      isCut: code === "truncated" && isInLine,
      error,
    };
    if (code !== "invalid-csv" || !isInLine || !this.dialect.keepsStrayQuotes) {
      return this.#readAsText();
    }
    // As in "a 5" nail": the cell may still end with a quote.
    this.#isLenient = true;
    this.#flags |= UNSAFE;
    this.#state = IN_QUOTES;
    return true;
  }

  #readAsText(): true {
    this.#at = this.#start -= this.marks.quote.length;
    this.#line = this.#cellLine;
    this.#flags = 0;
    this.#isLenient = false;
    this.#state = IN_TEXT;
    return true;
  }
}
