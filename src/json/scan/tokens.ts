/**
 * Finds the ends of JSON tokens. Where a token is malformed or cut off, a function returns `~index`
 * of the byte at fault, which is negative.
 */
import * as ascii from "../../text/bytes.ts";

const {
  BACKSLASH,
  DOT,
  firstMarked,
  isDigit,
  isWhitespace,
  LOWER_CASE,
  LOWER_E,
  LOWER_U,
  MINUS,
  PLUS,
  QUOTE,
  ZERO,
} = ascii;

/** Literals as little-endian words. `false` is its first letter and then `ALSE`. */
export const TRUE = 0x65757274;
export const ALSE = 0x65736c61;
export const NULL_WORD = 0x6c6c756e;

/** What each one-letter escape stands for, by the letter. */
export const UNESCAPED: Uint8Array = /* @__PURE__ */ (() => {
  const table = new Uint8Array(256);
  for (const [letter, meaning] of ['""', "\\\\", "//", "b\b", "f\f", "n\n", "r\r", "t\t"]) {
    table[letter.charCodeAt(0)] = meaning.charCodeAt(0);
  }
  return table;
})();

/** The value of a hex digit, or -1. */
export function hexValue(byte: number): number {
  if (isDigit(byte)) return byte - ZERO;
  const letter = (byte | LOWER_CASE) - 0x61;
  return letter >>> 0 < 6 ? letter + 10 : -1;
}

/**
 * The first quote, backslash or control character from `at` on. XOR with 2 moves the quote (0x22)
 * down next to the controls, so that one subtraction finds them all (see `marksBelow`).
 */
export function endOfPlainText(view: DataView, at: number): number {
  for (;; at += 4) {
    const word = view.getInt32(at, true);
    const marks = ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101) &
      ~word & 0x80808080;
    if (marks !== 0) return at + firstMarked(marks);
  }
}

/** The closing quote of the string that `at` is in. A bad escape is at fault from its backslash. */
export function endOfString(bytes: Uint8Array, view: DataView, at: number): number {
  for (;;) {
    at = endOfPlainText(view, at);
    if (bytes[at] === QUOTE) return at;
    if (bytes[at] !== BACKSLASH) return ~at;
    if (UNESCAPED[bytes[at + 1]] !== 0) at += 2;
    else if (bytes[at + 1] === LOWER_U && codeUnit(bytes, at + 2) >= 0) at += 6;
    else return ~at;
  }
}

/** The value of four hex digits, or a negative number. */
export function codeUnit(bytes: Uint8Array, at: number): number {
  return hexValue(bytes[at]) << 12 | hexValue(bytes[at + 1]) << 8 |
    hexValue(bytes[at + 2]) << 4 | hexValue(bytes[at + 3]);
}

export function endOfDigits(bytes: Uint8Array, at: number): number {
  while (isDigit(bytes[at])) at++;
  return at;
}

/** The end of the number that starts at `at`. */
export function endOfNumber(bytes: Uint8Array, at: number): number {
  let byte = bytes[at];
  if (byte === MINUS) byte = bytes[++at];
  if (!isDigit(byte)) return ~at;
  if (byte === ZERO) {
    if (isDigit(byte = bytes[++at])) return ~at;
  } else while (isDigit(byte = bytes[++at]));
  if (byte === DOT) {
    if (!isDigit(bytes[++at])) return ~at;
    while (isDigit(byte = bytes[++at]));
  }
  if ((byte | LOWER_CASE) !== LOWER_E) return at;
  byte = bytes[++at];
  if (byte === PLUS || byte === MINUS) byte = bytes[++at];
  return isDigit(byte) ? endOfDigits(bytes, at) : ~at;
}

export function endOfWhitespace(bytes: Uint8Array, at: number): number {
  while (isWhitespace(bytes[at])) at++;
  return at;
}
