import { RowstreamError } from "../text/error.ts";

/** Anything that gives items one after the other. */
export type Source<Item> = AsyncIterable<Item> | Iterable<Item> | ReadableStream<Item>;

/** An iterator that can be ended from outside a loop, even while it waits for an item. */
export interface OpenSource<Item> extends AsyncIterable<Item> {
  cancel(reason: unknown): void;
}

export function isAsync<Item>(
  source: unknown,
): source is AsyncIterable<Item> | ReadableStream<Item> {
  return typeof source === "object" && source !== null &&
    (Symbol.asyncIterator in source || "getReader" in source);
}

export function openSource<Item>(source: Source<Item>, signal?: AbortSignal): OpenSource<Item> {
  const iterator = iteratorOf(source);
  const next = () => {
    signal?.throwIfAborted();
    return iterator.next() as Promise<IteratorResult<Item>>;
  };
  return {
    [Symbol.asyncIterator]: () => ({
      next,
      return: async () => (await iterator.return?.(), { done: true, value: undefined }),
    }),
    // The failure that ends the export matters more than any that comes of ending its source.
    cancel: (reason) => void (async () => await iterator.return?.(reason))().catch(() => {}),
  };
}

function iteratorOf<Item>(source: Source<Item>): AsyncIterator<Item> | Iterator<Item> {
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) {
      // A stream's own iterator would wait for the read in progress before it cancels.
      const reader = source.getReader();
      return {
        next: () => reader.read() as Promise<IteratorResult<Item>>,
        return: (reason) => reader.cancel(reason).then(() => ({ done: true, value: undefined })),
      };
    }
    if (Symbol.asyncIterator in source) return source[Symbol.asyncIterator]();
    if (Symbol.iterator in source) return source[Symbol.iterator]();
  }
  throw new RowstreamError("invalid-value", "The source must be an iterable or a ReadableStream");
}
