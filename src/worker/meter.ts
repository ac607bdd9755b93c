import { sleep } from "./memory.ts";
import { MIB } from "./options.ts";
import { Problem } from "./problem.ts";
import type { Bytes } from "./upload.ts";

/** Unwinding, sparse tables and paths can make any amount of output from a little input. */
const GROWTH = { free: 64 * MIB, ratio: 100 };
/** Bytes of work after which other requests get a turn. */
const TURN_SIZE = 4 * MIB;

/** Watches the bytes of one conversion: it bounds the output, and lets other requests run. */
export class Meter {
  readonly #onProgress: () => void;
  /** How far any pass has read the text. */
  #textSize = 0;
  #spent = 0;
  #worked = 0;

  constructor(onProgress: () => void) {
    this.#onProgress = onProgress;
  }

  /** One pass over the text, from the offset `start`. */
  async *input(chunks: Bytes, start = 0): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.#textSize = Math.max(this.#textSize, start += chunk.length);
      yield chunk;
      await this.#progress(chunk.length);
    }
  }

  /** One run of the output. Each run has the same allowance. */
  async *output(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    this.#spent = 0;
    for await (const piece of pieces) {
      this.spend(piece.length);
      yield piece;
      await this.#progress(piece.length);
    }
  }

  /** Counts bytes that were made, and throws if they are out of all proportion. */
  spend(bytes: number): void {
    if ((this.#spent += bytes) <= GROWTH.free + GROWTH.ratio * this.#textSize) return;
    const detail = `The output is more than ${GROWTH.ratio} times as large as the input. ` +
      "Choose fewer columns, unwind less, or convert it with the rowstream command";
    throw new Problem(413, "output-too-large", detail);
  }

  #progress(bytes: number): Promise<void> | undefined {
    this.#onProgress();
    if ((this.#worked += bytes) < TURN_SIZE) return;
    this.#worked = 0;
    return sleep(0);
  }
}
