import { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import type { Position } from "../../text/error.ts";
import * as scanned from "./cells.ts";
import type { CsvInputOptions } from "./options.ts";
import type { RowReader } from "./rows.ts";

const { encode, isDigit, MINUS, SPACE, startsWith, TAB } = ascii;
const { CELL_SIZE, END, ESCAPED, FLAGS, QUOTED, START, UNSAFE } = scanned;

const EQUALS = 0x3d;

/** The text of one cell of the current row, as a span. One object serves for all cells in turn. */
export class Cell {
  source: ByteBuffer;
  start = 0;
  end = 0;
  flags = 0;
  column = 0;
  /** Whether it was written as `="007"`. */
  isExcelText = false;
  readonly #rows: RowReader;
  readonly #nullTexts: Uint8Array[];
  readonly #scratch = new ByteBuffer();

  readonly #readsExcelText: boolean;

  constructor(rows: RowReader, { nullText = [], excelText = false }: CsvInputOptions) {
    this.#readsExcelText = excelText;
    this.#rows = rows;
    this.#nullTexts = (typeof nullText === "string" ? [nullText] : nullText).map(encode);
    this.source = this.#scratch;
  }

  get isQuoted(): boolean {
    return (this.flags & QUOTED) !== 0;
  }

  get isEmpty(): boolean {
    return this.start === this.end;
  }

  load(column: number): void {
    const { cells, scanner: { window, marks } } = this.#rows;
    const cell = column * CELL_SIZE;
    this.column = column;
    this.source = window;
    this.start = cells[cell + START];
    this.end = cells[cell + END];
    this.flags = cells[cell + FLAGS];
    if ((this.flags & ESCAPED) !== 0) {
      this.#scratch.length = 0;
      marks.unescape(window, this.start, this.end, this.flags, this.#scratch);
      this.#useScratch();
    }
    if (this.#readsExcelText) this.#unwrap();
  }

  #unwrap(): void {
    const match = this.source.bytes[this.start] === EQUALS &&
      /^="((?:[^"]|"")*)"$/.exec(this.text());
    this.isExcelText = !!match;
    if (!match) return;
    this.replace(match[1].replaceAll('""', '"'));
    this.flags |= QUOTED;
  }

  /** Puts other text in the place of the cell's. */
  replace(text: string): void {
    this.#scratch.length = 0;
    this.#scratch.writeText(text);
    this.#useScratch();
  }

  /** Drops the spaces around it, as is done before it is taken for anything but text. */
  trim(): void {
    const { bytes } = this.source;
    const isPadding = (at: number) => bytes[at] === SPACE || bytes[at] === TAB;
    while (this.start < this.end && isPadding(this.start)) this.start++;
    while (this.start < this.end && isPadding(this.end - 1)) this.end--;
  }

  isNullText(): boolean {
    const isSql = this.#rows.scanner.dialect.sqlText && this.end - this.start === 2;
    if (isSql && (this.flags & ESCAPED) === 0 && this.text() === "\\N") return true;
    for (const text of this.#nullTexts) {
      if (text.length !== this.end - this.start) continue;
      if (startsWith(this.source.bytes, this.start, text)) return true;
    }
    return false;
  }

  /** Whether any writer would have had to quote it. */
  needsQuotes(): boolean {
    return (this.flags & (ESCAPED | UNSAFE)) !== 0 ||
      this.bytes().includes(this.#rows.scanner.marks.delimiter[0]);
  }

  startsLikeNumber(): boolean {
    const first = this.source.bytes[this.start];
    return (isDigit(first) || first === MINUS) && isDigit(this.source.bytes[this.end - 1]);
  }

  bytes(): Uint8Array {
    return this.source.bytes.subarray(this.start, this.end);
  }

  text(): string {
    return this.source.text(this.start, this.end);
  }

  locate(): Position {
    return this.#rows.locate(this.column);
  }

  #useScratch(): void {
    this.source = this.#scratch;
    this.start = 0;
    this.end = this.#scratch.length;
  }
}
