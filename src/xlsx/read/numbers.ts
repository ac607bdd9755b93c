/** Turns the number of a cell into what it stands for: a number, a date, a time or a code. */
import { JSON_NUMBER } from "../../json/values/numbers.ts";
import type { Cell } from "../../rows/cell.ts";
import type { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import type { NumberFormat } from "./number_formats.ts";

const { DOT, isDigit, MINUS, ZERO } = ascii;

const DAY = 86_400_000;
/** Day 0 of the 1900 system, for dates after the 29 February 1900 that Excel believes in. */
const EPOCH = Date.UTC(1899, 11, 30);
const FALSE_LEAP_DAY = 60;
const DAYS_TO_1904 = 1462;
const FIRST_DAY = (Date.parse("0001-01-01") - EPOCH) / DAY;
const END_OF_DAYS = (Date.UTC(10_000, 0, 1) - EPOCH) / DAY;
/** Up to this many characters, a decimal is the shortest text of its double but for zeros. */
const SHORT = 16;

const TWO_DIGITS = Array.from({ length: 60 }, (_, n) => String(n).padStart(2, "0"));

/** Whether the text is a JSON number without an exponent or needless digits. */
function isPlainNumber(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = first;
  while (at < end && isDigit(bytes[at])) at++;
  if (at === first || (bytes[first] === ZERO && at > first + 1)) return false;
  // An integer keeps all its digits, also more than a double has.
  if (at === end) return true;
  if (bytes[at] !== DOT || end - start > SHORT || bytes[end - 1] === ZERO) return false;
  const dot = at++;
  while (at < end && isDigit(bytes[at])) at++;
  return at === end && end > dot + 1;
}

export class NumberReader {
  readonly #daysBefore: number;
  /** The text of recent days, by the last bits of their numbers. */
  readonly #days: { day: number; text: string }[] = new Array(4096);

  constructor(is1904: boolean) {
    this.#daysBefore = is1904 ? DAYS_TO_1904 : 0;
  }

  /** Sets `cell` from the text of a stored number. Text that is no number stays text. */
  read(cell: Cell, source: ByteBuffer, start: number, end: number, format?: NumberFormat): Cell {
    const isNumber = format === undefined || format.kind === "number";
    if (isNumber && isPlainNumber(source.bytes, start, end)) {
      return cell.setSpan("number", source, start, end);
    }
    const text = source.text(start, end).trim();
    const value = /^[+-]?\.?\d[\d.eE+-]*$/.test(text) ? Number(text) : NaN;
    if (!Number.isFinite(value)) return cell.setText("string", text);
    if (format?.kind === "code" && Number.isSafeInteger(value) && value >= 0) {
      return cell.setText("string", padded(value, format.literals));
    }
    if (!isNumber && format.kind !== "code" && this.#readTime(cell, value, format.kind)) {
      return cell;
    }
    // Excel stores 1.1 as 1.1000000000000001.
    return cell.setText(
      "number",
      JSON_NUMBER.test(text) && !/[.eE]/.test(text) ? text : `${value}`,
    );
  }

  /** False if the number is out of the range of dates. What the format hides is kept. */
  #readTime(cell: Cell, serial: number, kind: NumberFormat["kind"]): boolean {
    const total = Math.round(serial * DAY);
    const days = Math.floor(total / DAY);
    const time = total - days * DAY;
    let day = days + this.#daysBefore;
    if (day < FIRST_DAY || day >= END_OF_DAYS) return false;
    const isTimeAlone = kind === "time" ? days <= 0 : kind === "dateTime" && day === 0;
    if (kind === "duration" || isTimeAlone) {
      cell.setText("string", (total < 0 ? "-" : "") + clock(Math.abs(total)));
      return true;
    }
    // Excel shows these as 0 January and 29 February 1900, which are no days.
    if (day === 0 || day === FALSE_LEAP_DAY) return false;
    if (day > 0 && day < FALSE_LEAP_DAY) day++;
    const date = this.#date(day);
    cell.setText("date", kind === "date" && time === 0 ? date : `${date}T${clock(time)}`);
    return true;
  }

  #date(day: number): string {
    const slot = day & this.#days.length - 1;
    if (this.#days[slot]?.day !== day) {
      this.#days[slot] = { day, text: new Date(EPOCH + day * DAY).toISOString().slice(0, 10) };
    }
    return this.#days[slot].text;
  }
}

/** Milliseconds as `hh:mm:ss`, with a fraction if there is one. */
function clock(time: number): string {
  const seconds = Math.floor(time / 1000);
  const hours = Math.floor(seconds / 3600);
  const fraction = time % 1000 === 0 ? "" : `.${String(time % 1000).padStart(3, "0")}`;
  const minutes = TWO_DIGITS[Math.floor(seconds / 60) % 60];
  return `${TWO_DIGITS[hours] ?? hours}:${minutes}:${TWO_DIGITS[seconds % 60]}${fraction}`;
}

/** Digits beyond the zeros of the format go where its first zero is. */
function padded(value: number, literals: readonly string[]): string {
  const digits = String(value).padStart(literals.length, "0");
  const surplus = digits.length - literals.length;
  return literals.map((text, i) => text + digits.slice(i && surplus + i, surplus + i + 1)).join("");
}
