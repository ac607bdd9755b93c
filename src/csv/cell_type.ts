/** What the text of a cell looks like. The reader types by it, and the writer quotes by it. */
import * as ascii from "../text/bytes.ts";
import * as scanned from "./cells.ts";

const {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  decode,
  DOT,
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
const { NON_DIGIT } = scanned;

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
export const SAFE_DIGITS = 15;
const MAX_PLAIN = 32;
const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: SAFE_DIGITS + 1 }, (_, i) => +`1e${i}`);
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

/** The shortcut for `-12.5`: a short number without an exponent. `flags` are the scanner's. */
export function isPlainNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  flags: number,
): boolean {
  if (end - start > MAX_PLAIN || flags > NON_DIGIT) return false;
  const digits = bytes[start] === MINUS ? start + 1 : start;
  const dot = flags === 0 ? end : skipDigits(bytes, digits, end);
  if (dot === digits || dot - digits > SAFE_DIGITS) return false;
  if (bytes[digits] === ZERO && dot - digits > 1) return false;
  return dot === end ||
    (bytes[dot] === DOT && dot + 1 < end && skipDigits(bytes, dot + 1, end) === end);
}

/**
 * The value of such a number, if it has at most 15 digits, and otherwise NaN. Its digits and the
 * power of ten are then both exact as doubles, so that one division rounds correctly.
 */
export function plainNumberValue(bytes: Uint8Array, start: number, end: number): number {
  const digits = bytes[start] === MINUS ? start + 1 : start;
  let dot = -1;
  let value = 0;
  for (let at = digits; at < end; at++) {
    const byte = bytes[at];
    if (isDigit(byte)) value = value * 10 + (byte - ZERO);
    else if (byte === DOT && dot < 0) dot = at;
    else return NaN;
  }
  const whole = (dot < 0 ? end : dot) - digits;
  if (whole === 0 || dot === end - 1 || (whole > 1 && bytes[digits] === ZERO)) return NaN;
  if (end - digits > (dot < 0 ? SAFE_DIGITS : SAFE_DIGITS + 1)) return NaN;
  if (dot >= 0) value /= POWERS_OF_TEN[end - dot - 1];
  return digits > start ? -value : value;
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
