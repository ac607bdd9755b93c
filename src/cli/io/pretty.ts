/** `--pretty`: rows as an aligned table, for people to read. */
import stringWidth from "string-width";
import type { CsvFormatOptions } from "../../csv/write/options.ts";
import type { Cell as TypedCell } from "../../rows/cell.ts";
import type { Row } from "../../rows/row.ts";
import type { RowWriter } from "../../rows/sink.ts";
import { encode } from "../../text/bytes.ts";
import { printable } from "../messages.ts";

/** Rows and characters that are held to choose the widths. Memory stays flat that way. */
const PAGE_ROWS = 1000;
const PAGE_TEXT = 1024 * 1024;
/** A wider cell is shown whole and out of line, so that it does not pad every other row. */
const WIDEST = 200;

interface Cell {
  readonly text: string;
  readonly width: number;
  readonly isNumber: boolean;
}

/** No cell is ever cut. If a later page needs wider columns, a new table starts there. */
export class PrettyTable implements RowWriter {
  readonly #options: CsvFormatOptions;
  #header: Cell[] | undefined;
  #widths: number[] = [];
  #page: Cell[][] = [];
  #pageText = 0;
  #isOpen = false;
  #lines: string[] = [];

  constructor(options: CsvFormatOptions) {
    this.#options = options;
  }

  get isFull(): boolean {
    return this.#lines.length > 0;
  }

  start(names: readonly string[], withHeader: boolean): void {
    this.#header = withHeader ? names.map((name) => toCell(name, false)) : undefined;
    this.#widths = names.map((_, column) => Math.min(this.#header?.[column].width ?? 0, WIDEST));
  }

  row(source: Row): void {
    const row = this.#widths.map((_, column) => this.#read(source.cell(column)));
    for (const { text } of row) this.#pageText += text.length + 1;
    if (this.#page.push(row) >= PAGE_ROWS || this.#pageText >= PAGE_TEXT) this.#writePage();
  }

  /** Writes the rows that are still held, and the bottom of the table. */
  close(): void {
    if (this.#widths.length === 0) return;
    this.#writePage();
    this.#rule("└┴┘");
  }

  take(): Uint8Array | undefined {
    return this.isFull ? encode(`${this.#lines.splice(0).join("\n")}\n`) : undefined;
  }

  #read(cell: TypedCell): Cell {
    const { nullText = "", decimal = ".", trim } = this.#options;
    const text = cell.isBlank ? nullText : cell.text();
    if (cell.type === "number") return toCell(text.replace(".", decimal), true);
    const isNumber = cell.type === "formatted" && /^-?\d/.test(text);
    return toCell(trim && cell.type === "string" ? text.trim() : text, isNumber);
  }

  #writePage(): void {
    const page = this.#page.splice(0);
    this.#pageText = 0;
    const widths = this.#widths.map((width, column) =>
      page.reduce((most, row) => Math.max(most, Math.min(row[column].width, WIDEST)), width)
    );
    if (!this.#isOpen || widths.some((width, column) => width > this.#widths[column])) {
      if (this.#isOpen) this.#rule("└┴┘");
      this.#isOpen = true;
      this.#widths = widths;
      this.#rule("┌┬┐");
      if (this.#header) this.#line(this.#header);
      if (this.#header && page.length > 0) this.#rule("├┼┤");
    }
    for (const row of page) this.#line(row);
  }

  #line(row: Cell[]): void {
    const padded = row.map(({ text, width, isNumber }, column) => {
      const padding = " ".repeat(Math.max(this.#widths[column] - width, 0));
      return isNumber ? padding + text : text + padding;
    });
    this.#lines.push(`│ ${padded.join(" │ ")} │`);
  }

  #rule([left, middle, right]: string): void {
    this.#lines.push(
      left + this.#widths.map((width) => "─".repeat(width + 2)).join(middle) + right,
    );
  }
}

function toCell(raw: string, isNumber: boolean): Cell {
  const text = printable(raw);
  // Measuring splits text into graphemes, which is slow, and needless for ASCII and the very long.
  const isPlain = text.length > WIDEST * 16 || /^[ -~]*$/.test(text);
  return { text, width: isPlain ? text.length : stringWidth(text), isNumber };
}
