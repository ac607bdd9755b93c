import type { Span } from "./spans.ts";
import * as tokens from "./tokens.ts";
import * as ascii from "../../text/bytes.ts";
import type { Limits } from "../../text/limits.ts";
import { InputWindow } from "../../text/window.ts";

const { ALSE, endOfNumber, endOfString, endOfWhitespace, NULL_WORD, TRUE } = tokens;
const { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, LOWER_F, OPEN_BRACE, OPEN_BRACKET, QUOTE } =
  ascii;

/**
 * Tells whether short texts are JSON. It shares the scanner's tokens but not the scanner, which a
 * page that only reads CSV would otherwise have to load.
 */
export class JsonValidator {
  readonly #maxDepth: number;
  #window: InputWindow | undefined;

  constructor({ depth }: Required<Limits>) {
    this.#maxDepth = depth;
  }

  /** Whether a span is exactly one JSON value. Nesting past the limit counts as a no. */
  accepts({ source, start, end }: Span): boolean {
    // The zeros after the copy end every token.
    const window = this.#window ??= new InputWindow();
    window.length = 0;
    window.writeSpan(source, start, end);
    window.seal(true);
    const { bytes, view, length } = window;
    /** The closing bracket of each open container. */
    const open: number[] = [];
    for (let at = 0;; at++) {
      at = endOfWhitespace(bytes, at);
      if (open.at(-1) === CLOSE_BRACE) {
        const key = bytes[at] === QUOTE ? endOfString(bytes, view, at + 1) : -1;
        if (key < 0 || bytes[at = endOfWhitespace(bytes, key + 1)] !== COLON) return false;
        at = endOfWhitespace(bytes, at + 1);
      }
      const first = bytes[at];
      if (first === OPEN_BRACE || first === OPEN_BRACKET) {
        const close = first === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET;
        if (open.push(close) > this.#maxDepth) return false;
        const next = endOfWhitespace(bytes, at + 1);
        if (bytes[next] !== close) continue;
        at = next;
      } else if ((at = endOfScalar(bytes, view, at)) <= 0) return false;
      while (bytes[at = endOfWhitespace(bytes, at)] === open.at(-1)) {
        open.pop();
        at++;
      }
      if (open.length === 0) return at === length;
      if (bytes[at] !== COMMA) return false;
    }
  }
}

/** The end of a string, number or literal, or no more than 0 if none starts at `at`. */
function endOfScalar(bytes: Uint8Array, view: DataView, at: number): number {
  if (bytes[at] === QUOTE) return endOfString(bytes, view, at + 1) + 1;
  const word = view.getInt32(at, true);
  if (word === TRUE || word === NULL_WORD) return at + 4;
  if (bytes[at] === LOWER_F && view.getInt32(at + 1, true) === ALSE) return at + 5;
  return endOfNumber(bytes, at);
}
