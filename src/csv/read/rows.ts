import * as ascii from "../../text/bytes.ts";
import type { Counts, Stretch } from "../../rows/checkpoint.ts";
import { type Advice, type Position, RowstreamError, show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { InputWindow } from "../../text/window.ts";
import * as scanned from "./cells.ts";
import { joinNames } from "../../rows/regions/header.ts";
import type { RowSummary } from "../../rows/regions/summary.ts";
import type { Layout } from "../detect/layout.ts";
import type { Dialect } from "../dialect.ts";
import { BodyFilter, summarizeRow, TAIL } from "./body_filter.ts";
import type { LineRange } from "../line_ranges.ts";
import { isGuarded } from "../formula_guard.ts";
import { type CsvInputOptions, findsRegions } from "./options.ts";
import { placeCells, type Span, spansOf } from "./aligned.ts";
import { CsvScanner } from "./scanner.ts";

const { encode, isWhitespace, SPACE } = ascii;
const { CELL_SIZE, END, FLAGS, QUOTED, START } = scanned;

const BACKTICK = 0x60;
/** DOS programs end a file with it. */
const END_OF_FILE = "\x1a";

/** How many rows; and where the next and the last of them start, by index and lines from here. */
type Skipped = Readonly<Record<"count" | "at" | "lines" | "lastAt" | "lastLines", number>>;

/** The rows of a table without its clutter, each at least as wide as the header. */
export class RowReader {
  readonly scanner: CsvScanner;
  /** The cells of the current row, and how many it had before it was padded. */
  cells: Int32Array;
  count = 0;
  record = 0;
  /** The number of columns. Without a header, rows keep their own. */
  width = 0;
  /** How many cells the header has, with those at its end that name nothing and hold nothing. */
  headerCount = 0;
  /** Whether a row that repeats the header is passed over. In a table of text it could be data. */
  dropsHeaders = true;
  /** Whether a row was bad or short, which may mean that the dialect is wrong. */
  isUneven = false;
  /** Whether the current row has as many cells as the header, and leaves the last of them empty. */
  endsEmpty = false;
  /** Whether most rows do. One that fills that cell and has a separator after it is then shifted. */
  expectsEmptyEnd = false;
  /** The line in which the latest record ends. */
  endLine = 0;
  /** Hears of the last record when the input ends. */
  onLast: ((row: RowSummary) => void) | undefined;
  readonly #filter: BodyFilter | undefined;
  readonly #limits: Required<Limits>;
  /** Where the latest record starts in the input, and its line. */
  #lastOffset = -1;
  #lastLine = 0;
  /** Where each name stands in its line, if the columns are aligned. */
  #spans: Span[] = [];
  readonly #dialect: Dialect;
  readonly #options: CsvInputOptions;
  readonly #warnings: Warnings;
  readonly #isRagged: boolean;
  #header = "";
  #headerSize = -1;
  /** Blank lines in a table of one column. They are empty cells if a row follows them. */
  #blanks = 0;
  #firstBlank: Position = {};
  #holdsRow = false;
  /** The rows of nothing but empty quotes, which `auto` takes for blank. */
  readonly #emptyLines: LineRange[] = [];
  /** The line of the closing fence, once that has come. */
  #fenceLine = 0;

  constructor(
    window: InputWindow,
    { dialect, options, table, keptLine }: Layout,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    const recovers = (options.badRows ?? "error") !== "error" || dialect.keepsStrayQuotes;
    this.scanner = new CsvScanner(window, dialect, limits, recovers);
    this.#limits = limits;
    if (
      findsRegions(options) && options.dropLines === undefined && table && table.profile.reach > 1
    ) {
      this.#filter = new BodyFilter(this.scanner, table, warnings, keptLine);
    }
    this.cells = this.scanner.cells;
    this.#dialect = dialect;
    this.#options = options;
    this.#warnings = warnings;
    this.#isRagged = options.header === false;
  }

  /** The index of the window up to which a fast path may take rows between calls of `next`. */
  get plainEnd(): number {
    const { scanner } = this;
    const filter = this.#filter;
    const isBusy = this.#holdsRow || this.#blanks > 0 || this.#dialect.isFenced ||
      scanner.dropsLines || (filter && !(filter.isCruising && filter.count === this.width));
    return isBusy ? 0 : scanner.window.length - (filter ? TAIL : 0);
  }

  /** The column whose cell {@link isPlain} needs. */
  get keyColumn(): number {
    return this.#filter?.keyColumn ?? 0;
  }

  /** Whether a well-formed row of `width` cells is certainly a record. `key` is that cell's text. */
  isPlain(start: number, key: number, end: number): boolean {
    const { window: { bytes }, marks } = this.scanner;
    let at = start;
    while (at < end && (bytes[at] <= SPACE || bytes[at] === marks.delimiter[0])) at++;
    return at < end && !this.#mayBeHeader(start, end) &&
      (this.#filter?.looksPlain(start, key) ?? true);
  }

  /** Takes note of the rows that a fast path has written. */
  skip({ count, at, lines, lastAt, lastLines }: Skipped): void {
    const { scanner } = this;
    const { line, window: { offset } } = scanner;
    this.record += count;
    this.#lastOffset = offset + lastAt;
    this.#lastLine = line + lastLines;
    this.endLine = line + lines - 1;
    scanner.rewind(offset + at, line + lines);
  }

  /** Whether another table has ended this one. */
  get isOver(): boolean {
    return this.#filter?.isOver ?? false;
  }

  /** The lines that were passed over as no records, without those above the header. */
  get droppedLines(): LineRange[] {
    const fence: LineRange[] = this.#fenceLine > 0 ? [[this.#fenceLine, Infinity]] : [];
    return [...this.scanner.dropped, ...this.#emptyLines, ...fence].sort((a, b) => a[0] - b[0]);
  }

  /** How far it has read, if that is the end of a row and nothing waits for the next. */
  counts(): Partial<Counts> | undefined {
    const { scanner, record: records } = this;
    const isBusy = this.#holdsRow || this.#blanks > 0 || this.#fenceLine > 0 ||
      this.#filter?.canSkip === false;
    if (isBusy || !scanner.canSkip) return undefined;
    const { offset, length } = scanner.window;
    const lines = scanner.line - 1;
    return { bytes: offset + length, lines, records, idleLines: lines - this.endLine };
  }

  /** Goes on after rows that another reader has read. */
  passOver({ bytes, lines, records, idleLines }: Stretch): void {
    this.scanner.passOver(bytes, lines);
    this.record += records;
    if (records > 0) this.endLine = this.scanner.line - 1 - idleLines;
  }

  /** Forgets the input that has been read. */
  release(): void {
    const { offset, length } = this.scanner.window;
    const keepsLast = this.onLast && this.#lastOffset >= offset && this.#isNearEnd(offset + length);
    // Rows that wait come after the latest record.
    this.scanner.release(keepsLast ? this.#lastOffset : this.#filter?.heldFrom);
  }

  #isNearEnd(end: number): boolean {
    return this.#lastOffset >= 0 && end - this.#lastOffset <= TAIL;
  }

  /** The names of the columns as they are given, or undefined if the window ends before them. */
  readHeader(): readonly string[] | undefined {
    const { header = true, exact, headerRows = 1, unitRows = 0 } = this.#options;
    const { scanner } = this;
    const rows: string[][] = [];
    const nameRows = header === true ? Math.max(headerRows, 1) : 0;
    while (rows.length < nameRows + unitRows && scanner.next()) {
      if (exact || this.#reach() > 0) rows.push(rows.length < nameRows ? this.#readNames() : []);
    }
    if (rows.length < nameRows + unitRows && !scanner.window.closed) return undefined;
    if (header !== true) return header || [];
    return nameRows > 1 && rows.length > 0 ? joinNames(rows.slice(0, nameRows)) : rows[0] ?? [];
  }

  #readNames(): string[] {
    const { exact, formulas, badRows = "error" } = this.#options;
    const { scanner } = this;
    const { cells, count, window, fault, rowStart } = scanner;
    if (fault?.isCut && badRows === "error") throw fault.error();
    if (fault) this.#report(fault.found, fault.at, "Kept the header");
    if (count === 1 && this.#reach() === 0) return [];
    this.#header = window.text(rowStart, scanner.rowEnd);
    this.#headerSize = exact ? -1 : scanner.rowEnd - rowStart;
    if (this.#dialect.aligned) this.#spans = spansOf(scanner);
    return Array.from({ length: count }, (_, column) => {
      const text = scanner.text(column);
      const hasGuard = text[0] === "'" && formulas !== "keep" && isGuarded(encode(text));
      const name = hasGuard ? text.slice(1) : text;
      const isQuoted = (cells[column * CELL_SIZE + FLAGS] & QUOTED) !== 0;
      if (isQuoted || exact || name === name.trim()) return name;
      this.#warnings.once("header", "Spaces around the names of columns were dropped");
      return name.trim();
    });
  }

  /** Goes to the next row. False if the window holds no further one. */
  next(): boolean {
    const { scanner } = this;
    if (this.#holdsRow) return this.#releaseHeld();
    const filter = this.#filter;
    while (filter === undefined ? scanner.next() : filter.next()) {
      const { cells, count } = scanner;
      const last = (count - 1) * CELL_SIZE;
      this.endsEmpty = count === this.width && cells[last + END] === cells[last + START] &&
        cells[last + FLAGS] === 0;
      const first = scanner.window.bytes[cells[START]];
      const isUsual = count === this.width && cells[END] > cells[START] && first > SPACE &&
        first !== BACKTICK && !this.#mayBeHeader() && scanner.fault === undefined &&
        this.#fenceLine === 0;
      if (!isUsual && !this.#admit()) continue;
      this.#holdsRow = this.#blanks > 0;
      return this.#holdsRow ? this.#releaseHeld() : this.#present(scanner.cells, scanner.count);
    }
    if (this.#blanks > 0 && scanner.window.closed) this.#warnOfBlank(this.#firstBlank);
    if (this.onLast && scanner.window.closed) this.#tellOfLast();
    return false;
  }

  #tellOfLast(): void {
    const { window } = this.scanner;
    const onLast = this.onLast!;
    this.onLast = undefined;
    if (!this.#isNearEnd(window.offset + window.length)) return;
    const scanner = new CsvScanner(window, this.#dialect, this.#limits, true);
    scanner.rewind(this.#lastOffset, this.#lastLine);
    if (scanner.next()) onLast(summarizeRow(scanner, false));
  }

  /** Where a cell of the current row stands. */
  locate(column: number): Position {
    const { cells, scanner, record } = this;
    if (this.#holdsRow) return { line: scanner.rowLine - this.#blanks - 1, column: 1, record };
    const cell = column * CELL_SIZE;
    const quote = (cells[cell + FLAGS] & QUOTED) === 0 ? 0 : scanner.marks.quote.length;
    return { ...scanner.locate(Math.max(cells[cell + START] - quote, scanner.rowStart)), record };
  }

  warnOfTrailingSeparator(): void {
    this.#skip("A separator at the end of a row");
  }

  #present(cells: Int32Array, count: number): true {
    this.cells = cells;
    this.count = count;
    this.record++;
    this.#lastOffset = this.scanner.window.offset + this.scanner.rowStart;
    this.#lastLine = this.scanner.rowLine;
    this.endLine = this.scanner.line - 1;
    return true;
  }

  #releaseHeld(): true {
    this.#holdsRow = this.#blanks > 0;
    if (!this.#holdsRow) return this.#present(this.scanner.cells, this.scanner.count);
    this.#blanks--;
    return this.#present(new Int32Array(CELL_SIZE), 1);
  }

  #mayBeHeader(rowStart = this.scanner.rowStart, rowEnd = this.scanner.rowEnd): boolean {
    const { window } = this.scanner;
    // Where files were joined, the later ones may bring a BOM.
    const size = rowEnd - rowStart - (window.bytes[rowStart] === 0xef ? 3 : 0);
    return size === this.#headerSize &&
      (window.bytes[rowEnd - 1] === this.#header.charCodeAt(this.#header.length - 1) ||
        window.bytes[rowEnd - 1] >= 0x80);
  }

  /** Takes a closer look at a row, and says whether it is a record. */
  #admit(): boolean {
    const { scanner, width } = this;
    const { count, fault } = scanner;
    const { exact, emptyRecords, badRows } = this.#options;
    const reach = this.#reach();
    if (this.#fenceLine > 0 || (this.#dialect.isFenced && this.#text().trim() === "```")) {
      if (this.#fenceLine > 0 && reach > 0) this.#skip("Text after the closing fence");
      this.#fenceLine ||= scanner.rowLine;
      return false;
    }
    if (count === 1 && !exact && this.#text() === END_OF_FILE) return false;
    if (reach === 0 && !exact && (emptyRecords !== "keep" || (count === 1 && width > 1))) {
      if (count > 1 || width !== 1) this.#warnOfBlank();
      else if (this.#blanks++ === 0) this.#firstBlank = scanner.locate(scanner.rowStart);
      return false;
    }
    if (this.#filter && emptyRecords !== "keep" && this.#reach(0) === 0) {
      this.#emptyLines.push([scanner.rowLine, scanner.line - 1]);
      this.#warnOfBlank();
      return false;
    }
    if (
      this.dropsHeaders && this.#mayBeHeader() &&
      this.#text().replace(/^\ufeff/, "") === this.#header
    ) {
      this.#skip("A repeat of the header");
      return false;
    }
    const isShifted = this.expectsEmptyEnd && count > width && reach === width;
    const isLong = (reach > width || isShifted) && !this.#isRagged;
    const isStray = fault && !fault.isCut && this.#dialect.keepsStrayQuotes && !isLong &&
      count >= width;
    if (isStray) {
      this.#report(fault.found, fault.at, "Kept a quote as text in");
      if (!this.#isRagged) scanner.count = width;
    } else if (fault || isLong) {
      this.#refuse();
      if (badRows === "skip") return false;
    } else if (count > width && !this.#isRagged) {
      if (width > 0) this.warnOfTrailingSeparator();
      scanner.count = width;
    }
    if (count < width) this.#pad();
    return true;
  }

  /**
   * How many cells there are up to the last that is quoted or has more than spaces. Quotes alone
   * do not count in the header's columns from `width` on, which were dropped for being empty.
   */
  #reach(width = this.width): number {
    const { cells, count, window: { bytes } } = this.scanner;
    for (let column = count; column > 0; column--) {
      const cell = (column - 1) * CELL_SIZE;
      const isDropped = column > width && column <= this.headerCount;
      if ((cells[cell + FLAGS] & QUOTED) !== 0 && !isDropped) return column;
      for (let at = cells[cell + START]; at < cells[cell + END]; at++) {
        if (!isWhitespace(bytes[at])) return column;
      }
    }
    return 0;
  }

  #pad(): void {
    const { scanner, width } = this;
    const { count, rowEnd } = scanner;
    scanner.reserve(width);
    scanner.cells.fill(0, count * CELL_SIZE, width * CELL_SIZE);
    if (this.#spans.length === width && placeCells(scanner, this.#spans)) return;
    this.isUneven = true;
    if (this.#isRagged || !this.#warnings.isNew("short-row")) return;
    const found = `Row has ${cellCount(count)} but the header has ${width}, and was padded`;
    this.#warnings.send("short-row", found, { ...scanner.locate(rowEnd), record: this.record + 1 });
  }

  #refuse(): void {
    const { scanner, width } = this;
    const { fault } = scanner;
    this.cells = scanner.cells;
    this.isUneven = true;
    const found = fault?.found ?? `Row has ${cellCount(scanner.count)} but the header has ${width}`;
    const at = { ...fault?.at ?? this.locate(width), record: this.record + 1 };
    const { badRows = "error" } = this.#options;
    if (badRows !== "error") {
      return this.#report(found, at, badRows === "skip" ? "Skipped the row" : "Kept the row");
    }
    if (fault) throw fault.error();
    const { record, endLine } = this;
    const { rowLine } = scanner;
    const advice: Advice = (option) =>
      `Quote cells that contain ${show(this.#dialect.delimiter)}, ` +
      (record === 0
        ? `set ${option("skipLines", rowLine - 1)} if a title is above the header, `
        : "") +
      (this.#options.auto || (record > 0 && rowLine <= endLine + 1)
        ? ""
        : `set ${option("auto", true)} if there are notes or further tables, `) +
      `or set ${option("badRows", "skip", "keep")}`;
    throw new RowstreamError("row-too-long", found, at, advice);
  }

  #report(found: string, at: Position, fate: string): void {
    const text = this.#text();
    this.#warnings.send("bad-row", `${fate} ${show(text)}. ${found}`, at, undefined, text);
  }

  #warnOfBlank(at?: Position): void {
    if (!this.#warnings.isNew("skipped", "blank")) return;
    const { scanner } = this;
    const advice: Advice = (option) => `Set ${option("emptyRecords", "keep")} to keep such rows`;
    const isLine = scanner.count === 1 && this.width > 1;
    this.#warnings.send(
      "skipped",
      `${isLine ? "A blank line" : "An empty row"} was passed over`,
      at ?? scanner.locate(scanner.rowStart),
      isLine ? undefined : advice,
    );
  }

  #skip(what: string): void {
    if (!this.#warnings.isNew("skipped", what)) return;
    const at = this.scanner.locate(this.scanner.rowStart);
    this.#warnings.send("skipped", `${what} was passed over`, at);
  }

  #text(): string {
    return this.scanner.window.text(this.scanner.rowStart, this.scanner.rowEnd);
  }
}

function cellCount(count: number): string {
  return count === 1 ? "1 cell" : `${count} cells`;
}
