import type { RandomAccess } from "../rows/random_access.ts";
import type { BlockStore, Kept } from "./block_store.ts";
import { deflate, inflate } from "./deflate.ts";

export const BLOCK_SIZE = 512 * 1024;
const FASTEST = 1;
/** After a block that does not shrink, as in gzip or XLSX, this many are kept without a try. */
const UNTRIED_BLOCKS = 7;

/** Keeps bytes that can be had only once, compressed, so that they can be read again. */
export class Spool implements RandomAccess {
  size = 0;
  /** Bytes of blocks that were given to the store. */
  keptSize = 0;
  readonly #store: BlockStore;
  readonly #blocks: { read: Kept; isCompressed: boolean }[] = [];
  /** The bytes after the last block. */
  #tail = new Uint8Array(0);
  #untried = 0;

  constructor(store: BlockStore) {
    this.#store = store;
  }

  /** If the store fails, the first `size` bytes can still be read. */
  async append(bytes: Uint8Array): Promise<void> {
    this.#store.budget.spend?.(bytes.length);
    for (let at = 0; at < bytes.length;) {
      const length = this.size - this.#blocks.length * BLOCK_SIZE;
      const part = bytes.subarray(at, at + BLOCK_SIZE - length);
      this.#reserve(length + part.length);
      this.#tail.set(part, length);
      this.size += part.length;
      at += part.length;
      if (length + part.length === BLOCK_SIZE) await this.#seal();
    }
  }

  async *read(start: number, end: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < Math.min(end, this.size);) {
      const index = Math.floor(at / BLOCK_SIZE);
      const block = this.#blocks[index];
      const kept = block ? await block.read() : this.#tail;
      const bytes = block?.isCompressed ? inflate(kept, BLOCK_SIZE) : kept;
      const part = bytes.subarray(at % BLOCK_SIZE, Math.min(end, this.size) - index * BLOCK_SIZE);
      at += part.length;
      yield part;
    }
  }

  #reserve(length: number): void {
    if (length <= this.#tail.length) return;
    const tail = new Uint8Array(Math.min(Math.max(length, 4 * this.#tail.length), BLOCK_SIZE));
    tail.set(this.#tail);
    this.#tail = tail;
  }

  async #seal(): Promise<void> {
    const bytes = this.#tail;
    const isTried = !this.#store.budget.isRoomy && this.#untried-- <= 0;
    const data = isTried ? (await deflate(bytes, FASTEST)).data : bytes;
    const isCompressed = data.length < bytes.length;
    if (isTried) this.#untried = isCompressed ? 0 : UNTRIED_BLOCKS;
    const block = isCompressed ? data : bytes;
    this.#blocks.push({ read: await this.#store.keep(block), isCompressed });
    this.keptSize += block.length;
  }
}
