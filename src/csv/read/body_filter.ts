/**
 * Keeps totals, notes and further tables from a scanner's rows. It shows {@link TableEnd} the first
 * rows, the last ones, and any between them that is odd. While rows wait for their roles it scans
 * on; then it tells the scanner which lines to drop, and takes it back to the first of them.
 */
import { type RowSummary, summarize, TEXT } from "../../rows/regions/summary.ts";
import { type Body, type Role, TableEnd } from "../../rows/regions/table_end.ts";
import { hasTotalWord } from "../../rows/regions/profile.ts";
import { encode, SPACE, startsWith } from "../../text/bytes.ts";
import { show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import { linesWere } from "../line_ranges.ts";
import { CELL_SIZE, END, START } from "./cells.ts";
import { ifWrong } from "./options.ts";
import type { CsvScanner } from "./scanner.ts";

/** Every row is looked at in this many bytes at the start of a body, and at the end of the input. */
const HEAD = 128 * 1024;
export const TAIL = 2048;
/** A source that brings this much at once is no live one, so its last rows can wait for more. */
const BULK = 32 * 1024;

const NOUNS = {
  total: "a total",
  note: "a note",
  header: "a repeat of the header",
  beyond: "another table",
};

interface Waiting {
  readonly row: RowSummary;
  /** Where it starts in the input, and its last line. */
  readonly offset: number;
  readonly lastLine: number;
  /** A quote that is never closed may be where the file was cut off, so its row is no note. */
  readonly isOpen: boolean;
}

export function summarizeRow(scanner: CsvScanner, followsBlank: boolean): RowSummary {
  const texts = Array.from({ length: scanner.count }, (_, column) => scanner.text(column));
  // Where files were joined, the later ones may bring a BOM, which trimming drops.
  return summarize(texts, scanner.rowLine, followsBlank);
}

export class BodyFilter {
  /** The first column that has a value in every record, or else the last that has text in each. */
  readonly keyColumn: number;
  /** How many cells most rows have. */
  readonly count: number;
  readonly #scanner: CsvScanner;
  readonly #end: TableEnd;
  readonly #warnings: Warnings;
  readonly #isKeyTyped: boolean;
  readonly #firstName: Uint8Array | undefined;
  #waiting: Waiting[] = [];
  #headEnd = -1;
  /** The rows up to this line have their roles. */
  #judged: number;
  #followsBlank = false;
  /** The input has to reach this offset before a doubtful row is known not to be in its tail. */
  #needed = 0;

  constructor(scanner: CsvScanner, body: Body, warnings: Warnings, keptLine = 0) {
    this.#judged = keptLine;
    const { columns, count } = body.profile;
    const typed = columns.findIndex(({ look, isFull }) => isFull && look > TEXT);
    this.keyColumn = typed >= 0
      ? typed
      : Math.max(columns.findLastIndex(({ isFull }) => isFull), 0);
    this.#isKeyTyped = typed >= 0;
    const firstName = body.names?.cells[0];
    this.#firstName = firstName ? encode(firstName) : undefined;
    this.count = count;
    this.#scanner = scanner;
    this.#end = new TableEnd(body);
    this.#warnings = warnings;
  }

  /** Whether another table has ended this one. */
  get isOver(): boolean {
    return this.#end.isOver;
  }

  /** The offset in the input of the first row that waits, which the window has to keep. */
  get heldFrom(): number {
    return this.#waiting[0]?.offset ?? Infinity;
  }

  /** Whether the next row, if it is plain and not in the tail, passes unseen. */
  get isCruising(): boolean {
    const { window, rowEnd, rowLine } = this.#scanner;
    return this.#headEnd >= 0 && !this.isOver && window.offset + rowEnd > this.#headEnd &&
      rowLine >= this.#judged &&
      !this.#followsBlank && this.#waiting.length === 0;
  }

  /** Whether the roles of further rows depend neither on earlier ones nor on their lines. */
  get canSkip(): boolean {
    return this.isCruising && this.#end.isSteady;
  }

  /** Takes the scanner to the next row that is a record or blank. */
  next(): boolean {
    const scanner = this.#scanner;
    const { window } = scanner;
    const end = this.#end;
    if (!window.closed && window.offset + window.length < this.#needed) return false;
    for (;;) {
      if (!scanner.next()) {
        if (!window.closed || !end.isHolding) return false;
        this.#settle(end.finish());
        continue;
      }
      const { rowLine, rowStart, rowEnd } = scanner;
      if (rowLine <= this.#judged) return true;
      const offset = window.offset + rowStart;
      if (this.#headEnd < 0) this.#headEnd = offset + HEAD;
      if (offset > this.#headEnd) end.skip();
      const isPlain = offset > this.#headEnd && !end.isHolding && this.#isPlain();
      if (isPlain && rowEnd < window.length - TAIL) return true;
      if (isPlain && window.length >= BULK && !window.closed) {
        scanner.rewind(offset, rowLine);
        return false;
      }
      const row = summarizeRow(scanner, this.#followsBlank);
      if (isPlain && !(hasTotalWord(row) && end.doubts(row))) return true;
      if (isPlain && !window.closed) {
        this.#needed = window.offset + rowEnd + TAIL + 1;
        scanner.rewind(offset, rowLine);
        return false;
      }
      this.#followsBlank = row.filled === 0;
      if (row.filled === 0) {
        if (end.isHolding) continue;
        return true;
      }
      const isOpen = scanner.fault?.isOpen === true;
      this.#waiting.push({ row, offset, lastLine: scanner.line - 1, isOpen });
      const roles = end.add(row);
      if (roles.length === 1 && roles[0] === "record") {
        this.#waiting.pop();
        return true;
      }
      if (roles.length > 0) this.#settle(roles);
    }
  }

  /** Whether a row has its key, judged by one byte, or else does not start as the header does. */
  looksPlain(rowStart: number, key: number): boolean {
    const { window: { bytes }, marks } = this.#scanner;
    const first = bytes[key];
    if (first < SPACE || first === marks.quote[0] || first === marks.delimiter[0]) return false;
    // Digits, signs and the first bytes of £, ¥ and €, but no letter.
    if (this.#isKeyTyped) return first < 0x41 || first === 0xc2 || first === 0xe2;
    // Where files were joined, the later ones may bring a BOM.
    let at = bytes[rowStart] === 0xef ? rowStart + 3 : rowStart;
    while (bytes[at] === SPACE || bytes[at] === marks.quote[0]) at++;
    return this.#firstName === undefined || !startsWith(bytes, at, this.#firstName);
  }

  /** Whether the current row is as wide as most, and looks plain. */
  #isPlain(): boolean {
    const { cells, count, fault, rowStart } = this.#scanner;
    const key = this.keyColumn * CELL_SIZE;
    return count === this.count && !fault && !this.#followsBlank &&
      cells[key + START] < cells[key + END] && this.looksPlain(rowStart, cells[key + START]);
  }

  /** Drops the waiting rows that are no records, and goes back to the first that waited. */
  #settle(found: Role[]): void {
    const scanner = this.#scanner;
    const waiting = this.#waiting;
    const roles = found.map((role, i) => waiting[i].isOpen && role !== "beyond" ? "record" : role);
    this.#waiting = [];
    for (let i = 0; i < roles.length; i++) {
      const role = roles[i];
      if (role === "record") continue;
      const { line, cells } = waiting[i].row;
      while (roles[i + 1] === role && role !== "total") i++;
      const last = role === "beyond" ? Infinity : waiting[i].lastLine;
      scanner.dropped.push([line, last]);
      const text = cells.join(scanner.dialect.delimiter);
      this.#warnings.send(
        "skipped",
        `${linesWere(line, last)} left out as ${NOUNS[role]}: ${show(text)}`,
        { line },
        // Among typed columns, the header is no record whatever the options say.
        role === "header" && this.#isKeyTyped ? undefined : ifWrong("dropLines", ""),
        text,
      );
    }
    this.#judged = Math.max(scanner.line - 1, waiting.at(-1)!.lastLine);
    scanner.rewind(waiting[0].offset, waiting[0].row.line);
  }
}
