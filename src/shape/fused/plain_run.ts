/**
 * The innermost loop from CSV to JSON. V8 keeps its integers in registers and checks each view once
 * only because it calls nothing that is not inlined, and because `| 0` says that nothing overflows.
 */
import * as cellReader from "../../csv/read/cell_reader.ts";
import * as tokens from "../../json/scan/tokens.ts";
import * as ascii from "../../text/bytes.ts";
import type { Step } from "./record_template.ts";

const { AS_BOOLEAN, AS_NUMBER, AS_TEXT, NO_SHORTCUT } = cellReader;
const { ALSE, NULL_WORD, TRUE } = tokens;
const { APOSTROPHE, copyDigits, CR, DOT, firstMarked, LF, LOWER_F, MINUS, QUOTE, SPACE, ZERO } =
  ascii;

/** Writes the gap and the value of one cell after another, as long as they are plain. */
export class PlainRun {
  /** After a `write`: the column of the cell that is not plain, or else the end of the last value. */
  column = 0;
  to = 0;
  readonly #delimiter: number = 0;
  readonly #quote: number = 0;
  readonly #quotesAll: boolean;

  constructor(delimiter: number, quote: number, quotesAll: boolean) {
    this.#delimiter = delimiter;
    this.#quote = quote;
    this.#quotesAll = quotesAll;
  }

  /**
   * Returns the index of the line end after the last cell. If it stops at a cell that is not plain,
   * it returns `~index` of that cell, whose gap has been written.
   */
  write(step: Step, view: DataView, from: number, out: DataView, start: number): number {
    const delimiter = this.#delimiter | 0;
    const quote = this.#quote | 0;
    let at = from | 0;
    let to = start | 0;
    let word = view.getInt32(at, true);
    out.setInt32(to, 0, true);
    for (;;) {
      out.setFloat64(to, step.first, true);
      out.setFloat64(to + 8 | 0, step.second, true);
      if (step.length > 16) {
        const { rest } = step;
        for (let i = 0; i < rest.length; i++) out.setFloat64(to + 16 + 8 * i | 0, rest[i], true);
      }
      to = step.to = to + step.length | 0;
      let end = at;
      let mode = step.mode;
      let stops = Math.imul(delimiter, 0x01010101);
      if ((word & 0xff) === quote) {
        word = view.getInt32(end = at + 1 | 0, true);
        stops = 0;
        if (!this.#quotesAll && mode !== AS_TEXT) mode = NO_SHORTCUT;
      }
      const text = step.at = end;
      const first = word & 0xff;
      let shift = to - text | 0;

      if (first === delimiter || first < SPACE) {
        if (!step.takesNull || stops === 0) break;
        out.setInt32(to, NULL_WORD, true);
        shift = shift + 4 | 0;
      } else if (mode === AS_TEXT) {
        if (first === APOSTROPHE) break;
        out.setUint8(to, QUOTE);
        shift = shift + 1 | 0;
        for (;; word = view.getInt32(end = end + 4 | 0, true)) {
          out.setInt32(end + shift | 0, word, true);
          // Control characters, the quote, the backslash and the delimiter, as in `endOfPlainText`.
          const marks = ((word ^ 0x02020202) - 0x21212121 | (word ^ 0x5c5c5c5c) - 0x01010101 |
            (word ^ stops) - 0x01010101) & ~word & 0x80808080;
          if (marks === 0) continue;
          end = end + firstMarked(marks) | 0;
          break;
        }
        if (end === text) break;
        out.setUint8(end + shift | 0, QUOTE);
        shift = shift + 1 | 0;
      } else if (mode === AS_NUMBER) {
        // As `isPlainNumber`.
        if (first === MINUS) {
          out.setUint8(to, MINUS);
          word = view.getInt32(end = end + 1 | 0, true);
        }
        const digits = end;
        const most = (word & 0xff) === ZERO ? 1 : 15;
        end = copyDigits(view, end, word, out, shift);
        if (end === digits || end - digits > most) break;
        if (view.getUint8(end) === DOT) {
          out.setUint8(end + shift | 0, DOT);
          const fraction = end + 1 | 0;
          end = copyDigits(view, fraction, view.getInt32(fraction, true), out, shift);
          if (end === fraction || end - text > 32) break;
        }
      } else if (mode !== AS_BOOLEAN) break;
      else {
        out.setInt32(to, word, true);
        if (word === TRUE) end = end + 4 | 0;
        else if (first === LOWER_F && view.getInt32(end + 1 | 0, true) === ALSE) {
          out.setInt32(to + 1 | 0, ALSE, true);
          end = end + 5 | 0;
        } else break;
      }

      let after = end;
      if (stops === 0) {
        if (view.getUint8(after) !== quote) break;
        after = after + 1 | 0;
      }
      const byte = view.getUint8(after);
      if (step.isLast ? byte !== LF && byte !== CR : byte !== delimiter) break;
      to = end + shift | 0;
      if (step.isLast) {
        this.to = to;
        return after;
      }
      word = view.getInt32(at = after + 1 | 0, true);
      step = step.next;
    }
    this.column = step.column;
    return ~at;
  }
}
