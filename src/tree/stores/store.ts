import { RowstreamError, show } from "../../text/error.ts";
import { type Limits, withDefaultLimits } from "../../text/limits.ts";
import { storageFailure } from "../io.ts";
import { BRANCH_PATHS, type Key } from "../notation.ts";
import { checkOptions } from "../options.ts";
import { type Branch, copyBranch } from "../value.ts";
import type { StoreBackend } from "./backend.ts";
import { StoredTree } from "./stored_tree.ts";

export const DEFAULT_PREFIX = "rowstream";

/** Options of the stores that share their keys with other data. */
export interface PrefixOptions {
  /**
   * What every key of the store begins with.
   * @default {"rowstream"}
   */
  prefix?: string;
}

/** Options of {@link TreeStore.save}. */
export interface StoreSaveOptions {
  /** Saves only if this is still the stored version, or with `null` only if there is no tree. */
  ifVersion?: string | null;
  /** Bounds on the document. */
  limits?: Limits;
}

/** A tree as a store holds it. */
export interface Snapshot {
  /** The whole document. */
  data: Branch;
  /** A name for this state of the tree, which no other save shares. */
  version: string;
}

/**
 * Named trees in some service. A save replaces a tree whole or not at all, and a load never sees
 * parts of two saves. Functions such as `redisStore` make one. When the service fails, a method
 * throws a `storage` error that has the client's error as its `cause`.
 *
 * @example
 * ```ts ignore
 * const store = fileStore("data");
 * await store.save("visits", { count: 0 });
 * const { data, version } = await store.load("visits");
 * await store.save("visits", { count: Number(data.count) + 1 }, { ifVersion: version });
 * ```
 */
export class TreeStore {
  /** The operations on the service, to wrap with logging or retries in another store. */
  readonly backend: StoreBackend;

  /** Builds a store on a service of your own. */
  constructor(backend: StoreBackend) {
    if (!(Number.isInteger(backend?.batchSize) && backend.batchSize >= 1)) {
      throw new RowstreamError("invalid-option", "A backend needs a batchSize of 1 or more");
    }
    this.backend = backend;
  }

  /** Saves a document and gives its version. Of saves that overlap, all but one are a `conflict`. */
  save(name: string, data: object, options: StoreSaveOptions = {}): Promise<string> {
    return this.#use("save", name, (tree) => {
      const { ifVersion, limits } = { ...options };
      checkOptions({ ...options, ifVersion: ifVersion ?? undefined }, ["ifVersion", "limits"]);
      return tree.save(copyBranch(data, withDefaultLimits(limits).depth), ifVersion);
    });
  }

  /** Loads a whole tree. One that does not exist is a `not-found` error. */
  load(name: string): Promise<Snapshot> {
    return this.#use("load", name, async (tree) => {
      const { branch, version } = await tree.load([]);
      return { data: branch!, version };
    });
  }

  /** Loads one branch without reading the rest. Gives `null` if the tree has no such branch. */
  loadBranch(name: string, path: Key): Promise<Branch | null> {
    return this.#use("load", name, async (tree) => {
      return (await tree.load(BRANCH_PATHS.parse(path))).branch;
    });
  }

  /** Deletes a tree and what failed saves left of it, and says whether there was one. */
  delete(name: string): Promise<boolean> {
    return this.#use("delete", name, (tree) => tree.delete());
  }

  async #use<T>(verb: string, name: string, task: (tree: StoredTree) => Promise<T>): Promise<T> {
    const tree = new StoredTree(this.backend, name);
    try {
      return await task(tree);
    } catch (error) {
      throw storageFailure(`${verb} the tree ${show(name)}`, error);
    }
  }
}
