import type { ByteBuffer } from "../../text/buffer.ts";
import { CR, encode, LF, SPACE, startsWith, TAB } from "../../text/bytes.ts";
import type { InputWindow } from "../../text/window.ts";
import { QUOTED, stoppingAt } from "./cells.ts";
import type { Dialect } from "../dialect.ts";

/** Returned for a length when the window ends too soon to tell. */
export const CUT = -1;

const LINE_ENDS = [Uint8Array.of(LF), Uint8Array.of(CR)];
/** The letters that follow a backslash in `sqlText`, and what each stands for. */
const LETTERS = "ntrbfv0Z";
const CONTROLS = "\n\t\r\b\f\v\0\x1a";
let last: Marks | undefined;

/** The marks of a dialect as bytes, and the tests for them. An absent mark is empty. */
export class Marks {
  readonly delimiter: Uint8Array;
  readonly quote: Uint8Array;
  readonly escape: Uint8Array;
  readonly eol: Uint8Array;
  readonly comment: Uint8Array;
  /** The flags of each byte outside quotes, and inside. */
  readonly inText: Uint8Array;
  readonly inQuotes: Uint8Array;
  /** Whether the one escape is `""`. */
  readonly onlyDoublesQuotes: boolean;
  readonly #hasLetters: boolean;
  readonly #key: string;

  /** Short inputs come many at a time, and mostly in one dialect. */
  static of(dialect: Dialect): Marks {
    const { delimiter, quote, escape = "", eol = "", comment = "" } = dialect;
    const marks = [delimiter, quote, escape, eol, comment];
    const key = `${marks.join("\0")}${+dialect.sqlText}${+dialect.keepsStrayQuotes}`;
    return last !== undefined && last.#key === key ? last : last = new Marks(marks, dialect, key);
  }

  private constructor(marks: string[], dialect: Dialect, key: string) {
    [this.delimiter, this.quote, this.escape, this.eol, this.comment] = marks.map(encode);
    const lineEnds = this.eol.length > 0 ? [this.eol] : LINE_ENDS;
    this.inText = stoppingAt(this.delimiter, this.quote, this.escape, ...lineEnds);
    this.inQuotes = stoppingAt(this.quote, this.escape, ...LINE_ENDS);
    this.onlyDoublesQuotes = marks[1] === '"' && this.escape.length === 0 &&
      !dialect.keepsStrayQuotes;
    this.#hasLetters = dialect.sqlText;
    this.#key = key;
  }

  /** The length of the line end at `at`, or 0, or {@link CUT}. */
  lineEndAt(window: InputWindow, at: number): number {
    if (this.eol.length > 0) return markAt(window, at, this.eol);
    const { bytes, length, closed } = window;
    if (bytes[at] !== CR) return bytes[at] === LF ? 1 : at === length && !closed ? CUT : 0;
    return bytes[at + 1] === LF ? 2 : at + 1 === length && !closed ? CUT : 1;
  }

  /** The length of what the escape at `at` makes text: 0 if it is text itself, or {@link CUT}. */
  escapedAt(window: InputWindow, at: number): number {
    if (window.bytes[at] !== this.escape[0]) return 0;
    if (this.#letterAt(window, at + 1) >= 0) return 1;
    return markAt(window, at + 1, this.escape) || markAt(window, at + 1, this.quote) ||
      markAt(window, at + 1, this.delimiter) || this.lineEndAt(window, at + 1);
  }

  #letterAt({ bytes }: InputWindow, at: number): number {
    return this.#hasLetters ? LETTERS.indexOf(String.fromCharCode(bytes[at])) : -1;
  }

  /** A space or tab that is not a mark. */
  isPadding(byte: number): boolean {
    return (byte === SPACE || byte === TAB) && byte !== this.delimiter[0] && byte !== this.eol[0];
  }

  /** Writes the text of a cell that has doubled quotes or escapes. */
  unescape(window: InputWindow, start: number, end: number, flags: number, out: ByteBuffer): void {
    out.reserve(end - start);
    const { bytes } = window;
    const { bytes: target } = out;
    const { quote } = this;
    const quoteByte = (flags & QUOTED) !== 0 ? quote[0] : -1;
    const escapeByte = this.escape[0] ?? -1;
    let to = out.length;
    for (let at = start; at < end;) {
      const byte = bytes[at];
      let literal = 1;
      if (byte === escapeByte) {
        const letter = this.#letterAt(window, at + 1);
        if (letter >= 0) {
          target[to++] = CONTROLS.charCodeAt(letter);
          at += 2;
          continue;
        }
        const escaped = this.escapedAt(window, at);
        if (escaped > 0) [at, literal] = [at + 1, escaped];
      } else if (
        byte === quoteByte && at + quote.length < end && startsWith(bytes, at, quote) &&
        startsWith(bytes, at + quote.length, quote)
      ) {
        at += literal = quote.length;
      }
      while (literal-- > 0) target[to++] = bytes[at++];
    }
    out.length = to;
  }
}

/** The length of `mark` if it stands at `at`, or 0, or {@link CUT}. */
export function markAt(window: InputWindow, at: number, mark: Uint8Array): number {
  for (let i = 0; i < mark.length; i++) {
    if (at + i >= window.length) return window.closed ? 0 : CUT;
    if (window.bytes[at + i] !== mark[i]) return 0;
  }
  return mark.length;
}
