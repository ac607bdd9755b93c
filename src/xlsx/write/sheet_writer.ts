import type { Cell } from "../../rows/cell.ts";
import type { Row } from "../../rows/row.ts";
import type { RowWriter } from "../../rows/sink.ts";
import { ByteBuffer, PIECE_SIZE } from "../../text/buffer.ts";
import { DOT, encode, isDigit, LOWER_T, MINUS, SPACE } from "../../text/bytes.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import { columnName, EXCEL_LIMITS } from "../cell_names.ts";
import { dateSerial, escapeText, EXCEL_DIGITS, fitsNumberCell } from "./sheet_values.ts";
import {
  columnWidth,
  DATE_TIME_WIDTH,
  NUMBER_WIDTH,
  textHeight,
  textWidth,
  withRoom,
} from "./sizes.ts";
import { sheetEnd, sheetStart, STYLE } from "./workbook.ts";

/** From this length on, the General format shows an integer as 1.23457E+11. */
const LONG_INTEGER = 12;

const DATE_WIDTH = "yyyy-mm-dd".length;

function markup(text: string): ByteBuffer {
  const buffer = new ByteBuffer();
  buffer.writeText(text);
  return buffer;
}

const ROW = markup('<row r="');
const ROW_OPEN = markup('">');
const ROW_END = markup("</row>");
// Each of these follows the name of a cell, as in `<c r="A1`.
const TRUE = markup(`" s="${STYLE.boolean}" t="b"><v>1</v></c>`);
const FALSE = markup(`" s="${STYLE.boolean}" t="b"><v>0</v></c>`);
const VALUE = markup('"><v>');
const INTEGER = markup(`" s="${STYLE.integer}"><v>`);
const TEXT = markup('" t="inlineStr"><is><t>');
const VALUE_END = markup("</v></c>");
const TEXT_END = markup("</t></is></c>");

/** 1 for a byte that may need an escape. 0xEF starts U+FFFE and U+FFFF. */
const IS_SPECIAL = new Uint8Array(256).fill(1, 0, SPACE);
for (const byte of [...encode("&<>"), 0xef]) IS_SPECIAL[byte] = 1;
const UNDERSCORE = 0x5f;
const LOWER_X = 0x78;
const FORMULA_STARTS = encode("=+-@");

/**
 * Writes rows as the XML of a worksheet. Strings are inline, because a table of shared ones would
 * grow with the input. The widths of the columns stand before the rows but follow from them, so
 * the start of a sheet is not written with its rows: `head` gives it later.
 */
