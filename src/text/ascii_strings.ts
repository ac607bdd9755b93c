import { decode } from "./bytes.ts";
import type { InputWindow } from "./window.ts";

/** A string that is cut from a block keeps the block alive, so blocks are small. */
const BLOCK = 16 * 1024;
let masked: Int32Array | undefined;

/**
 * Makes strings of ASCII spans by decoding a block at a time and cutting it, because a call of the
 * decoder costs more than a short string does. Other bytes lose their top bit in the block, so that
 * it has one character for each byte.
 */
export class AsciiStrings {
  readonly #window: InputWindow;
  #block = "";
  /** Where the block starts in the whole input. */
  #offset = 0;

  constructor(window: InputWindow) {
    this.#window = window;
  }

  get(start: number, end: number): string {
    const shift = this.#window.offset - this.#offset;
    if (start + shift >= 0 && end + shift <= this.#block.length) {
      return this.#block.substring(start + shift, end + shift);
    }
    return end - start > BLOCK / 4 ? this.#window.text(start, end) : this.#load(start, end);
  }

  #load(start: number, end: number): string {
    const window = this.#window;
    const length = Math.min(BLOCK, window.length - start);
    this.#offset = window.offset + start;
    if (start >= window.asciiFrom) this.#block = window.text(start, start + length);
    else {
      const words = masked ??= new Int32Array(BLOCK / 4);
      const bytes = new Uint8Array(words.buffer, 0, length);
      bytes.set(window.bytes.subarray(start, start + length));
      for (let i = 0; i < length / 4; i++) words[i] &= 0x7f7f7f7f;
      this.#block = decode(bytes);
    }
    return this.#block.substring(0, end - start);
  }
}
