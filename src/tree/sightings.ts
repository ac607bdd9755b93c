/**
 * What a tree has seen of the stored trees of one name, so that it saves over no change unseen.
 *
 * Two store objects may lead to the same place, and nothing in a client says so. So the stored tree
 * is recognised instead, by the lineage in its head, which every save hands on to the next. A tree
 * that was deleted and saved anew has another lineage. It is recognised by being the very version
 * that the first store now holds.
 */
import { RowstreamError, show } from "../text/error.ts";
import { storageFailure } from "./io.ts";
import { nextStamp, type Stamp } from "./stores/format.ts";
import type { Snapshot, TreeStore } from "./stores/store.ts";
import { changedMeanwhile, StoredTree } from "./stores/stored_tree.ts";
import type { SaveOptions } from "./types.ts";

/** A client may queue commands while its server is down, which must not hold up a backup. */
const ORIGIN_TIMEOUT_MS = 2000;

export class Sightings {
  readonly #name: string;
  /** The version last seen through each store object. `null` is no tree. */
  readonly #byStore = new WeakMap<TreeStore, string | null>();
  /** The versions that the tree was loaded from or saved as, and has not replaced since. */
  readonly #versions = new Set<string>();
  /** For each lineage, the first revision seen. An earlier one is in a copy of the store. */
  readonly #firstRevisions = new Map<string, number>();
  /** The store of the first load or save. */
  #origin: TreeStore | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  /** Notes what `load` gives, which is nothing for a tree that is still to be created. */
  async load(
    store: TreeStore,
    load: () => Promise<Snapshot | undefined>,
  ): Promise<Snapshot | undefined> {
    const stamp = await this.#readStamp(store, "load");
    const snapshot = await load();
    this.#note(store, snapshot?.version ?? null, stamp);
    return snapshot;
  }

  /** Runs `save` with the version that it may replace, and notes the version that it gives. */
  async save(
    store: TreeStore,
    { overwrite, exclusive }: SaveOptions,
    save: (ifVersion?: string | null) => Promise<string>,
  ): Promise<void> {
    const found = await this.#readStamp(store, "save");
    const version = await save(overwrite ? undefined : await this.#expect(store, found, exclusive));
    if (found) this.#versions.delete(found.version);
    this.#note(store, version, nextStamp(found, version));
  }

  /** The `ifVersion` of a save to a store that holds `found`. Throws if that may not be replaced. */
  async #expect(
    store: TreeStore,
    found: Stamp | undefined,
    exclusive = false,
  ): Promise<string | null | undefined> {
    if (!this.#origin && !exclusive) return undefined;
    if (found && this.#versions.has(found.version)) return found.version;
    const lastSeen = this.#byStore.get(store);
    if (lastSeen !== undefined) return lastSeen;
    if (!found) return null;
    // The tree may have replaced this version only in a copy of the store.
    if (this.#origin && this.#byStore.get(this.#origin) === found.version) return found.version;
    const isLater = found.revision > (this.#firstRevisions.get(found.lineage) ?? Infinity);
    if (isLater || await this.#isInOrigin(found)) throw changedMeanwhile(this.#name);
    if (!exclusive) return found.version;
    const advice = () => "Load it and change that, or save under another name";
    const problem = `The store already has a tree named ${show(this.#name)}`;
    throw new RowstreamError("conflict", problem, {}, advice);
  }

  /** Whether the first store holds this very version, and so is the same place. */
  async #isInOrigin(found: Stamp): Promise<boolean> {
    if (!this.#origin) return false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeout = new Promise<never>((_, reject) =>
      timer = setTimeout(reject, ORIGIN_TIMEOUT_MS)
    );
    try {
      const current = await Promise.race([this.#readStamp(this.#origin, "load"), timeout]);
      return current?.version === found.version;
    } catch {
      // Its connection may be closed. A tree that found nothing there has no lineage to go by.
      return this.#versions.size === 0;
    } finally {
      clearTimeout(timer);
    }
  }

  #note(store: TreeStore, version: string | null, stamp: Stamp | undefined): void {
    this.#origin ??= store;
    this.#byStore.set(store, version);
    if (version !== null) this.#versions.add(version);
    if (stamp && !this.#firstRevisions.has(stamp.lineage)) {
      this.#firstRevisions.set(stamp.lineage, stamp.revision);
    }
  }

  async #readStamp(store: TreeStore, verb: string): Promise<Stamp | undefined> {
    try {
      return await new StoredTree(store.backend, this.#name).stamp();
    } catch (error) {
      throw storageFailure(`${verb} the tree ${show(this.#name)}`, error);
    }
  }
}
