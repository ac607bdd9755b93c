/** Numbers to and from their usual text, without a string in between. */
import type { ByteBuffer } from "./buffer.ts";
import * as ascii from "./bytes.ts";

const { DOT, isDigit, MINUS, ZERO } = ascii;

/** A double tells apart all decimals of up to this many digits. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: EXACT_DIGITS + 1 }, (_, i) => +`1e${i}`);
/** `String` writes an exponent for anything below a millionth. */
const PLACES = 6;
const MILLION = 1e6;

/**
 * The value of text such as `-12.5`, if it has at most 15 digits, and otherwise NaN. Its digits and
 * the power of ten are then both exact as doubles, so that one division rounds correctly.
 */
export function readDecimal(bytes: Uint8Array, start: number, end: number): number {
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
  if (end - digits > (dot < 0 ? EXACT_DIGITS : EXACT_DIGITS + 1)) return NaN;
  if (dot >= 0) value /= POWERS_OF_TEN[end - dot - 1];
  return digits > start ? -value : value;
}

/**
 * Writes a number as `String` does. If one of up to 15 digits is this very double, then no other is,
 * and so it is the shortest text.
 */
export function writeDecimal(value: number, out: ByteBuffer): void {
  const size = Math.abs(value);
  const millionths = Math.round(size * MILLION);
  if (!(size < 1e9) || millionths / MILLION !== size) return void out.writeText(String(value));
  out.reserve(EXACT_DIGITS + 2);
  const { bytes } = out;
  const whole = size | 0;
  let at = out.length;
  if (value < 0) bytes[at++] = MINUS;
  let count = 1;
  for (let power = 10; count < 9 && power <= whole; power *= 10) count++;
  at = writeDigits(whole, count, bytes, at);
  if (whole !== size) {
    bytes[at] = DOT;
    at = writeDigits(millionths - whole * MILLION | 0, PLACES, bytes, at + 1);
    while (bytes[at - 1] === ZERO) at--;
  }
  out.length = at;
}

function writeDigits(value: number, count: number, bytes: Uint8Array, start: number): number {
  for (let at = start + count; at > start;) {
    const tenth = value / 10 | 0;
    bytes[--at] = ZERO + value - tenth * 10;
    value = tenth;
  }
  return start + count;
}
