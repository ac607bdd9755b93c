/** The writer's fast path: cells that are written in one pass over their bytes. */
import * as taped from "../../json/scan/tape.ts";
import type { Tape } from "../../json/scan/tape.ts";
import * as tokens from "../../json/scan/tokens.ts";
import type { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import * as cellTypes from "../cell_type.ts";
import { FULL_WIDTH, TRIGGERS } from "../formula_guard.ts";
import type { WriteSettings } from "./options.ts";

const { BOOLEAN, DATE, END, ESCAPED, JSON_TEXT, KIND_MASK, NULL, NUMBER, START, STRING, TAG } =
  taped;
const { UNESCAPED } = tokens;
const {
  BACKSLASH,
  copy,
  CR,
  encode,
  firstMarked,
  fourTimes,
  LF,
  marksEqual,
  PADDING,
  QUOTE,
  SPACE,
} = ascii;
const { classify, CODE, TEXT } = cellTypes;

/** What the first byte of a string says: that it is ordinary, may be another type, or needs care. */
export const ORDINARY = 0;
const MAYBE_TYPED = 1;
export const SUSPECT = 2;
export const BY_FIRST_BYTE: Uint8Array = /* @__PURE__ */ (() => {
  const table = new Uint8Array(256).fill(SUSPECT, 0, SPACE + 1);
  for (const byte of encode("0123456789tTfF[{")) table[byte] = MAYBE_TYPED;
  for (const byte of [...encode(`${TRIGGERS}'\\`), FULL_WIDTH]) table[byte] = SUSPECT;
  return table;
})();

/** Returned for an index if a cell is not plain after all. */
const NOT_PLAIN = -1;

/** Takes shortcuts through `CellWriter`, where the settings allow them. */
export class PlainCells {
  /** A bit for each kind of entry that may be plain. */
  #kinds = 0;
  readonly #delimiter: number;

  constructor({ delimiter, quote, eol, escape, quoting, nullText, ...more }: WriteSettings) {
    this.#delimiter = delimiter.charCodeAt(0);
    if (!/^[\t -~]$/.test(delimiter) || quoting === "all") return;
    const isBare = !/[\w.+-]/.test(delimiter + quote[0] + eol[0] + escape[0]);
    const isBlank = nullText === "" && !more.exact;
    const isUsual = quote === '"' && escape === quote && eol[0] < " " && quoting === "needed";
    if (isBare) this.#kinds |= 1 << BOOLEAN | (more.decimal === "." ? 1 << NUMBER : 0);
    if (isBlank && !more.quoteEmpty) this.#kinds |= 1 << NULL;
    if (isUsual) this.#kinds |= 1 << JSON_TEXT | (isBlank ? 1 << STRING | 1 << DATE : 0);
    if (isUsual && isBlank && !more.trim && /^[\r\n]/.test(eol)) this.#kinds |= 1 << ESCAPED;
  }

  /** Whether every kind of entry may be plain. */
  get takesAll(): boolean {
    return [BOOLEAN, NUMBER, NULL, STRING, ESCAPED].every((kind) => this.#kinds >> kind & 1);
  }

  /** For when more than the delimiter is a reason to quote. */
  disableStringFastPath(): void {
    this.#kinds &= ~(1 << STRING | 1 << DATE | 1 << ESCAPED | 1 << JSON_TEXT);
  }

  /**
   * Writes cells from `column` on, each with a delimiter after it, and returns the first column that
   * is not plain or does not fit. `out` has to have room for the delimiters.
   */
  write(tape: Tape, cells: Int32Array, column: number, out: ByteBuffer): number {
    const { entries, source: { bytes, view } } = tape;
    const { view: target } = out;
    const kinds = this.#kinds;
    const delimiter = this.#delimiter;
    const count = cells.length;
    const room = out.bytes.length - PADDING - count;
    let to = out.length;
    const isBlank = (kinds >> NULL & 1) === 1;
    for (; column < count; column++) {
      const entry = cells[column];
      if (entry < 0) {
        if (!isBlank) break;
        // Sparse tables have long runs of these.
        const isRun = column + 3 < count &&
          (cells[column + 1] & cells[column + 2] & cells[column + 3]) < 0;
        target.setInt32(to, fourTimes(delimiter), true);
        to += isRun ? 4 : 1;
        if (isRun) column += 3;
        continue;
      }
      const kind = entries[entry + TAG] & KIND_MASK;
      if ((kinds >> kind & 1) === 0) break;
      if (kind !== NULL) {
        const start = entries[entry + START];
        const end = entries[entry + END];
        if (to + 2 * (end - start) + 2 > room) break;
        if (kind <= NUMBER) to = copy(view, start, end, target, to);
        else if (kind === JSON_TEXT) to = writeJson(bytes, start, end, delimiter, out.bytes, to);
        else {
          const hint = BY_FIRST_BYTE[bytes[start]];
          if (hint === SUSPECT || start === end || bytes[end - 1] <= SPACE) break;
          const type = hint === ORDINARY ? TEXT : classify(bytes, start, end);
          const isTyped = type !== TEXT && type !== CODE;
          const after = kind !== ESCAPED
            ? writeString(view, start, end, delimiter, isTyped, target, to)
            : writeEscaped(view, start, end, delimiter, isTyped, target, to);
          if (after === NOT_PLAIN) break;
          to = after;
        }
      }
      target.setUint8(to++, delimiter);
    }
    out.length = to;
    return column;
  }
}

/**
 * Copies text that holds no quote or control character, in quotes if it holds the delimiter or
 * `isTyped`. The loop only gathers marks, and so has no branch that depends on the text.
 */
function writeString(
  from: DataView,
  start: number,
  end: number,
  delimiter: number,
  isTyped: boolean,
  to: DataView,
  at: number,
): number {
  const delimiters = fourTimes(delimiter);
  const shift = at - start;
  let odd = 0;
  let cut = 0;
  for (let next = start; next < end; next += 4) {
    const word = from.getInt32(next, true);
    to.setInt32(next + shift, word, true);
    // All ones, but for the bytes past the end. `beyond >> 31` is 0 unless there are any.
    const beyond = end - next - 4;
    const inside = -1 >>> (-8 * beyond & beyond >> 31);
    // XOR with 2 moves the quote down next to the control characters.
    odd |= (word ^ 0x02020202) - 0x21212121 & ~word & inside;
    cut |= marksEqual(word, delimiters) & inside;
  }
  if ((odd & 0x80808080) !== 0) return NOT_PLAIN;
  if (cut === 0 && !isTyped) return end + shift;
  to.setUint8(at, QUOTE);
  const last = copy(from, start, end, to, at + 1);
  to.setUint8(last, QUOTE);
  return last + 1;
}

/** Like {@link writeString} for the text of a JSON string, unless it holds a `\u` escape. */
export function writeEscaped(
  from: DataView,
  start: number,
  end: number,
  delimiter: number,
  isTyped: boolean,
  to: DataView,
  at: number,
): number {
  const delimiters = fourTimes(delimiter);
  let last = at + 1;
  let needsQuotes = isTyped;
  for (let next = start;;) {
    const word = from.getInt32(next, true);
    to.setInt32(last, word, true);
    const marks = marksEqual(word, 0x5c5c5c5c) | marksEqual(word, delimiters);
    const plain = marks === 0 ? 4 : firstMarked(marks);
    if (next + plain >= end) {
      last += end - next;
      break;
    }
    next += plain;
    last += plain;
    if (marks === 0) continue;
    let byte = from.getUint8(next++);
    if (byte === BACKSLASH && (byte = UNESCAPED[from.getUint8(next++)]) === 0) return NOT_PLAIN;
    to.setUint8(last++, byte);
    if (byte === QUOTE) to.setUint8(last++, QUOTE);
    needsQuotes ||= byte === QUOTE || byte === delimiter || byte === LF || byte === CR;
  }
  if (!needsQuotes && to.getUint8(last - 1) > SPACE) return copy(to, at + 1, last, to, at);
  to.setUint8(at, QUOTE);
  to.setUint8(last, QUOTE);
  return last + 1;
}

/** Copies an array or object without its spaces, in quotes unless it needs none. */
function writeJson(
  from: Uint8Array,
  start: number,
  end: number,
  delimiter: number,
  to: Uint8Array,
  at: number,
): number {
  let last = at + 1;
  let needsQuotes = false;
  for (let next = start; next < end; next++) {
    let byte = from[next];
    if (byte <= SPACE) continue;
    if (byte === delimiter) needsQuotes = true;
    else if (byte === QUOTE) {
      needsQuotes = true;
      to[last++] = QUOTE;
      do {
        to[last++] = byte;
        if (byte === BACKSLASH && (to[last++] = from[++next]) === QUOTE) to[last++] = QUOTE;
      } while ((byte = from[++next]) !== QUOTE);
      to[last++] = QUOTE;
    }
    to[last++] = byte;
  }
  if (needsQuotes) {
    to[at] = to[last] = QUOTE;
    return last + 1;
  }
  for (let i = at + 1; i < last; i++) to[i - 1] = to[i];
  return last - 1;
}
