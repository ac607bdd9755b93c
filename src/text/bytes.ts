/**
 * Names for bytes, and tricks that handle four of them at a time in a little-endian word.
 *
 * V8 reads an imported or exported name from memory at each use, but folds a module's own `const`
 * into the code, which makes a tight loop a third faster. So files with hot loops take such names
 * apart at their top, as in `const { QUOTE } = ascii`, and the hottest helpers here use no other.
 */

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const APOSTROPHE = 0x27;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const ZERO = 0x30;
export const NINE = 0x39;
export const COLON = 0x3a;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const LOWER_E = 0x65;
export const LOWER_F = 0x66;
export const LOWER_N = 0x6e;
export const LOWER_T = 0x74;
export const LOWER_U = 0x75;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;
/** Set in a lower-case ASCII letter, and clear in its capital. */
export const LOWER_CASE = 0x20;

/** Spare bytes after the end of every buffer, so that a word may be read or written across it. */
export const PADDING = 16;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function encode(text: string): Uint8Array {
  if (text.length === 1 && text < "\x80") return Uint8Array.of(text.charCodeAt(0));
  return encoder.encode(text);
}

export function encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
  return encoder.encodeInto(text, target);
}

/** Below this many bytes a loop beats the call into the runtime's decoder. */
const SHORT_TEXT = 12;

/** The text of a span of valid UTF-8. */
export function decode(bytes: Uint8Array, start = 0, end: number = bytes.length): string {
  if (end - start < SHORT_TEXT) {
    let text = "";
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  return decoder.decode(bytes.subarray(start, end));
}

export function isDigit(byte: number): boolean {
  return (byte - 0x30) >>> 0 < 10;
}

export function isLetter(byte: number): boolean {
  return ((byte | LOWER_CASE) - 0x61) >>> 0 < 26;
}

export function isWhitespace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

/** Whether a byte of UTF-8 continues a character. */
export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** A word with `byte` in all four places. */
export function fourTimes(byte: number): number {
  return Math.imul(byte, 0x01010101);
}

/**
 * Marks the bytes of `word` that are below those of `bounds` (at most 0x80). Subtracting borrows
 * into the top bit of exactly such a byte. The borrow can mark later bytes too, so only the first
 * mark is exact, and that is the one that {@link firstMarked} reads.
 */
export function marksBelow(word: number, bounds: number): number {
  return (word - bounds | 0) & ~word & 0x80808080;
}

/** Marks the bytes of `word` that equal those of `wanted`: the ones that XOR to below 1. */
export function marksEqual(word: number, wanted: number): number {
  const difference = word ^ wanted;
  return (difference - 0x01010101 | 0) & ~difference & 0x80808080;
}

/** Which byte, 0 to 3, holds the first mark. `marks & -marks` keeps the lowest bit alone. */
export function firstMarked(marks: number): number {
  return (31 - Math.clz32(marks & -marks)) >> 3;
}

/** The first byte from `at` on that is no digit. Adding 0x76 carries into the top bit from 10 on. */
export function endOfDigits(view: DataView, at: number): number {
  for (;; at += 4) {
    const values = view.getInt32(at, true) ^ 0x30303030;
    const marks = (values + 0x76767676 | values) & 0x80808080;
    if (marks !== 0) return at + ((31 - Math.clz32(marks & -marks)) >> 3);
  }
}

/** Like {@link endOfDigits}, given the `word` at `at`. It also copies them, `shift` bytes further. */
export function copyDigits(
  view: DataView,
  at: number,
  word: number,
  out: DataView,
  shift: number,
): number {
  for (;; word = view.getInt32(at = at + 4 | 0, true)) {
    out.setInt32(at + shift | 0, word, true);
    const values = word ^ 0x30303030;
    const marks = (values + 0x76767676 | values) & 0x80808080;
    if (marks !== 0) return at + ((31 - Math.clz32(marks & -marks)) >> 3) | 0;
  }
}

/**
 * Copies a span eight bytes at a time, and returns its end in `to`. It may write 8 bytes of scrap
 * after it. A NaN need not keep its bits, so scrap that spells one goes as integers.
 */
export function copy(from: DataView, start: number, end: number, to: DataView, at: number): number {
  const shift = at - start;
  let next = start;
  do {
    const eight = from.getFloat64(next, true);
    if (eight === eight) to.setFloat64(next + shift, eight, true);
    else {
      to.setInt32(next + shift, from.getInt32(next, true), true);
      to.setInt32(next + shift + 4, from.getInt32(next + 4, true), true);
    }
  } while ((next += 8) < end);
  return end + shift;
}

/** Whether the bytes at `at` are `wanted`. */
export function startsWith(bytes: Uint8Array, at: number, wanted: Uint8Array): boolean {
  for (let i = 0; i < wanted.length; i++) if (bytes[at + i] !== wanted[i]) return false;
  return true;
}

export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
