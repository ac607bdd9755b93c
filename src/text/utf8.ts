import { isContinuation } from "./bytes.ts";

/** The index of the first byte from `start` on that is not ASCII, or `end`. */
export function endOfAscii(view: DataView, start: number, end: number): number {
  let at = start;
  for (; at + 32 <= end; at += 32) {
    const any = view.getInt32(at, true) | view.getInt32(at + 4, true) |
      view.getInt32(at + 8, true) | view.getInt32(at + 12, true) |
      view.getInt32(at + 16, true) | view.getInt32(at + 20, true) |
      view.getInt32(at + 24, true) | view.getInt32(at + 28, true);
    if ((any & 0x80808080) !== 0) break;
  }
  while (at + 4 <= end && (view.getInt32(at, true) & 0x80808080) === 0) at += 4;
  while (at < end && view.getInt8(at) >= 0) at++;
  return at;
}

/**
 * The length of the character that starts with a byte above 0x7f at `at`: 0 if it is malformed
 * (Unicode table 3-7), and past `end` if it is sound as far as it goes.
 */
export function characterLength(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (at + 1 === end) return length;
  const second = bytes[at + 1];
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0;
  if (length > 2 && at + 2 < end && !isContinuation(bytes[at + 2])) return 0;
  if (length > 3 && at + 3 < end && !isContinuation(bytes[at + 3])) return 0;
  return length;
}

/** The end of the whole, well-formed characters from `start` on. */
export function endOfUtf8(bytes: Uint8Array, view: DataView, start: number, end: number): number {
  let at = start;
  while (at < end) {
    if (bytes[at] < 0x80) {
      at++;
      while (at + 4 <= end && (view.getInt32(at, true) & 0x80808080) === 0) at += 4;
      continue;
    }
    const length = characterLength(bytes, at, end);
    if (length === 0 || at + length > end) break;
    at += length;
  }
  return at;
}

/** Half of a surrogate pair, alone. UTF-8 cannot hold it. */
export const LONE_SURROGATE = /\p{Surrogate}/u;
