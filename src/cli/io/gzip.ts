/** gzip in blocks that stand alone, so that several can be compressed at once. */
import { gzipContainer } from "../../export/containers.ts";
import {
  deflate,
  type Deflated,
  joinDigests,
  LAST_BLOCK,
  maxPending,
  NO_BYTES,
} from "../../export/deflate.ts";

const BLOCK_SIZE = 512 * 1024;
const LEVEL = 6;

/** Compresses what it is given, and hands the result to `write`. How that is cut changes no byte. */
export class Gzip {
  readonly #container;
  readonly #pending: [block: Uint8Array, deflated: Promise<Deflated>][] = [];
  #block: Uint8Array = new Uint8Array(BLOCK_SIZE);
  #length = 0;
  #digest = NO_BYTES;
  #isOpen = false;

  constructor(write: (bytes: Uint8Array) => void) {
    this.#container = gzipContainer((bytes) => write(bytes as Uint8Array));
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length;) {
      const part = bytes.subarray(at, at + BLOCK_SIZE - this.#length);
      this.#block.set(part, this.#length);
      this.#length += part.length;
      at += part.length;
      if (this.#length < BLOCK_SIZE) return;
      this.#seal();
      const isFull = this.#pending.length >= maxPending();
      this.#block = isFull ? await this.#writeOldest() : new Uint8Array(BLOCK_SIZE);
    }
  }

  async end(): Promise<void> {
    this.#seal();
    while (this.#pending.length > 0) await this.#writeOldest();
    this.#container.write(LAST_BLOCK);
    this.#container.close(this.#digest);
  }

  #seal(): void {
    const deflated = deflate(this.#block.subarray(0, this.#length), LEVEL);
    // Its failure is reported when its turn comes, unless the command has failed by then.
    deflated.catch(() => {});
    this.#pending.push([this.#block, deflated]);
    this.#length = 0;
  }

  /** Returns its block, which is free again. */
  async #writeOldest(): Promise<Uint8Array> {
    const [block, promise] = this.#pending.shift()!;
    const deflated = await promise;
    if (!this.#isOpen) this.#container.open("", false);
    this.#isOpen = true;
    this.#container.write(deflated.data);
    this.#digest = joinDigests(this.#digest, deflated);
    return block;
  }
}
