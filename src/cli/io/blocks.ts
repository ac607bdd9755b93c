/**
 * Linux takes a file in aligned blocks of this size for a third to a half of what the pieces of a
 * core cost. And V8 copies into shared memory a byte at a time, unless both sides are aligned.
 */
const BLOCK_SIZE = 256 * 1024;

/** Hands bytes on in few runs, none of which crosses a multiple of the block size. */
export class Blocks {
  readonly #emit: (bytes: Uint8Array) => void;
  readonly #block = new Uint8Array(BLOCK_SIZE);
  /** The part of the block that has yet to be handed on. */
  #start = 0;
  #end = 0;

  /** What `emit` gets is valid until it returns. */
  constructor(emit: (bytes: Uint8Array) => void) {
    this.#emit = emit;
  }

  write(bytes: Uint8Array): void {
    const isLarge = bytes.length >= BLOCK_SIZE / 2;
    if (isLarge) this.#flush();
    for (let at = 0; at < bytes.length;) {
      const part = bytes.subarray(at, at + BLOCK_SIZE - this.#end);
      if (isLarge) this.#emit(part);
      else this.#block.set(part, this.#end);
      at += part.length;
      this.#end += part.length;
      if (isLarge) this.#start = this.#end;
      if (this.#end === BLOCK_SIZE) this.end();
    }
  }

  #flush(): void {
    if (this.#start < this.#end) this.#emit(this.#block.subarray(this.#start, this.#end));
    this.#start = this.#end;
  }

  /** Hands on what is left, and starts at the start of a block again. */
  end(): void {
    this.#flush();
    this.#start = this.#end = 0;
  }
}
