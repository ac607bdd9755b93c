/**
 * The few operations that a {@link TreeStore} needs from a service. Each tree is a set of parts
 * with a key and a body. Tree names, keys and bodies are all ASCII without control characters:
 * names of at most 240 characters, keys of at most 64 and bodies of at most 30,000. A read has to
 * see every write that finished before it began.
 */
export interface StoreBackend {
  /** The most parts that one call of `read`, `write` or `remove` is given. */
  readonly batchSize: number;
  /** The body for each key, in order, and `undefined` where there is none. */
  read(tree: string, keys: readonly string[]): Promise<(string | undefined)[]>;
  /** Adds parts, whose keys are new. It need not be atomic. */
  write(tree: string, parts: readonly (readonly [key: string, body: string])[]): Promise<void>;
  /** Removes parts, and ignores those that are gone already. It need not be atomic. */
  remove(tree: string, keys: readonly string[]): Promise<void>;
  /** The keys of all parts of the tree, in any order. It need not be a snapshot. */
  list(tree: string): Promise<string[]>;
  /**
   * Atomically replaces a body with `next` if it is `expected`, and says whether it did.
   * `undefined` stands for no part, and is never both.
   */
  swap(
    tree: string,
    key: string,
    expected: string | undefined,
    next: string | undefined,
  ): Promise<boolean>;
}

const FIRST_PAUSE_MS = 10;
const LONGEST_PAUSE_MS = 2000;

/** Waits before another attempt: exponentially longer, and at random so that rivals part ways. */
export function backOff(attempt: number): Promise<void> {
  const pause = Math.random() * Math.min(FIRST_PAUSE_MS * 2 ** attempt, LONGEST_PAUSE_MS);
  return new Promise((resolve) => setTimeout(resolve, pause));
}
