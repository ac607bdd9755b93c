/**
 * Steps over XML as spreadsheet programs write it, in bytes that end in zeros. Each function returns
 * where it stopped, or -1 at anything else, which the XML parser then has to read.
 */
import * as ascii from "../../text/bytes.ts";
import type { ByteBuffer } from "../../text/buffer.ts";

const { CR, QUOTE, SPACE } = ascii;

export const LESS = 0x3c;
export const SLASH = 0x2f;
export const GREATER = 0x3e;
export const EQUALS = 0x3d;
const AMPERSAND = 0x26;
const UNDERSCORE = 0x5f;
const LOWER_X = 0x78;

/** Four characters as one little-endian word. */
export function word(text: string): number {
  return new DataView(ascii.encode(text).buffer).getInt32(0, true);
}

const T_PRESERVE = ascii.encode('<t xml:space="preserve">');
const T_OPEN = word("<t>\0");
const T_CLOSE = word("</t>");
/** Keeps the first three characters of a word. */
export const THREE = 0xffffff;

/** 1 for the bytes that end plain text, or may. */
const STOPS = new Uint8Array(256);
for (const byte of [0, LESS, AMPERSAND, CR, UNDERSCORE]) STOPS[byte] = 1;

/** 1 for the bytes of a name. */
const IN_NAME = Uint8Array.from(
  { length: 256 },
  (_, byte) => +/[\w:.-]/.test(String.fromCharCode(byte)),
);

export function skipSpace(bytes: Uint8Array, at: number): number {
  while (ascii.isWhitespace(bytes[at])) at++;
  return at;
}

/** Steps over `name="value"`. */
export function skipAttribute(bytes: Uint8Array, at: number): number {
  while (IN_NAME[bytes[at]] === 1) at++;
  if (bytes[at] !== EQUALS || bytes[at + 1] !== QUOTE) return -1;
  for (at += 2; bytes[at] !== QUOTE; at++) if (bytes[at] === 0) return -1;
  return at + 1;
}

/** Steps over attributes, to the `>` or `/>` of their tag. */
export function skipAttributes(bytes: Uint8Array, at: number): number {
  while (bytes[at] === SPACE) {
    at++;
    if (IN_NAME[bytes[at]] === 1) at = skipAttribute(bytes, at);
  }
  return at;
}

/** Finds text in the bytes, and notes where it lies. */
export class PlainText {
  start = 0;
  end = 0;
  /** Whether it has an entity, a carriage return or what may be `_xHHHH_`. */
  hasEscapes = false;

  /** Steps over text, to the next tag. */
  find(bytes: Uint8Array, at: number): number {
    this.start = at;
    this.hasEscapes = false;
    for (;; at++) {
      while (STOPS[bytes[at]] === 0) at++;
      const byte = bytes[at];
      if (byte === LESS) return this.end = at;
      if (byte === 0) return -1;
      if (byte !== UNDERSCORE || bytes[at + 1] === LOWER_X) this.hasEscapes = true;
    }
  }

  /** Steps over `<t>text</t>`. */
  findInElement({ bytes, view }: ByteBuffer, at: number): number {
    if ((view.getInt32(at, true) & THREE) === T_OPEN) at += 3;
    else if (ascii.startsWith(bytes, at, T_PRESERVE)) at += T_PRESERVE.length;
    else return -1;
    at = this.find(bytes, at);
    return at >= 0 && view.getInt32(at, true) === T_CLOSE ? at + 4 : -1;
  }
}
