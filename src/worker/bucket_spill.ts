import type { Spill } from "../export/spill.ts";
import { MIB } from "./options.ts";

/** The part of an R2 binding that a spill uses. */
export interface SpillBucket {
  put(key: string, bytes: Uint8Array): Promise<unknown>;
  get(
    key: string,
    options: { range: { offset: number } },
  ): Promise<{ body: ReadableStream<Uint8Array> } | null>;
  delete(keys: string[]): Promise<void>;
}

/**
 * Blocks are gathered into objects of this size, because each call of R2 is a subrequest. A GiB
 * that does not compress takes about 600 to write and as many for each pass, of 10,000.
 */
export const OBJECT_SIZE = 2 * MIB;
const KEYS_PER_DELETE = 1000;

interface Place {
  readonly object: number;
  readonly offset: number;
  readonly length: number;
}

/** A spill in R2. Blocks that are read in their order share one request for each object. */
export class BucketSpill implements Spill {
  readonly #bucket: SpillBucket;
  readonly #prefix = `spill/${crypto.randomUUID()}/`;
  readonly #places: Place[] = [];
  /** The object that is being gathered. It is read from here. */
  #next = new Uint8Array(OBJECT_SIZE);
  #length = 0;
  #stored = 0;
  #open: { reader: ReadableStreamBYOBReader; object: number; offset: number } | undefined;
  /** Reads share the open object, so they take turns. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(bucket: SpillBucket) {
    this.#bucket = bucket;
  }

  async write(index: number, bytes: Uint8Array): Promise<void> {
    if (this.#length > 0 && this.#length + bytes.length > OBJECT_SIZE) {
      await this.#bucket.put(this.#prefix + this.#stored, this.#next.subarray(0, this.#length));
      this.#stored++;
      this.#length = 0;
    }
    if (bytes.length > this.#next.length) this.#next = new Uint8Array(bytes.length);
    this.#next.set(bytes, this.#length);
    this.#places[index] = { object: this.#stored, offset: this.#length, length: bytes.length };
    this.#length += bytes.length;
  }

  read(index: number): Promise<Uint8Array> | Uint8Array {
    const { object, offset, length } = this.#places[index];
    if (object === this.#stored) return this.#next.slice(offset, offset + length);
    const block = this.#turn.then(() => this.#fetch(this.#places[index]));
    this.#turn = block.catch(() => {});
    return block;
  }

  async discard(): Promise<void> {
    await this.#shut();
    // A put that failed may have stored its object all the same.
    const keys = Array.from({ length: this.#stored + 1 }, (_, object) => this.#prefix + object);
    while (keys.length > 0) await this.#bucket.delete(keys.splice(0, KEYS_PER_DELETE));
  }

  async #fetch({ object, offset, length }: Place): Promise<Uint8Array> {
    const key = this.#prefix + object;
    if (this.#open?.object !== object || this.#open.offset !== offset) {
      await this.#shut();
      const stored = await this.#bucket.get(key, { range: { offset } });
      if (stored === null) throw new Error(`${key} is missing`);
      this.#open = { reader: stored.body.getReader({ mode: "byob" }), object, offset };
    }
    const open = this.#open;
    let buffer = new ArrayBuffer(length);
    while (open.offset < offset + length) {
      const { done, value } = await open.reader.read(new Uint8Array(buffer, open.offset - offset));
      if (done) throw new Error(`${key} is shorter than what was written to it`);
      buffer = value.buffer;
      open.offset += value.length;
    }
    return new Uint8Array(buffer);
  }

  async #shut(): Promise<void> {
    const open = this.#open;
    this.#open = undefined;
    // Nothing more is wanted of it, not even its failure.
    await open?.reader.cancel().catch(() => {});
  }
}
