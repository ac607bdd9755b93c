import { RowstreamError } from "../../text/error.ts";
import type { Outline } from "../scan/spans.ts";

/** Keeps the last few items of a list whose length is not known yet, as `[-3:]` needs. */
export class Holdback<T extends { readonly text: Outline }> {
  readonly #maxBytes: number;
  /** The items held, by their index in the list. */
  readonly #items = new Map<number, T>();
  #bytes = 0;
  #count = 0;
  #wait = 0;
  #closed = false;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** Adds an item that is released once `wait` more have followed it. */
  push(item: T, wait: number): void {
    this.#wait = wait;
    this.#items.set(this.#count++, wait === 0 ? item : { ...item, text: item.text.copy() });
    this.#bytes += item.text.end - item.text.start;
  }

  /** Ends the list. What is pushed after the next release starts a new one. */
  close(): void {
    this.#closed = true;
  }

  /** The items whose turn has come, each with its index and the length so far as it matters. */
  *release(): Generator<[item: T, index: number, length: number]> {
    const count = this.#count;
    const due = this.#closed ? count : count - this.#wait;
    for (let index = count - this.#items.size; index < due; index++) {
      const item = this.#items.get(index)!;
      this.#items.delete(index);
      this.#bytes -= item.text.end - item.text.start;
      yield [item, index, count];
    }
    if (this.#closed) this.#count = 0;
    this.#closed = false;
    if (this.#bytes <= this.#maxBytes) return;
    throw new RowstreamError(
      "limit",
      `Counting from the end of an array would hold more than ${this.#maxBytes} bytes`,
      {},
      (option) => `Raise ${option("limits.recordSize")}`,
    );
  }
}
