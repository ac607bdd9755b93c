import { RowstreamError } from "../text/error.ts";
import { type OpenSpill, runtimeSpill, type Spill } from "./spill.ts";

/** Where a conversion may keep what it has to read again. */
export interface SpillOptions {
  /**
   * Takes what does not fit `limits.spoolSize`. Without it that goes to a temporary file, or in a
   * browser to Blobs. With `false`, and in a Worker, it is an error.
   * @default {undefined}
   */
  spill?: OpenSpill | false;
}

/** Gives back a block that was kept. */
export type Kept = () => Promise<Uint8Array> | Uint8Array;

/** The memory that a store may use. A server shares it between stores, and between requests. */
export interface Budget {
  /** Whether memory is so plentiful that a block need not be compressed. */
  readonly isRoomy: boolean;
  /** Whether this many more bytes may stay in memory. It may wait for them. */
  take(bytes: number): Promise<boolean> | boolean;
  /** Returns bytes that were taken. */
  give(bytes: number): void;
  /** The error for a block that has room neither in memory nor in a spill. */
  refusal(): Error;
  /** The most files that one table of an archive may have. */
  readonly maxParts?: number;
  /** Hears of work that the size of the output does not show, in bytes, and may throw to end it. */
  spend?(bytes: number): void;
}

/** Keeps the blocks of one conversion: in memory up to a bound, and then in a spill. */
export class BlockStore {
  readonly budget: Budget;
  readonly #open: OpenSpill | undefined;
  #inMemory = 0;
  #spill: Spill | undefined;
  #spilled = 0;

  /** A number is the most bytes to keep in memory. */
  constructor(budget: Budget | number, { spill = runtimeSpill() }: SpillOptions) {
    this.budget = typeof budget === "number" ? fixedBudget(budget) : budget;
    this.#open = spill || undefined;
  }

  /** Keeps a copy. A call has to end before the next. */
  async keep(bytes: Uint8Array): Promise<Kept> {
    const copy = new Uint8Array(bytes);
    if (await this.budget.take(copy.length)) {
      this.#inMemory += copy.length;
      return keptInMemory(copy);
    }
    if (!this.#open) throw this.budget.refusal();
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
    this.budget.give(this.#inMemory);
    this.#inMemory = 0;
    await spill?.discard();
  }
}

export function fixedBudget(most: number): Budget {
  let used = 0;
  return {
    get isRoomy() {
      return used < most / 32;
    },
    take(bytes) {
      const fits = used + bytes <= most;
      if (fits) used += bytes;
      return fits;
    },
    give: (bytes) => void (used -= bytes),
    refusal: () =>
      new RowstreamError(
        "limit",
        `The input has to be kept, and takes more than ${most} bytes even when compressed`,
        {},
        (option) => `Raise ${option("limits.spoolSize")}`,
      ),
  };
}

// Closures that are made apart hold on to nothing else.
const keptInMemory = (bytes: Uint8Array): Kept => () => bytes;
const keptInSpill = (spill: Spill, index: number): Kept => () => spill.read(index);
