import { ByteBuffer } from "./buffer.ts";
import { CR, isContinuation, LF } from "./bytes.ts";

/**
 * The part of the input that a scanner still needs: whole characters of valid UTF-8, followed by
 * zeros. No format gives a zero a meaning, so hot loops stop on it without a check of the length.
 */
export class InputWindow extends ByteBuffer {
  /** Bytes of input before the window. */
  offset = 0;
  /** Whether the input ends where the window does. */
  closed = false;
  /** From this index on the window is ASCII, so that bytes and characters count the same. */
  asciiFrom = 0;
  /** How many bytes of the window continue a character, or -1 if nobody has counted. */
  #continuations = 0;

  /** Finishes an append. `continuations` spares a count of them when it is discarded. */
  seal(wasAscii: boolean, continuations: number = wasAscii ? 0 : -1): void {
    const isKnown = this.#continuations >= 0 && continuations >= 0;
    this.#continuations = isKnown ? this.#continuations + continuations : -1;
    if (!wasAscii) this.asciiFrom = this.length;
    this.view.setFloat64(this.length, 0);
  }

  /** Drops the first `count` bytes. */
  discard(count: number): void {
    this.#continuations = this.#countContinuations(count, this.length);
    this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
    this.offset += count;
    this.asciiFrom = Math.max(this.asciiFrom - count, 0);
    this.seal(true);
  }

  /** A closed window over `text`. */
  static of(text: string): InputWindow {
    const window = new InputWindow();
    window.seal(window.writeText(text));
    window.closed = true;
    return window;
  }

  countCharacters(start: number, end: number): number {
    const isQuicker = start === 0 && this.#continuations >= 0 && end > this.length / 2;
    if (!isQuicker) return end - start - this.#countContinuations(start, end);
    return end - this.#continuations + this.#countContinuations(end, this.length);
  }

  #countContinuations(start: number, end: number): number {
    let count = 0;
    const stop = Math.min(end, this.asciiFrom);
    let at = start;
    for (const { view } = this; at + 4 <= stop; at += 4) {
      // A continuation byte is 10xxxxxx. Multiplying sums the four flags into the top byte.
      const word = view.getInt32(at, true);
      count += Math.imul((word & ~(word << 1) & 0x80808080) >>> 7, 0x01010101) >>> 24;
    }
    for (; at < stop; at++) if (isContinuation(this.bytes[at])) count++;
    return count;
  }

  /** The line and column of `index`, counted on from a place that is known. */
  locate(known: Place, index: number, crEndsLine: boolean): Place {
    const { bytes } = this;
    let { line, column, index: lineStart } = known;
    for (let at = lineStart; at < index; at++) {
      if (bytes[at] === LF || (crEndsLine && bytes[at] === CR && bytes[at + 1] !== LF)) {
        line++;
        column = 1;
        lineStart = at + 1;
      }
    }
    return { index, line, column: column + this.countCharacters(lineStart, index) };
  }
}

/** An index of a window, with its line and column in the whole input. */
export interface Place {
  readonly index: number;
  readonly line: number;
  readonly column: number;
}
