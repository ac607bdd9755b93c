import type { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import { newBytes } from "../../text/slab.ts";

const { APOSTROPHE, CR, encode, firstMarked, fourTimes, LF, marksBelow, marksEqual, startsWith } =
  ascii;

/** Knows which text has to be quoted in a dialect, and how. */
export class Quoter {
  /** 1 for each byte that can start a delimiter, a quote or a line end. */
  readonly #special = newBytes(256);
  readonly #quote: Uint8Array;
  /** What goes before a quote in a quoted cell: the quote itself, unless there is an escape. */
  readonly #escape: Uint8Array;
  readonly #quoteWord: number;
  readonly #escapeWord: number;
  readonly #delimiterWord: number;
  /** Whether the three words, with the control characters, cover every special byte. */
  #isCoveredByWords = true;

  constructor(delimiter: string, quote: string, eol: string, escape: string = quote) {
    this.#quote = encode(quote);
    this.#escape = escape === quote ? this.#quote : encode(escape);
    const delimiterByte = encode(delimiter)[0];
    this.#quoteWord = fourTimes(this.#quote[0]);
    this.#escapeWord = fourTimes(this.#escape[0]);
    this.#delimiterWord = fourTimes(delimiterByte);
    for (const byte of [delimiterByte, this.#quote[0], CR, LF]) this.#special[byte] = 1;
    this.alsoQuote(eol[0] + escape[0]);
  }

  /** Makes each of these characters a reason to quote. */
  alsoQuote(characters: string): void {
    for (const character of characters) {
      const code = character.charCodeAt(0);
      const byte = code < 0x80 ? code : encode(character)[0];
      if (this.#special[byte] === 0 && byte >= 0x20) this.#isCoveredByWords = false;
      this.#special[byte] = 1;
    }
  }

  isSpecial(byte: number): boolean {
    return this.#special[byte] === 1;
  }

  /**
   * Copies text that needs no quotes, and says whether this was such text. `to` needs room for it
   * and a word more.
   */
  copyIfPlain(from: DataView, start: number, end: number, to: DataView, at: number): boolean {
    const special = this.#special;
    const shift = at - start;
    if (!this.#isCoveredByWords) {
      for (let i = start; i < end; i++) if (special[from.getUint8(i)] === 1) return false;
    }
    const quote = this.#quoteWord;
    const delimiter = this.#delimiterWord;
    for (let next = start; next < end; next += 4) {
      const word = from.getInt32(next, true);
      to.setInt32(next + shift, word, true);
      const marks = marksBelow(word, 0x20202020) | marksEqual(word, quote) |
        marksEqual(word, delimiter);
      if (marks === 0) continue;
      const marked = next + firstMarked(marks);
      if (marked >= end) break;
      if (special[from.getUint8(marked)] === 1) return false;
      next = marked - 3;
    }
    return true;
  }

  /** Writes text in quotes, after an apostrophe if it is `guarded`. */
  writeQuoted(
    from: ByteBuffer,
    start: number,
    end: number,
    guarded: boolean,
    out: ByteBuffer,
  ): void {
    const quote = this.#quote;
    const escape = this.#escape;
    out.write(quote);
    if (guarded && quote[0] === APOSTROPHE && quote.length === 1) out.write(escape);
    if (guarded) out.writeByte(APOSTROPHE);
    out.reserve((end - start) * (1 + escape.length));
    const { bytes, view } = from;
    const { bytes: target, view: targetView } = out;
    let to = out.length;
    for (let at = start; at < end;) {
      const word = view.getInt32(at, true);
      targetView.setInt32(to, word, true);
      const marks = marksEqual(word, this.#quoteWord) | marksEqual(word, this.#escapeWord);
      const plain = Math.min(marks === 0 ? 4 : firstMarked(marks), end - at);
      at += plain;
      to += plain;
      if (marks === 0 || at === end) continue;
      const isQuote = at + quote.length <= end && startsWith(bytes, at, quote);
      if (isQuote || (escape !== quote && bytes[at] === escape[0])) {
        for (let i = 0; i < escape.length; i++) target[to++] = escape[i];
      }
      for (let i = isQuote ? quote.length : 1; i > 0; i--) target[to++] = bytes[at++];
    }
    out.length = to;
    out.write(quote);
  }
}
