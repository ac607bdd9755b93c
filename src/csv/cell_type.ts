/** What the text of a cell looks like. The reader types by it, and the writer quotes by it. */
import * as ascii from "../text/bytes.ts";

const {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  decode,
  DOT,
  endOfDigits,
  isDigit,
  LOWER_CASE,
  LOWER_E,
  LOWER_F,
  LOWER_T,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  ZERO,
} = ascii;

export const TEXT = 0;
export const INTEGER = 1;
/** `1.5`, `1.5e3` or `1e-7`. */
export const DECIMAL = 2;
/** `1,5`. */
export const COMMA_DECIMAL = 3;
export const BOOLEAN_WORD = 4;
/** Starts and ends like a JSON array or object. */
export const BRACKETED = 5;
/** Digits that a number would damage: `007`, `+1`, `12e3`, `9007199254740993`. */
export const CODE = 6;

/** Integers of up to this many digits are all below 2^53. */
const SAFE_DIGITS = 15;
const MAX_PLAIN = 32;
const TWO_TO_53 = "9007199254740992";

export function classify(bytes: Uint8Array, start: number, end: number): number {
  if (start === end) return TEXT;
  const first = bytes[start];
  if (isDigit(first) || first === MINUS || first === PLUS) return classifyNumber(bytes, start, end);
  if (first === OPEN_BRACKET) return bytes[end - 1] === CLOSE_BRACKET ? BRACKETED : TEXT;
  if (first === OPEN_BRACE) return bytes[end - 1] === CLOSE_BRACE ? BRACKETED : TEXT;
  const letter = first | LOWER_CASE;
  if (end - start !== (letter === LOWER_T ? 4 : letter === LOWER_F ? 5 : 0)) return TEXT;
  if ((bytes[end - 1] | LOWER_CASE) !== LOWER_E) return TEXT;
  return /^(true|True|TRUE|false|False|FALSE)$/.test(decode(bytes, start, end))
    ? BOOLEAN_WORD
    : TEXT;
}

/** The shortcut for `-12.5`: a short number without an exponent, in a window. */
export function isPlainNumber(view: DataView, start: number, end: number): boolean {
  const digits = view.getUint8(start) === MINUS ? start + 1 : start;
  const dot = endOfDigits(view, digits);
  if (dot === digits || dot - digits > SAFE_DIGITS) return false;
  if (view.getUint8(digits) === ZERO && dot - digits > 1) return false;
  return dot === end || (view.getUint8(dot) === DOT && dot + 1 < end &&
    endOfDigits(view, dot + 1) === end && end - start <= MAX_PLAIN);
}

function classifyNumber(bytes: Uint8Array, start: number, end: number): number {
  const digits = isDigit(bytes[start]) ? start : start + 1;
  let at = skipDigits(bytes, digits, end);
  if (at === digits) return TEXT;
  const isCode = bytes[start] === PLUS || (bytes[digits] === ZERO && at - digits > 1);
  if (at === end) return isCode || !isSafe(bytes, digits, end) ? CODE : INTEGER;
  const mark = bytes[at];
  const hasFraction = mark === DOT || mark === COMMA;
  if (hasFraction && at + 1 === (at = skipDigits(bytes, at + 1, end))) return TEXT;
  const type = isCode ? CODE : mark === COMMA ? COMMA_DECIMAL : DECIMAL;
  if (at === end) return end - start > 300 ? CODE : type;
  if ((bytes[at] | LOWER_CASE) !== LOWER_E) return TEXT;
  const isSigned = bytes[at + 1] === PLUS || bytes[at + 1] === MINUS;
  const exponent = at + (isSigned ? 2 : 1);
  if (exponent >= end || skipDigits(bytes, exponent, end) < end) return TEXT;
  if (!hasFraction && !isSigned) return CODE;
  const isInRange = end - start < 100 && end - exponent < 3 ||
    Number.isFinite(Number(decode(bytes, start, end).replace(",", ".")));
  return isInRange ? type : CODE;
}

function skipDigits(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && isDigit(bytes[at])) at++;
  return at;
}

function isSafe(bytes: Uint8Array, start: number, end: number): boolean {
  const length = end - start;
  return length <= SAFE_DIGITS ||
    (length === TWO_TO_53.length && decode(bytes, start, end) <= TWO_TO_53);
}
