import type { RandomAccess } from "../rows/random_access.ts";
import { ByteBuffer } from "../text/buffer.ts";
import type { BlockStore, Kept } from "./block_store.ts";
import { deflate, inflate } from "./deflate.ts";

const BLOCK_SIZE = 512 * 1024;
const FASTEST = 1;

/** Keeps bytes that can be had only once, compressed, so that they can be read again. */
export class Spool implements RandomAccess {
  size = 0;
  readonly #store: BlockStore;
  readonly #blocks: { read: Kept; isCompressed: boolean }[] = [];
  readonly #tail = new ByteBuffer();

  constructor(store: BlockStore) {
    this.#store = store;
  }

  async append(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length;) {
      const part = bytes.subarray(at, at + BLOCK_SIZE - this.#tail.length);
      this.#tail.write(part);
      this.size += part.length;
      at += part.length;
      if (this.#tail.length === BLOCK_SIZE) await this.#seal(this.#tail.take());
    }
  }

  async *read(start: number, end: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < Math.min(end, this.size);) {
      const index = Math.floor(at / BLOCK_SIZE);
      const block = this.#blocks[index];
      const kept = block ? await block.read() : this.#tail.bytes.subarray(0, this.#tail.length);
      const bytes = block?.isCompressed ? inflate(kept, BLOCK_SIZE) : kept;
      const part = bytes.subarray(at % BLOCK_SIZE, end - index * BLOCK_SIZE);
      at += part.length;
      yield part;
    }
  }

  async #seal(bytes: Uint8Array): Promise<void> {
    const data = this.#store.isRoomy ? bytes : (await deflate(bytes, FASTEST)).data;
    const isCompressed = data.length < bytes.length;
    this.#blocks.push({ read: await this.#store.keep(isCompressed ? data : bytes), isCompressed });
  }
}
