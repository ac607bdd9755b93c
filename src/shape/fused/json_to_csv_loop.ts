import * as cellTypes from "../../csv/cell_type.ts";
import * as plain from "../../csv/write/plain_cells.ts";
import type { DirectOutput } from "../../csv/write/writer.ts";
import * as tokens from "../../json/scan/tokens.ts";
import { type ByteBuffer, PIECE_SIZE } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import type { Warnings } from "../../text/warnings.ts";
import * as jsonCell from "./json_cell.ts";
import { OddStrings } from "./odd_strings.ts";
import * as graph from "./record_graph.ts";
import type { Edge, Place } from "./record_graph.ts";
import { WaitingCells } from "./waiting_cells.ts";

const { classify, CODE, TEXT } = cellTypes;
const { BY_FIRST_BYTE, ORDINARY, SUSPECT } = plain;
const { endOfNumber, endOfPlainText, NULL_WORD } = tokens;
const {
  COMMA,
  copy,
  copyDigits,
  DOT,
  encode,
  firstMarked,
  fourTimes,
  isWhitespace,
  LF,
  LOWER_CASE,
  LOWER_E,
  LOWER_F,
  LOWER_N,
  LOWER_T,
  MINUS,
  NINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  ZERO,
} = ascii;
const { endOfLiteral, JsonCell } = jsonCell;
const { END_OF_RECORD, TAKES_ARRAY, TAKES_EMPTY, TAKES_NULL, TAKES_OBJECT, TAKES_SCALAR } = graph;

/** Which edges can take a value, by its first byte. */
const TAKEN_BY: Uint8Array = /* @__PURE__ */ (() => {
  const table = new Uint8Array(256).fill(TAKES_SCALAR, ZERO, NINE + 1);
  table[QUOTE] =
    table[MINUS] =
    table[LOWER_T] =
    table[LOWER_F] =
      TAKES_SCALAR;
  table[LOWER_N] = TAKES_NULL;
  table[OPEN_BRACKET] = TAKES_ARRAY;
  table[OPEN_BRACE] = TAKES_OBJECT;
  return table;
})();

const EMPTY_OBJECT = 0x7d7b;
/** Returned for an index if the record is one for the general engine. */
const MISS = -1;

/**
 * The fused loop from JSON to CSV. It follows the graph of the records, and validates and copies
 * each value in one go, with no tape between. It has no effect but on the bytes after the output's
 * end, so at anything odd it simply leaves the whole record to the general engine.
 */
export class JsonToCsvLoop {
  /** After a `run`: how many records it wrote, where the last ended, and their line breaks. */
  count = 0;
  at = 0;
  lines = 0;
  /** How many gaps it has tried in vain, until the caller clears that. */
  detours = 0;
  readonly #output: DirectOutput;
  readonly #width: number = 0;
  readonly #delimiter: number = 0;
  readonly #eol: Uint8Array;
  readonly #json = new JsonCell();
  readonly #odd: OddStrings;
  readonly #waiting: WaitingCells;
  /** Results of `#writeRecord` and `#finishString`. */
  #to = 0;
  #lines = 0;

  constructor(output: DirectOutput, width: number, warnings: Warnings) {
    this.#output = output;
    this.#width = width;
    this.#delimiter = output.settings.delimiter.charCodeAt(0);
    this.#eol = encode(output.settings.eol);
    this.#odd = new OddStrings(output, warnings);
    this.#waiting = new WaitingCells(width, this.#delimiter);
  }

  /** Writes the records after `at` that start with `opener`. True if it stopped for a full output. */
  run(start: Place, source: ByteBuffer, at: number, isInArray: boolean, opener: number): boolean {
    const { out } = this.#output;
    const { bytes } = source;
    const eol = this.#eol;
    // Doubled quotes at most double a value, and an index that has none may get a pair.
    const longestRow = 2 * (source.length - at) + 3 * this.#width + eol.length + 32;
    out.reserve(PIECE_SIZE + 2 * longestRow);
    const spare = out.length + PIECE_SIZE + longestRow;
    let to = out.length;
    let count = 0;
    let lines = 0;
    while (to < PIECE_SIZE) {
      let next = at;
      let between = 0;
      let needsComma = isInArray;
      for (let byte = bytes[next]; byte !== opener; byte = bytes[++next]) {
        if (byte === LF) between++;
        else if (byte === COMMA && needsComma) needsComma = false;
        else if (!isWhitespace(byte)) break;
      }
      if (needsComma || bytes[next] !== opener) break;
      const end = this.#writeRecord(start, source, next, out.view, to, spare);
      if (end === MISS) {
        this.#waiting.clear();
        break;
      }
      to = this.#to - 1;
      for (let i = 0; i < eol.length; i++) out.bytes[to++] = eol[i];
      at = end;
      lines += between + this.#lines;
      count++;
    }
    this.#output.commit(to);
    this.count = count;
    this.at = at;
    this.lines = lines;
    return to >= PIECE_SIZE;
  }

