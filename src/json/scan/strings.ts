/** The text of JSON strings, in both directions. Spans leave out the quotes, and are valid. */
import type { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import * as tokens from "./tokens.ts";

const { BACKSLASH, firstMarked, LOWER_U, marksBelow, marksEqual, QUOTE } = ascii;
const { codeUnit, UNESCAPED } = tokens;

export function readString(source: ByteBuffer, start: number, end: number): string {
  const text = source.text(start, end);
  return text.includes("\\") ? JSON.parse(`"${text}"`) : text;
}

/** Writes the text of a string as UTF-8. False if half a surrogate pair had to become U+FFFD. */
export function unescape(source: ByteBuffer, start: number, end: number, out: ByteBuffer): boolean {
  out.reserve(end - start);
  const { bytes, view } = source;
  const { bytes: target, view: targetView } = out;
  let to = out.length;
  let whole = true;
  for (let at = start; at < end;) {
    const word = view.getInt32(at, true);
    targetView.setInt32(to, word, true);
    const marks = marksEqual(word, 0x5c5c5c5c);
    const plain = Math.min(marks === 0 ? 4 : firstMarked(marks), end - at);
    at += plain;
    to += plain;
    if (marks === 0 || at === end) continue;
    if (bytes[at + 1] !== LOWER_U) {
      target[to++] = UNESCAPED[bytes[at + 1]];
      at += 2;
      continue;
    }
    let code = codeUnit(bytes, at + 2);
    at += 6;
    if (code >= 0xd800 && code <= 0xdfff) {
      const escaped = at < end && bytes[at] === BACKSLASH && bytes[at + 1] === LOWER_U;
      const low = escaped ? codeUnit(bytes, at + 2) - 0xdc00 : -1;
      if (code < 0xdc00 && low >= 0 && low < 0x400) {
        code = 0x10000 + ((code - 0xd800) << 10) + low;
        at += 6;
      } else {
        code = 0xfffd;
        whole = false;
      }
    }
    to = writeCodePoint(code, target, to);
  }
  out.length = to;
  return whole;
}

function writeCodePoint(code: number, target: Uint8Array, at: number): number {
  const more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  target[at++] = more === 0 ? code : (0xff80 >> more) | (code >> 6 * more);
  for (let shift = 6 * more - 6; shift >= 0; shift -= 6) {
    target[at++] = 0x80 | (code >> shift & 0x3f);
  }
  return at;
}

/** For each byte that has a one-letter escape, the letter. */
const LETTERS: Uint8Array = /* @__PURE__ */ Uint8Array.from(
  { length: BACKSLASH + 1 },
  (_, byte) => byte === 0 ? 0 : Math.max(UNESCAPED.indexOf(byte), 0),
);

/**
 * Writes UTF-8 text as a JSON string, quotes included, just as `JSON.stringify` would. With
 * `hasDoubledQuotes`, two quotes stand for one, as they do in CSV.
 */
export function writeString(
  { view }: ByteBuffer,
  start: number,
  end: number,
  out: ByteBuffer,
  hasDoubledQuotes = false,
): void {
  out.reserve(2 * (end - start) + 2);
  let target = out.view;
  let to = out.length;
  target.setUint8(to++, QUOTE);
  for (let at = start;;) {
    const word = view.getInt32(at, true);
    target.setInt32(to, word, true);
    const marks = marksBelow(word ^ 0x02020202, 0x21212121) | marksEqual(word, 0x5c5c5c5c);
    const plain = marks === 0 ? 4 : firstMarked(marks);
    if (at + plain >= end) {
      to += end - at;
      break;
    }
    at += plain;
    to += plain;
    if (marks === 0) continue;
    const byte = view.getUint8(at);
    at += hasDoubledQuotes && byte === QUOTE ? 2 : 1;
    if (LETTERS[byte] !== 0) {
      target.setUint16(to, BACKSLASH | LETTERS[byte] << 8, true);
      to += 2;
    } else {
      out.length = to;
      out.writeText(`\\u${byte.toString(16).padStart(4, "0")}`);
      out.reserve(2 * (end - at) + 1);
      ({ view: target, length: to } = out);
    }
  }
  target.setUint8(to++, QUOTE);
  out.length = to;
}
