import { checkOptions } from "../options.ts";
import { DEFAULT_PREFIX, type PrefixOptions, TreeStore } from "./store.ts";

/** The part of `localStorage` and `sessionStorage` that the store uses. */
export interface WebStorage {
  /** The number of items. */
  readonly length: number;
  /** The key of the item at an index. */
  key(index: number): string | null;
  /** Reads an item. */
  getItem(key: string): string | null;
  /** Writes an item. */
  setItem(key: string, value: string): void;
  /** Removes an item. */
  removeItem(key: string): void;
}

interface Locks {
  request<T>(name: string, task: () => T): Promise<T>;
}

/**
 * Keeps trees in `localStorage` or `sessionStorage`. A save needs room for two versions.
 *
 * @param storage One of the two.
 * @param options What the keys begin with.
 * @returns The store.
 * @throws {RowstreamError} `invalid-option` for an unknown option.
 *
 * @example
 * ```ts ignore
 * await webStorageStore(localStorage).save("settings", { theme: "dark" });
 * ```
 */
export function webStorageStore(storage: WebStorage, options: PrefixOptions = {}): TreeStore {
  const { prefix = DEFAULT_PREFIX } = checkOptions(options, ["prefix"]);
  const item = (tree: string, key: string) => `${prefix}:${tree}/${key}`;
  const read = (tree: string, key: string) => storage.getItem(item(tree, key)) ?? undefined;
  return new TreeStore({
    batchSize: 32,
    read: (tree, keys) => Promise.resolve(keys.map((key) => read(tree, key))),
    write(tree, parts) {
      for (const [key, body] of parts) storage.setItem(item(tree, key), body);
      return Promise.resolve();
    },
    remove(tree, keys) {
      for (const key of keys) storage.removeItem(item(tree, key));
      return Promise.resolve();
    },
    list(tree) {
      const start = item(tree, "");
      const items = Array.from({ length: storage.length }, (_, index) => storage.key(index) ?? "");
      const own = items.filter((name) => name.startsWith(start));
      return Promise.resolve(own.map((name) => name.slice(start.length)));
    },
    swap: (tree, key, expected, next) =>
      exclusively(item(tree, key), () => {
        if (read(tree, key) !== expected) return false;
        if (next === undefined) storage.removeItem(item(tree, key));
        else storage.setItem(item(tree, key), next);
        return true;
      }),
  });
}

/** A synchronous task is atomic within one page. A Web Lock keeps other tabs out as well. */
function exclusively<T>(name: string, task: () => T): Promise<T> {
  const locks = (globalThis as { navigator?: { locks?: Locks } }).navigator?.locks;
  return locks ? locks.request(name, task) : Promise.resolve(task());
}