  /**
   * Writes each cell with a delimiter after it. Returns the end of the record, or {@link MISS}.
   * Each `| 0` lets V8 keep an index as a plain integer, and spares a check for overflow.
   */
  #writeRecord(
    place: Place,
    source: ByteBuffer,
    start: number,
    out: DataView,
    rowStart: number,
    spareStart: number,
  ): number {
    const { view } = source;
    const delimiter = this.#delimiter | 0;
    const delimiters = fourTimes(delimiter);
    const firstSpare = spareStart | 0;
    let spare = firstSpare;
    let at = start | 0;
    let to = rowStart | 0;
    let lines = 0;
    /** The column that is written next. */
    let cursor = 0;
    for (;;) {
      let edge: Edge | undefined = place.edge;
      let word = 0;
      for (;; edge = edge.alternative, this.detours++) {
        if (edge === undefined) return MISS;
        if (!edge.isAt(view, at)) continue;
        word = view.getInt32(at + edge.length | 0, true);
        if ((edge.takes & TAKEN_BY[word & 0xff]) !== 0 || edge.column === END_OF_RECORD) break;
        if ((edge.takes & TAKES_EMPTY) !== 0 && (word & 0xffff) === EMPTY_OBJECT) break;
      }
      const { column } = edge;
      at = at + edge.length | 0;
      lines = lines + edge.lines | 0;
      place = edge.to;

      // A cell that is left out or has to wait is written to the spare part.
      const isInTurn = column >= 0 && place.isDeferred === false;
      if (isInTurn ? column !== cursor : column === END_OF_RECORD) {
        const next = isInTurn ? column : this.#width;
        if (next < cursor || (isInTurn && this.#waiting.has(next))) return MISS;
        to = this.#waiting.catchUp(cursor, next, out, to) | 0;
        if (!isInTurn) break;
      } else if (spare > firstSpare && column >= 0 && this.#waiting.has(column)) return MISS;
      const cell = isInTurn ? to : spare;
      const first = word & 0xff;
      let end = cell;

      if (first === QUOTE) {
        const text = at = at + 1 | 0;
        const shift = cell - text | 0;
        for (;; at = at + 4 | 0) {
          const word = view.getInt32(at, true);
          out.setInt32(at + shift | 0, word, true);
          // Control characters, the quote, the backslash and the delimiter, as in `endOfPlainText`.
          const marks = ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101 |
            (word ^ delimiters) - 0x01010101) & ~word & 0x80808080;
          if (marks === 0) continue;
          at = at + firstMarked(marks) | 0;
          break;
        }
        const lastTwo = view.getUint16(at - 1 | 0, true);
        const hint = BY_FIRST_BYTE[word >> 8 & 0xff];
        if (lastTwo >> 8 === QUOTE && (lastTwo & 0xff) > QUOTE && hint === ORDINARY) {
          end = at + shift | 0;
          at = at + 1 | 0;
        } else {
          if ((at = this.#finishString(source, text, at, column, out, cell) | 0) < 0) return MISS;
          end = this.#to | 0;
        }
      } else if (first <= NINE) {
        const shift = cell - at | 0;
        if (first === MINUS) {
          out.setUint8(cell, MINUS);
          word = view.getInt32(at = at + 1 | 0, true);
        }
        const digits = at;
        at = copyDigits(view, at, word, out, shift);
        if (at === digits || ((word & 0xff) === ZERO && at - digits > 1)) return MISS;
        let next = view.getUint8(at);
        if (next === DOT) {
          out.setUint8(at + shift | 0, DOT);
          const fraction = at + 1 | 0;
          at = copyDigits(view, fraction, view.getInt32(fraction, true), out, shift);
          if (at === fraction) return MISS;
          next = view.getUint8(at);
        }
        if ((next | LOWER_CASE) === LOWER_E) {
          if ((at = endOfNumber(source.bytes, digits) | 0) < 0) return MISS;
          copy(view, digits, at, out, digits + shift);
        }
        end = at + shift | 0;
      } else if (word === NULL_WORD) at = at + 4 | 0;
      else if (first === OPEN_BRACKET || first === OPEN_BRACE) {
        const json = this.#json;
        if ((at = json.write(source.bytes, view, at, out, cell, delimiter) | 0) < 0) return MISS;
        end = json.end | 0;
        lines = lines + json.lines | 0;
      } else {
        const after = endOfLiteral(view, at) | 0;
        if (after < 0) return MISS;
        end = copy(view, at, after, out, cell) | 0;
        at = after;
      }

      if (isInTurn) {
        out.setUint8(end, delimiter);
        to = end + 1 | 0;
        cursor = column + 1 | 0;
      } else if (column >= 0) {
        if (column < cursor) return MISS;
        this.#waiting.add(column, cell, end);
        spare = end + 1 | 0;
      }
    }
    this.#to = to;
    this.#lines = lines;
    return at;
  }

  /** For a string that may need quotes or more, and is copied up to `at`. Returns the index after it. */
  #finishString(
    source: ByteBuffer,
    text: number,
    at: number,
    column: number,
    out: DataView,
    cell: number,
  ): number {
    const { bytes, view } = source;
    const hint = BY_FIRST_BYTE[bytes[text]];
    let isQuoted = bytes[at] === this.#delimiter || at === text;
    if (bytes[at] === this.#delimiter) at = endOfPlainText(view, at);
    if (bytes[at] !== QUOTE || hint === SUSPECT || bytes[at - 1] <= SPACE) {
      at = this.#odd.write(source, text, column, out, cell);
      this.#to = this.#odd.end;
      return at;
    }
    if (!isQuoted && hint !== ORDINARY) {
      const type = classify(bytes, text, at);
      isQuoted = type !== TEXT && type !== CODE;
    }
    // The quotes of JSON serve CSV as well.
    this.#to = isQuoted ? copy(view, text - 1, at + 1, out, cell) : cell + (at - text);
    return at + 1;
  }
}