export class SheetWriter implements RowWriter {
  readonly #out = new ByteBuffer(4096);
  readonly #isoDates: boolean;
  readonly #warnings: Warnings;
  #names: readonly string[] = [];
  #withHeader = false;
  /** The XML of the header, if there is one. */
  #header = "";
  /** `<c r="A` for each column. */
  readonly #cellStarts: ByteBuffer[] = [];
  /** The number of the last row, also as text. */
  #line = 0;
  readonly #lineText = new ByteBuffer();
  /** The widest cell of each column, while rows are being measured. */
  #widths: number[] | undefined;
  /** Where in the output the open row can be given a height, and the height that it needs. */
  #heightAt = 0;
  #height = 0;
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
    checkColumns(names.length);
    this.#names = names;
    this.#withHeader = withHeader;
    if (!withHeader) return;
    this.#openRow();
    for (const [column, name] of names.entries()) {
      this.#column = column;
      this.#writeAnyText(name, STYLE.header);
    }
    this.#closeRow();
    this.#header = this.#out.text();
    this.#out.length = 0;
  }

  /** The next row goes into a sheet that has this many rows between its header and that row. */
  startPart(rowsBefore: number): void {
    this.#line = rowsBefore + Number(this.#withHeader);
    this.#widths = this.#names.map(() => 0);
  }

  /** The widest cell of each column since `startPart`. Later rows are not measured. */
  takeWidths(hasMoreRows: boolean): number[] | undefined {
    const widths = this.#widths;
    this.#widths = undefined;
    return hasMoreRows ? widths?.map(withRoom) : widths;
  }

  /** A sheet up to its first row of data. */
  head(widths: readonly number[]): Uint8Array {
    const columns = this.#names.map((name, i) =>
      columnWidth(widths[i] ?? DATE_TIME_WIDTH, this.#withHeader ? name : undefined)
    );
    return encode(sheetStart(columns, this.#withHeader) + this.#header);
  }

  tail(rows: number): Uint8Array {
    return encode(sheetEnd(this.filter(rows)));
  }

  /** The header and the rows below it. */
  filter(rows: number): string | undefined {
    const { length } = this.#names;
    return this.#withHeader && length > 0 ? `A1:${columnName(length - 1)}${rows + 1}` : undefined;
  }

  row(row: Row): void {
    const count = Math.max(row.count, this.#names.length);
    checkColumns(count);
    this.#record = row.record;
    this.#openRow();
    for (let column = 0; column < count; column++) {
      this.#column = column;
      this.#writeCell(row.cell(column));
    }
    this.#closeRow();
  }

  #put(text: ByteBuffer): void {
    this.#out.writeSpan(text, 0, text.length);
  }

  #openRow(): void {
    this.#lineText.length = 0;
    this.#lineText.writeText(String(++this.#line));
    this.#put(ROW);
    this.#put(this.#lineText);
    this.#heightAt = this.#out.length;
    this.#height = 0;
    this.#put(ROW_OPEN);
  }

  #closeRow(): void {
    this.#put(ROW_END);
    if (this.#height === 0) return;
    const out = this.#out;
    const attribute = encode(`" ht="${this.#height}`);
    out.reserve(attribute.length);
    out.bytes.copyWithin(this.#heightAt + attribute.length, this.#heightAt, out.length);
    out.bytes.set(attribute, this.#heightAt);
    out.length += attribute.length;
  }

  /** Writes a cell up to the end of its name, which most libraries cannot read it without. */
  #openCell(width: number): void {
    const column = this.#column;
    if (this.#widths && width > this.#widths[column]) this.#widths[column] = width;
    this.#put(this.#cellStarts[column] ??= markup(`<c r="${columnName(column)}`));
    this.#put(this.#lineText);
  }

  #writeCell(cell: Cell): void {
    const { type, source, start, end } = cell;
    if (cell.isBlank) return;
    if (type === "number") return this.#writeNumber(source, start, end);
    if (type === "boolean") {
      this.#openCell("FALSE".length + 1);
      return this.#put(source.bytes[start] === LOWER_T ? TRUE : FALSE);
    }
    if (type === "literal") return this.#writeAnyText(cell.text(), STYLE.literal);
    const mayBeDate = type === "date" ||
      (type === "string" && this.#isoDates && source.bytes[start + 4] === MINUS);
    if (mayBeDate && this.#writeDate(cell.text(), type !== "date")) return;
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
        const name = this.#names[this.#column] ?? `${this.#column + 1}`;
        const at = { record: this.#record };
        this.#warnings.sendForColumn("precision", "text", name, `${found} ${fate}`, at);
      }
      return this.#writeAnyText(source.text(start, end), STYLE.literal);
    }
    const isLong = digits === end - first && digits >= LONG_INTEGER;
    // An exponent is short to write, but may be shown with all its zeros.
    this.#openCell(
      isLong ? end - start : isShort ? Math.min(end - start, NUMBER_WIDTH) : NUMBER_WIDTH,
    );
    this.#put(isLong ? INTEGER : VALUE);
    this.#out.writeSpan(source, start, end);
    this.#put(VALUE_END);
  }

  #writeDate(text: string, needsZone: boolean): boolean {
    const serial = dateSerial(text, needsZone);
    if (serial === undefined) return false;
    const hasTime = text.length > DATE_WIDTH;
    this.#openCell(hasTime ? DATE_TIME_WIDTH : DATE_WIDTH);
    this.#out.writeText(`" s="${hasTime ? STYLE.dateTime : STYLE.date}"><v>${serial}</v></c>`);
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
    this.#openCell(this.#widths ? textWidth(source.text(start, end)) : 0);
    this.#put(TEXT);
    this.#out.writeSpan(source, start, end);
    this.#put(TEXT_END);
  }

  #writeAnyText(text: string, style: number): void {
    if (text.length > EXCEL_LIMITS.cellLength) {
      throw new RowstreamError(
        "limit",
        `A cell in ${this.#where()} has ${text.length} characters, ` +
          `but Excel holds ${EXCEL_LIMITS.cellLength}`,
        this.#record === 0 ? {} : { record: this.#record },
        (option) => `Leave it out with ${option("exclude")}, or write CSV in place of a workbook`,
      );
    }
    if (text.includes("\n")) {
      style = style === STYLE.header ? STYLE.wrappedHeader : STYLE.wrapped;
      this.#height = Math.max(this.#height, textHeight(text));
    }
    this.#openCell(this.#widths ? textWidth(text) : 0);
    this.#out.writeText(
      `" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escapeText(text)}</t></is></c>`,
    );
  }

  #where(): string {
    return this.#record === 0
      ? "the header"
      : `column ${show(this.#names[this.#column] ?? this.#column + 1)}`;
  }
}

function checkColumns(count: number): void {
  if (count <= EXCEL_LIMITS.columns) return;
  throw new RowstreamError(
    "limit",
    `Table has ${count} columns, but a sheet holds ${EXCEL_LIMITS.columns}`,
    {},
    (option) => `Choose some with ${option("columns")}, or write CSV in place of a workbook`,
  );
}
