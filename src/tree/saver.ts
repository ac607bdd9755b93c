import { RowstreamError } from "../text/error.ts";
import type { Limits } from "../text/limits.ts";
import { resolveLinks } from "./disk.ts";
import { ignore } from "./io.ts";
import { writeJsonFile } from "./json_file.ts";
import { Sightings } from "./sightings.ts";
import { type Snapshot, TreeStore } from "./stores/store.ts";
import type { SaveOptions, TreeLocation } from "./types.ts";
import { type Branch, describe } from "./value.ts";

/** One call of `save` or `saveCopy`. */
export interface SaveRequest {
  /** A copy of the document as it was at the call. */
  readonly data: Branch;
  /** The same as the text of a file. */
  readonly toFile: () => string;
  readonly target: string | TreeStore | undefined;
  readonly options: SaveOptions;
  /** Whether later saves still go where they went before. */
  readonly isCopy: boolean;
}

/** Remembers where one tree is kept and what it has seen there, and runs its saves in order. */
export class Saver {
  readonly #limits: Limits | undefined;
  readonly #sightings = new Map<string, Sightings>();
  /** The real paths of the files that the tree was loaded from or saved to. */
  readonly #files = new Set<string>();
  #location: TreeLocation | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(limits: Limits | undefined) {
    this.#limits = limits;
  }

  /** Notes the file that the tree was opened from. */
  async openedFile(file: string, exists: boolean): Promise<void> {
    this.#location = { file };
    if (exists) this.#files.add(await identify(file));
  }

  /** Opens a stored tree with `load`, and notes what that finds. */
  openStored(
    store: TreeStore,
    name: string,
    load: () => Promise<Snapshot | undefined>,
  ): Promise<Snapshot | undefined> {
    this.#location = { store, name };
    return this.#sightingsOf(name).load(store, load);
  }

  /** Saves once earlier saves are over, so that the last to be asked for is what stays. */
  save({ data, toFile, target, options, isCopy }: SaveRequest): Promise<TreeLocation> {
    // The text is taken now, before further edits change the tree's source.
    const text = typeof (target ?? this.#last().file) === "string" ? toFile() : undefined;
    const saved = this.#queue.then(async () => {
      const location = this.#locate(data, target, options.name);
      if ("file" in location) await this.#saveFile(location.file, text ?? toFile(), options);
      else {
        const { store, name } = location;
        const save = (ifVersion?: string | null) =>
          store.save(name, data, { ifVersion, limits: this.#limits });
        await this.#sightingsOf(name).save(store, options, save);
      }
      if (!isCopy) this.#location = location;
      return location;
    });
    this.#queue = saved.catch(ignore);
    return saved;
  }

  async #saveFile(file: string, text: string, { exclusive }: SaveOptions): Promise<void> {
    const mustBeNew = exclusive && !this.#files.has(await identify(file));
    await writeJsonFile(file, text, mustBeNew);
    this.#files.add(await identify(file));
  }

  #sightingsOf(name: string): Sightings {
    if (!this.#sightings.has(name)) this.#sightings.set(name, new Sightings(name));
    return this.#sightings.get(name)!;
  }

  #last(): { file?: string; store?: TreeStore; name?: string } {
    return this.#location ?? {};
  }

  #locate(data: Branch, target: string | TreeStore | undefined, name?: string): TreeLocation {
    const last = this.#last();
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

/** One name for all paths to a file. A bad path is left for the read or write to report. */
function identify(file: string): Promise<string> {
  return resolveLinks(file).catch(() => file);
}
