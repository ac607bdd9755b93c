/** The text of JSON strings, in both directions. Spans leave out the quotes, and are valid. */
import type { ByteBuffer } from "../text/buffer.ts";
import * as ascii from "../text/bytes.ts";
import * as tokens from "./tokens.ts";

const { BACKSLASH, firstMarked, LOWER_U, marksEqual, QUOTE, SPACE } = ascii;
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

const ESCAPES: string[] = /* @__PURE__ */ Array.from(
  { length: SPACE },
  (_, code) => JSON.stringify(String.fromCharCode(code)).slice(1, -1),
);

/** Writes UTF-8 text as a JSON string, quotes included, just as `JSON.stringify` would. */
export function writeString(bytes: Uint8Array, start: number, end: number, out: ByteBuffer): void {
  out.reserve(2 * (end - start) + 2);
  let target = out.bytes;
  let to = out.length;
  target[to++] = QUOTE;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte >= SPACE) {
      if (byte === QUOTE || byte === BACKSLASH) target[to++] = BACKSLASH;
      target[to++] = byte;
      continue;
    }
    const escape = ESCAPES[byte];
    if (escape.length > 2) {
      out.length = to;
      out.reserve(2 * (end - at) + escape.length);
      target = out.bytes;
    }
    for (let i = 0; i < escape.length; i++) target[to++] = escape.charCodeAt(i);
  }
  target[to++] = QUOTE;
  out.length = to;
}
