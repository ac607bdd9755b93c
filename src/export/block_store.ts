import { RowstreamError } from "../text/error.ts";
import { type OpenSpill, runtimeSpill, type Spill } from "./spill.ts";

/** Where a conversion may keep what it has to read again. */
export interface SpillOptions {
  /**
   * Takes what does not fit `limits.spoolSize`. Without it that goes to a temporary file, or in a
   * browser to Blobs. With `false`, and in a Worker, it is an error.
   */
  spill?: OpenSpill | false;
}

/** Gives back a block that was kept. */
export type Kept = () => Promise<Uint8Array> | Uint8Array;

/** Keeps the blocks of one conversion: in memory up to a bound, and then in a spill. */
export class BlockStore {
  readonly #most: number;
  readonly #open: OpenSpill | undefined;
  #inMemory = 0;
  #spill: Spill | undefined;
  #spilled = 0;

  constructor(most: number, { spill = runtimeSpill() }: SpillOptions) {
    this.#most = most;
    this.#open = spill || undefined;
  }

  /** Whether memory is so plentiful that a block need not be compressed. */
  get isRoomy(): boolean {
    return this.#inMemory < this.#most / 32;
  }

  /** Keeps a copy. A call has to end before the next. */
  async keep(bytes: Uint8Array): Promise<Kept> {
    const copy = new Uint8Array(bytes);
    if (this.#inMemory + copy.length <= this.#most) {
      this.#inMemory += copy.length;
      return keptInMemory(copy);
    }
    if (!this.#open) {
      throw new RowstreamError(
        "limit",
        `The input has to be kept, and takes more than ${this.#most} bytes even when compressed`,
        {},
        (option) => `Raise ${option("limits.spoolSize")}, or name the ${option("columns")}`,
      );
    }
    return keptInSpill(await this.#write(copy), this.#spilled++);
  }

  async #write(bytes: Uint8Array): Promise<Spill> {
    try {
      const spill = this.#spill ??= await this.#open!();
      await spill.write(this.#spilled, bytes);
      return spill;
    } catch (cause) {
      if (cause instanceof RowstreamError) throw cause;
      const found = `The input has to be kept, and storing it failed: ${(cause as Error)?.message}`;
      const error = new RowstreamError(
        "storage",
        found,
        {},
        (as) => `Raise ${as("limits.spoolSize")}`,
      );
      throw Object.assign(error, { cause });
    }
  }

  async discard(): Promise<void> {
    const spill = this.#spill;
    this.#spill = undefined;
    await spill?.discard();
  }
}

// Closures that are made apart hold on to nothing else.
const keptInMemory = (bytes: Uint8Array): Kept => () => bytes;
const keptInSpill = (spill: Spill, index: number): Kept => () => spill.read(index);
