import * as tokens from "../../json/scan/tokens.ts";
import * as ascii from "../../text/bytes.ts";

const { ALSE, codeUnit, endOfNumber, NULL_WORD, TRUE, UNESCAPED } = tokens;
const {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  copy,
  firstMarked,
  isWhitespace,
  LF,
  LOWER_F,
  LOWER_U,
  NINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} = ascii;

/** The open containers are the bits of one small integer. */
export const MAX_CELL_DEPTH = 29;

/** What comes next in an array or object. */
const VALUE = 0;
const KEY = 1;
const AFTER_KEY = 2;
const AFTER_VALUE = 3;

/** Validates an array or object, and writes it as a cell of compact JSON, in one pass. */
export class JsonCell {
  /** After a `write`: the end of the cell, and the line breaks in the input. */
  end = 0;
  lines = 0;

  /** Returns the end of the value, or -1 if it is cut off, invalid or too deep. */
  write(
    bytes: Uint8Array,
    view: DataView,
    at: number,
    out: DataView,
    start: number,
    delimiter: number,
  ): number {
    let to = start + 1;
    let lines = 0;
    let needsQuotes = false;
    // A bit for each open container, 1 for an object, below a leading 1.
    let open = 1;
    let next = VALUE;
    let mayClose = false;
    do {
      const byte = bytes[at];
      if (byte <= SPACE) {
        if (!isWhitespace(byte)) return -1;
        if (byte === LF) lines++;
        for (at++; view.getInt32(at, true) === 0x20202020;) at += 4;
        continue;
      }
      if (byte === QUOTE) {
        if (next > KEY) return -1;
        out.setUint16(to, 0x2222, true);
        to += 2;
        for (at++;;) {
          const word = view.getInt32(at, true);
          out.setInt32(to, word, true);
          const marks = ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101) &
            ~word & 0x80808080;
          const plain = marks === 0 ? 4 : firstMarked(marks);
          at += plain;
          to += plain;
          if (marks === 0) continue;
          if (bytes[at] === QUOTE) break;
          const letter = bytes[at + 1];
          if (
            bytes[at] !== BACKSLASH ||
            (UNESCAPED[letter] === 0 && (letter !== LOWER_U || codeUnit(bytes, at + 2) < 0))
          ) return -1;
          out.setInt32(to, BACKSLASH | letter << 8 | QUOTE << 16, true);
          to += letter === QUOTE ? 3 : 2;
          at += 2;
        }
        out.setUint16(to, 0x2222, true);
        to += 2;
        at++;
        needsQuotes = true;
        next = next === KEY ? AFTER_KEY : AFTER_VALUE;
        mayClose = next === AFTER_VALUE;
        continue;
      }
      if (byte === COMMA || byte === COLON) {
        if (next !== (byte === COMMA ? AFTER_VALUE : AFTER_KEY)) return -1;
        next = byte === COMMA && (open & 1) === 1 ? KEY : VALUE;
        mayClose = false;
      } else if (byte === CLOSE_BRACKET || byte === CLOSE_BRACE) {
        if (!mayClose || (open & 1) !== (byte === CLOSE_BRACE ? 1 : 0)) return -1;
        open >>= 1;
        next = AFTER_VALUE;
      } else if (next !== VALUE) return -1;
      else if (byte === OPEN_BRACKET || byte === OPEN_BRACE) {
        if (open >> MAX_CELL_DEPTH !== 0) return -1;
        open = open << 1 | (byte === OPEN_BRACE ? 1 : 0);
        next = byte === OPEN_BRACE ? KEY : VALUE;
        mayClose = true;
      } else {
        const end = byte <= NINE ? endOfNumber(bytes, at) : endOfLiteral(view, at);
        if (end < 0) return -1;
        to = copy(view, at, end, out, to);
        at = end;
        next = AFTER_VALUE;
        mayClose = true;
        continue;
      }
      needsQuotes ||= byte === delimiter;
      out.setUint8(to++, byte);
      at++;
    } while (open > 1);

    if (needsQuotes) {
      out.setUint8(start, QUOTE);
      out.setUint8(to++, QUOTE);
    } else to = copy(out, start + 1, to, out, start);
    this.end = to;
    this.lines = lines;
    return at;
  }
}

/** The end of `true`, `false` or `null`, or -1. */
export function endOfLiteral(view: DataView, at: number): number {
  const word = view.getInt32(at, true);
  if (word === TRUE || word === NULL_WORD) return at + 4;
  return (word & 0xff) === LOWER_F && view.getInt32(at + 1, true) === ALSE ? at + 5 : -1;
}
