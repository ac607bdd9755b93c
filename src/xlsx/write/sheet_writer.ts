import type { Cell } from "../../rows/cell.ts";
import type { Row } from "../../rows/row.ts";
import type { RowWriter } from "../../rows/sink.ts";
import { ByteBuffer, PIECE_SIZE } from "../../text/buffer.ts";
import { DOT, encode, isDigit, LOWER_T, MINUS, SPACE } from "../../text/bytes.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import { dateSerial, escapeText, EXCEL_DIGITS, fitsNumberCell } from "./sheet_values.ts";
import { sheetStart, STYLE } from "./workbook.ts";

export const EXCEL_LIMITS = { rows: 1_048_576, columns: 16_384, cellLength: 32_767 } as const;
/** From this length on, the General format shows an integer as 1.23457E+11. */
const LONG_INTEGER = 12;

const ROW = encode("<row>");
const ROW_END = encode("</row>");
const BLANK = encode("<c/>");
const TRUE = encode('<c t="b"><v>1</v></c>');
const FALSE = encode('<c t="b"><v>0</v></c>');
const VALUE = encode("<c><v>");
const INTEGER = encode(`<c s="${STYLE.integer}"><v>`);
const VALUE_END = encode("</v></c>");
const TEXT = encode('<c t="inlineStr"><is><t>');
const TEXT_END = encode("</t></is></c>");

/** 1 for a byte that may need an escape. 0xEF starts U+FFFE and U+FFFF. */
const IS_SPECIAL = new Uint8Array(256).fill(1, 0, SPACE);
for (const byte of [...encode("&<>"), 0xef]) IS_SPECIAL[byte] = 1;
const UNDERSCORE = 0x5f;
const LOWER_X = 0x78;
const FORMULA_STARTS = encode("=+-@");

/**
 * Writes rows as the XML of a worksheet. Strings are inline, because a table of shared ones would
 * grow with the input. No row or cell says where it is, so that rows fit into any sheet.
 */
export class SheetWriter implements RowWriter {
  readonly #out = new ByteBuffer(4096);
  readonly #isoDates: boolean;
  readonly #warnings: Warnings;
  #names: readonly string[] = [];
  #column = 0;
  #record = 0;

  constructor(isoDates: boolean, warnings: Warnings) {
    this.#isoDates = isoDates;
    this.#warnings = warnings;
  }

  get isFull(): boolean {
    return this.#out.length >= PIECE_SIZE;
  }

  take(): Uint8Array | undefined {
    return this.#out.length === 0 ? undefined : this.#out.take();
  }

  start(names: readonly string[], withHeader: boolean): void {
    if (names.length > EXCEL_LIMITS.columns) {
      throw new RowstreamError(
        "limit",
        `Table has ${names.length} columns, but a sheet holds ${EXCEL_LIMITS.columns}`,
        {},
        (option) => `Choose some with ${option("columns")}, or set ${option("format", "zip")}`,
      );
    }
    this.#names = names;
    this.#out.writeText(sheetStart(names, withHeader));
    if (!withHeader) return;
    this.#out.write(ROW);
    for (const [column, name] of names.entries()) {
      this.#column = column;
      this.#writeAnyText(name, STYLE.header);
    }
    this.#out.write(ROW_END);
  }

  row(row: Row): void {
    const count = Math.max(row.count, this.#names.length);
    this.#record = row.record;
    this.#out.write(ROW);
    for (let column = 0; column < count; column++) {
      this.#column = column;
      this.#writeCell(row.cell(column));
    }
    this.#out.write(ROW_END);
  }

  #writeCell(cell: Cell): void {
    const { type, source, start, end } = cell;
    if (cell.isBlank) return this.#out.write(BLANK);
    if (type === "number") return this.#writeNumber(source, start, end);
    if (type === "boolean") return this.#out.write(source.bytes[start] === LOWER_T ? TRUE : FALSE);
    if (type === "literal") return this.#writeAnyText(cell.text(), STYLE.literal);
    const mayBeDate = type === "date" ||
      (type === "string" && this.#isoDates && source.bytes[start + 4] === MINUS);
    if (mayBeDate && this.#writeDate(cell.text())) return;
    if (cell.illFormed !== undefined && this.#warnings.isNew("replaced", this.#column)) {
      const found = `Half of a surrogate pair in ${this.#where()} became U+FFFD`;
      this.#warnings.send("replaced", found, { record: this.#record });
    }
    this.#writeText(source, start, end);
  }

  #writeNumber(source: ByteBuffer, start: number, end: number): void {
    const { bytes } = source;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let digits = 0;
    let dots = 0;
    for (let at = first; at < end; at++) {
      if (isDigit(bytes[at])) digits++;
      else if (bytes[at] === DOT) dots++;
    }
    const isShort = digits <= EXCEL_DIGITS && digits + dots === end - first;
    if (!isShort && !fitsNumberCell(source.text(start, end))) {
      if (this.#warnings.isNew("precision", this.#column)) {
        const found = `${source.text(start, Math.min(end, start + 80))} in ${this.#where()}`;
        const fate = "is written as text, because a spreadsheet cannot hold it as a number";
        this.#warnings.send("precision", `${found} ${fate}`, { record: this.#record });
      }
      return this.#writeAnyText(source.text(start, end), STYLE.literal);
    }
    this.#out.write(digits === end - first && digits >= LONG_INTEGER ? INTEGER : VALUE);
    this.#out.writeSpan(source, start, end);
    this.#out.write(VALUE_END);
  }

  #writeDate(text: string): boolean {
    const serial = dateSerial(text);
    if (serial === undefined) return false;
    const style = text.includes("T") ? STYLE.dateTime : STYLE.date;
    this.#out.writeText(`<c s="${style}"><v>${serial}</v></c>`);
    return true;
  }

  /** Copies text that needs no care, which is nearly all, without decoding it. */
  #writeText(source: ByteBuffer, start: number, end: number): void {
    const { bytes } = source;
    // The style keeps such a cell text even when somebody edits it.
    const looksLikeFormula = start < end && FORMULA_STARTS.includes(bytes[start]);
    let isPlain = !looksLikeFormula && end - start <= EXCEL_LIMITS.cellLength &&
      bytes[start] !== SPACE && bytes[end - 1] !== SPACE;
    for (let at = start; at < end && isPlain; at++) {
      const byte = bytes[at];
      isPlain = IS_SPECIAL[byte] === 0 && (byte !== UNDERSCORE || bytes[at + 1] !== LOWER_X);
    }
    if (!isPlain) {
      return this.#writeAnyText(source.text(start, end), looksLikeFormula ? STYLE.literal : 0);
    }
    this.#out.write(TEXT);
    this.#out.writeSpan(source, start, end);
    this.#out.write(TEXT_END);
  }

  #writeAnyText(text: string, style: number): void {
    if (text.length > EXCEL_LIMITS.cellLength) {
      throw new RowstreamError(
        "limit",
        `A cell in ${this.#where()} has ${text.length} characters, ` +
          `but Excel holds ${EXCEL_LIMITS.cellLength}`,
        this.#record === 0 ? {} : { record: this.#record },
        (option) => `Leave it out with ${option("exclude")}, or set ${option("format", "zip")}`,
      );
    }
    this.#out.writeText(
      `<c s="${style}" t="inlineStr"><is><t xml:space="preserve">${escapeText(text)}</t></is></c>`,
    );
  }

  #where(): string {
    return this.#record === 0 ? "the header" : `column ${show(this.#names[this.#column])}`;
  }
}
