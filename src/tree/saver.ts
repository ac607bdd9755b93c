import { RowstreamError } from "../text/error.ts";
import { ignore } from "./io.ts";
import type { StringifyOptions } from "./json.ts";
import { saveToFile } from "./json_file.ts";
import { TreeStore } from "./stores/store.ts";
import type { SaveOptions, TreeLocation } from "./types.ts";
import { type Branch, describe } from "./value.ts";

/** Remembers where one tree is kept and which versions it has seen, and runs its saves in order. */
export class Saver {
  readonly #format: StringifyOptions;
  readonly #versions = new WeakMap<TreeStore, Map<string, string | null>>();
  #location: TreeLocation | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(format: StringifyOptions) {
    this.#format = format;
  }

  /** Notes a place that the tree was loaded from or saved to. A `null` version is no tree yet. */
  visited(location: TreeLocation, version: string | null = null): void {
    this.#location = location;
    if ("file" in location) return;
    const versions = this.#versions.get(location.store) ?? new Map();
    this.#versions.set(location.store, versions.set(location.name, version));
  }

  /** Saves `data` once earlier saves are over, so that the last to be asked for is what stays. */
  save(
    data: Branch,
    target: string | TreeStore | undefined,
    options: SaveOptions,
  ): Promise<TreeLocation> {
    const saved = this.#queue.then(async () => {
      const location = this.#locate(data, target, options.name);
      if ("file" in location) {
        await saveToFile(data, location.file, this.#format);
        this.visited(location);
      } else {
        const { store, name } = location;
        const ifVersion = options.overwrite ? undefined : this.#versions.get(store)?.get(name);
        const { limits } = this.#format;
        this.visited(location, await store.save(name, data, { ifVersion, limits }));
      }
      return location;
    });
    this.#queue = saved.catch(ignore);
    return saved;
  }

  #locate(data: Branch, target: string | TreeStore | undefined, name?: string): TreeLocation {
    const last: { file?: string; store?: TreeStore; name?: string } = this.#location ?? {};
    const place = target ?? last.file ?? last.store;
    if (typeof place === "string") return { file: place };
    if (place instanceof TreeStore) {
      return { store: place, name: name ?? last.name ?? Object.keys(data)[0] ?? "" };
    }
    const found = place === undefined
      ? "The tree has not been loaded from or saved to anywhere"
      : `Cannot save to ${describe(place)}`;
    throw new RowstreamError("invalid-value", found, {}, () => "Pass a file name or a store");
  }
}
