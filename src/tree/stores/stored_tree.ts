/**
 * The commit protocol, the same for every store.
 *
 * A save writes a new generation of pages beside the old one, then switches the head to it with one
 * compare-and-set. Until then readers see the old version, and of two rivals only one can win.
 *
 * A page's key names its generation and the parent that it means to replace. Generations are random
 * and never recur, so once the head is neither of the two it never will be, and anyone may remove
 * the page, without a lock or a clock. "No head" does recur, after a delete, which is why a first
 * save begins by creating an empty head to be its parent.
 */
import { RowstreamError, show } from "../../text/error.ts";
import { ignore, randomId } from "../io.ts";
import type { Branch } from "../value.ts";
import { backOff, type StoreBackend } from "./backend.ts";
import {
  damaged,
  encodeName,
  FORMAT,
  type Head,
  HEAD_KEY,
  isGarbage,
  nextStamp,
  pageKey,
  parseHead,
  type SavedHead,
  type Stamp,
  stampOf,
} from "./format.ts";
import { decode, encode } from "./pages.ts";

const MAX_ATTEMPTS = 12;

/** One tree in one store. */
export class StoredTree {
  readonly #backend: StoreBackend;
  readonly #name: string;
  readonly #id: string;

  constructor(backend: StoreBackend, name: string) {
    this.#backend = backend;
    this.#name = name;
    this.#id = encodeName(name);
  }

  /** Commits a new generation and returns it. */
  async save(document: Branch, ifVersion: string | null | undefined): Promise<string> {
    const { pages, ...layout } = encode(document);
    let body = await this.#readHeadBody();
    if (body === undefined && typeof ifVersion !== "string") {
      await this.#swapHead(undefined, { format: FORMAT, generation: randomId() });
      body = await this.#readHeadBody();
    }
    if (body === undefined) throw changedMeanwhile(this.#name);
    const current = parseHead(body, this.#name);
    const previous = stampOf(current);
    if (ifVersion !== undefined && ifVersion !== (previous?.version ?? null)) {
      throw changedMeanwhile(this.#name);
    }

    const { version: generation, ...history } = nextStamp(previous, randomId());
    const parent = current.generation;
    const head: SavedHead = {
      format: FORMAT,
      generation,
      parent,
      ...layout,
      ...previous && history,
    };
    const parts = pages.map((page, index) => [pageKey(head, index), page] as const);
    const discard = () => this.#remove(parts.map(([key]) => key)).catch(ignore);
    try {
      for (const batch of this.#batches(parts)) await this.#backend.write(this.#id, batch);
    } catch (error) {
      await discard();
      throw error;
    }
    // If this throws the head may have switched all the same, so the pages have to stay.
    if (!await this.#swapHead(body, head)) {
      await discard();
      throw changedMeanwhile(this.#name);
    }
    // The save has succeeded, and the next one collects whatever this one cannot.
    await this.#collectGarbage().catch(ignore);
    return head.generation;
  }

  /** Says which version the store holds, without reading it. */
  async stamp(): Promise<Stamp | undefined> {
    return stampOf(await this.#readHead());
  }

  /** Reads a branch of the current generation, starting again if a save removes that meanwhile. */
  async load(names: readonly string[]): Promise<{ branch: Branch | null; version: string }> {
    let head = await this.#readHead();
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      if (!head || !("ends" in head)) {
        const found = `The store has no tree named ${show(this.#name)}`;
        throw new RowstreamError("not-found", found, {}, () => "Check the name, or save it first");
      }
      const version = head.generation;
      try {
        return { branch: await decode(head, names, this.#reader(head)), version };
      } catch (error) {
        if (!(error instanceof RowstreamError)) throw error;
        head = await this.#readHead();
        if (head?.generation !== version) continue;
        throw error.code === "storage" ? error : damaged(this.#name, error.message);
      }
    }
    throw this.#busy();
  }

  /** Removes the head, whatever state it is in, and then the pages. */
  async delete(): Promise<boolean> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const body = await this.#readHeadBody();
      if (body === undefined || await this.#backend.swap(this.#id, HEAD_KEY, body, undefined)) {
        await this.#collectGarbage();
        return body !== undefined;
      }
      await backOff(attempt);
    }
    throw this.#busy();
  }

  /** Reads spans of a generation's text, fetching each page once. */
  #reader(head: SavedHead): (start: number, end: number) => Promise<string> {
    const { pageSize, ends } = head;
    const pages = new Map<number, string>();
    return async (start, end) => {
      const first = Math.floor(start / pageSize);
      const wanted = Array.from({ length: Math.ceil(end / pageSize) - first }, (_, i) => first + i);
      for (const batch of this.#batches(wanted.filter((page) => !pages.has(page)))) {
        const bodies = await this.#backend.read(this.#id, batch.map((page) => pageKey(head, page)));
        for (const [index, page] of batch.entries()) {
          const body = bodies[index];
          if (body?.length !== Math.min(pageSize, ends[ends.length - 1] - page * pageSize)) {
            throw damaged(this.#name, `page ${page} is missing or has the wrong length`);
          }
          pages.set(page, body);
        }
      }
      const offset = first * pageSize;
      return wanted.map((page) => pages.get(page)).join("").slice(start - offset, end - offset);
    };
  }

  async #collectGarbage(): Promise<void> {
    // In this order: a page written after the head was read could belong to a later head.
    const keys = await this.#backend.list(this.#id);
    const head = await this.#readHead();
    await this.#remove(keys.filter((key) => isGarbage(key, head)));
  }

  async #remove(keys: readonly string[]): Promise<void> {
    for (const batch of this.#batches(keys)) await this.#backend.remove(this.#id, batch);
  }

  async #readHeadBody(): Promise<string | undefined> {
    return (await this.#backend.read(this.#id, [HEAD_KEY]))[0];
  }

  async #readHead(): Promise<Head | undefined> {
    const body = await this.#readHeadBody();
    return body === undefined ? undefined : parseHead(body, this.#name);
  }

  async #swapHead(expected: string | undefined, head: Head): Promise<boolean> {
    const next = JSON.stringify(head);
    // A client that lost the reply and sent the swap again is refused by its own success.
    return await this.#backend.swap(this.#id, HEAD_KEY, expected, next) ||
      await this.#readHeadBody() === next;
  }

  *#batches<T>(items: readonly T[]): Generator<T[]> {
    const { batchSize } = this.#backend;
    for (let at = 0; at < items.length; at += batchSize) yield items.slice(at, at + batchSize);
  }

  #busy(): RowstreamError {
    const found = `The tree ${
      show(this.#name)
    } was replaced during ${MAX_ATTEMPTS} attempts in a row`;
    return new RowstreamError("conflict", found, {}, () => "Try again when it is saved less often");
  }
}

/** The refusal of a save that would erase someone else's. */
export function changedMeanwhile(name: string): RowstreamError {
  const found = `Another writer has saved or deleted the tree ${show(name)}`;
  return new RowstreamError("conflict", found, {}, () => "Load it again and repeat the change");
}
