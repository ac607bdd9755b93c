import { indentOf } from "../json/write/list_writer.ts";
import { queryJsPath } from "../path/jspath/apply.ts";
import { type Path, query } from "../path/mod.ts";
import { setOwn } from "../path/own.ts";
import { RowstreamError } from "../text/error.ts";
import { withDefaultLimits } from "../text/limits.ts";
import {
  branchAt,
  type BranchRecord,
  eachBranch,
  fromRecords,
  graft,
  move,
  toRecords,
} from "./branches.ts";
import { parse } from "./json.ts";
import { markAsUtf8, readJsonFile, textOfFile } from "./json_file.ts";
import { affected, deleteValue, type Edit, satisfies, select, setValue, valueAt } from "./keys.ts";
import { BRANCH_PATHS, type Key, Notation } from "./notation.ts";
import { checkOptions } from "./options.ts";
import { compilePattern, type KeyPattern } from "./pattern.ts";
import { Saver } from "./saver.ts";
import { Source } from "./source/source.ts";
import type { TreeStore } from "./stores/store.ts";
import type {
  JsonTreeEventMap,
  JsonTreeOptions,
  KeyVisitor,
  OpenOptions,
  SaveOptions,
  TreeChange,
  TreeLocation,
  Watcher,
} from "./types.ts";
import { type Branch, childOf, copyBranch, copyJson, isEqual } from "./value.ts";

const EVERY_KEY = "**";
const OPTIONS = ["separator", "indent", "pretty", "encoding", "limits", "onWarning"] as const;

/**
 * A JSON object that can be edited by branch or by key, watched, queried and stored.
 *
 * Values are checked and copied on the way in. They are not copied on the way out, so changing what
 * a method returned changes the tree, without an event. An edit that is refused changes nothing.
 *
 * @example
 * ```ts
 * import { JsonTree } from "@rowstream/core/tree";
 *
 * const tree = new JsonTree('{"tea":{"price":19.90,"stock":4}}');
 * tree.set("tea:stock", 3);
 * tree.toString(); // => '{"tea":{"price":19.90,"stock":3}}'
 * ```
 */
export class JsonTree extends EventTarget {
  readonly #options: JsonTreeOptions;
  readonly #depth: number;
  readonly #keys: Notation;
  readonly #saver: Saver;
  #root: Branch;
  #source: Source;

  /** Starts from an object or from JSON text. */
  constructor(data: object | string = {}, options: JsonTreeOptions = {}) {
    super();
    const { separator = ":", indent = "\t", limits } = checkOptions(options, OPTIONS);
    this.#options = { ...options, indent: indentOf({ indent }) };
    this.#depth = withDefaultLimits(limits).depth;
    this.#keys = new Notation(separator);
    this.#saver = new Saver(limits);
    this.#root = this.#admit(data);
    this.#source = new Source(typeof data === "string" ? data : undefined);
  }

  /**
   * Loads a JSON file, which `save()` then writes back to. What is not edited keeps its text.
   *
   * @param file The path of a file that holds an object.
   * @param options The tree's options, and `create`.
   * @returns The tree.
   * @throws {RowstreamError} `not-found` if there is no such file, `invalid-value` if it holds no
   * object, or what `parseFile` throws.
   *
   * @example
   * ```ts ignore
   * const tree = await JsonTree.fromFile("package.json");
   * tree.set("version", "2.0.0");
   * await tree.save();
   * ```
   */
  static async fromFile(file: string, options: OpenOptions = {}): Promise<JsonTree> {
    const { create, ...rest } = checkOptions(options, [...OPTIONS, "create"]);
    const { encoding, limits, onWarning } = rest;
    const tree = new JsonTree({}, rest);
    const bytes = await readJsonFile(file).catch(allowMissing(create));
    if (bytes !== undefined) {
      tree.#root = copyBranch(parse(bytes, { encoding, limits, onWarning }), tree.#depth);
      tree.#source = new Source(textOfFile(bytes, encoding), true);
    }
    await tree.#saver.openedFile(file, bytes !== undefined);
    return tree;
  }

  /**
   * Loads a tree from a store, which `save()` then writes back to.
   *
   * @param store Where the tree is kept.
   * @param name Its name there.
   * @param options The tree's options, and `create`.
   * @returns The tree.
   * @throws {RowstreamError} `not-found` if there is no such tree, or `storage` if the store fails.
   *
   * @example
   * ```ts ignore
   * const tree = await JsonTree.fromStore(fileStore("data"), "settings", { create: true });
   * ```
   */
  static async fromStore(
    store: TreeStore,
    name: string,
    options: OpenOptions = {},
  ): Promise<JsonTree> {
    const { create, ...rest } = checkOptions(options, [...OPTIONS, "create"]);
    const tree = new JsonTree({}, rest);
    const load = () => store.load(name).catch(allowMissing(create));
    const snapshot = await tree.#saver.openStored(store, name, load);
    if (snapshot) tree.#root = copyBranch(snapshot.data, tree.#depth);
    return tree;
  }

  /**
   * Saves the tree as it is now, and makes `target` the place of later saves.
   *
   * @param target A file's path or a store. By default, the one last loaded from or saved to.
   * @param options The name in a store, and what may be replaced.
   * @returns A promise that resolves once the tree is saved.
   * @throws {RowstreamError} `conflict` if someone else has saved the stored tree since this one was
   * loaded or saved, or if `exclusive` refuses. `storage` if the file or the store fails.
   *
   * @example
   * ```ts ignore
   * await new JsonTree({ theme: "dark" }).save(store, { name: "settings", exclusive: true });
   * ```
   */
  async save(target?: string | TreeStore, options: SaveOptions = {}): Promise<void> {
    this.#emit("save", await this.#save(target, options, false));
  }

  /**
   * Saves a copy, such as a backup. Later saves go where they went before, and no `save` event fires.
   *
   * @param target A file's path or a store.
   * @param options As for {@link JsonTree.save}.
   * @returns A promise that resolves once the copy is saved.
   * @throws {RowstreamError} What {@link JsonTree.save} throws.
   *
   * @example
   * ```ts ignore
   * const tree = await JsonTree.fromStore(store, "settings");
   * await tree.saveCopy("settings.backup.json");
   * tree.set("theme", "light");
   * await tree.save(); // to the store
   * ```
   */
  async saveCopy(target: string | TreeStore, options: SaveOptions = {}): Promise<void> {
    if (target === undefined || target === null) {
      const advice = () => "Pass a file name or a store";
      throw new RowstreamError("invalid-value", "The copy has nowhere to go", {}, advice);
    }
    await this.#save(target, options, true);
  }

  /** Replaces the whole document with an object or with JSON text. */
  setTree(data: object | string): void {
    const root = this.#admit(data);
    if (typeof data === "string") this.#source.replace(data);
    this.#replaceRoot(root);
  }

  /** Merges in an object or JSON text, member by top-level member. Gives the document as it was. */
  load(data: object | string): Branch {
    const members = Object.entries(this.#admit(data));
    const previous = { ...this.#root };
    for (const [name, value] of members) setOwn(this.#root, name, value);
    if (typeof data === "string") this.#source.merge(data);
    this.#loaded(members.map(([name]) => name), previous);
    return previous;
  }

  /** The whole document. */
  getTree(): Branch {
    return this.#root;
  }

  /** The first key of the document, or `""` if it is empty. */
  getTreeName(): string {
    return Object.keys(this.#root)[0] ?? "";
  }

  /** The path of every branch, parents first. */
  getBranches(): string[] {
    const paths: string[] = [];
    eachBranch(this.#root, (_, path) => paths.push(path));
    return paths.slice(1);
  }

  /** The object at a path such as `user:34/music`, or `null` if there is none. */
  getBranch(path: Key): Branch | null {
    return branchAt(this.#root, BRANCH_PATHS.parse(path));
  }

  /**
   * Adds the members of `data` to a branch. Gives `false` if there is no such branch, and throws a
   * `conflict` if one of the names is taken.
   */
  appendBranch(path: Key, data: object): boolean {
    const names = BRANCH_PATHS.parse(path);
    const target = branchAt(this.#root, names);
    if (target) this.#changed(graft(target, names, copyBranch(data, this.#depth, names)));
    return target !== null;
  }

  /**
   * Moves a branch, under the same name, into the branch `to`. Gives `false` if either is missing,
   * and throws a `conflict` if the name is taken there or `to` lies inside the branch.
   */
  moveBranch(from: Key, to: Key): boolean {
    const [source, target] = [BRANCH_PATHS.parse(from), BRANCH_PATHS.parse(to)];
    const edits = move(this.#root, source, target, this.#depth);
    if (edits.length > 0) this.#source.move(source, target);
    return this.#changed(edits);
  }

  /** Deletes a branch, and says whether there was one. */
  deleteBranch(path: Key): boolean {
    return this.getBranch(path) !== null && this.delete(BRANCH_PATHS.parse(path));
  }

  /** The last name in a branch path, without escapes, or `null` if the path is empty. */
  getPathName(path: Key): string | null {
    return BRANCH_PATHS.parse(path).at(-1) ?? null;
  }

  /** The path of a branch's parent, which is `""` at the top. */
  getPathPrefix(path: Key): string {
    return BRANCH_PATHS.format(BRANCH_PATHS.parse(path).slice(0, -1));
  }

  /** One flat record for each branch, parents first. */
  exportTree(): BranchRecord[] {
    return toRecords(this.#root);
  }

  /** Replaces the document with what the records of {@link exportTree} describe, in any order. */
  importTree(records: Iterable<Omit<BranchRecord, "name">>): void {
    this.#replaceRoot(fromRecords(records, this.#depth));
  }

  /**
   * Evaluates a path of any syntax on a branch, and gives the matches, or `null` if there is no such
   * branch. JSPath may have substitutions, and gives one value if it ends in an index.
   */
  query(branch: Key, path: Path, substitutions?: Record<string, unknown>): unknown {
    const data = this.getBranch(branch);
    if (!data) return null;
    if (typeof path === "string" && path[0] === ".") return queryJsPath(data, path, substitutions);
    const { limits } = this.#options;
    return query(data, path, limits && { limits });
  }

  /** The value at a key such as `dependencies:underscore`, or `undefined` if there is none. */
  get(key: Key = ""): unknown {
    return valueAt(this.#root, this.#keys.parse(key));
  }

  /** Sets the value at a key, and creates the objects that lead to it. */
  set(key: Key, value: unknown): void {
    const names = this.#keys.parse(key);
    this.#changed([setValue(this.#root, names, copyJson(value, this.#depth, names), this.#keys)]);
  }

  /** Deletes the value at a key, and says whether there was one. An array closes the gap. */
  delete(key: Key): boolean {
    const names = this.#keys.parse(key);
    const edit = deleteValue(this.#root, names);
    if (edit) this.#source.delete(names);
    return this.#changed(edit ? [edit] : []);
  }

  /** Tests the value at a key with a function. */
  test(key: Key, test: (value: unknown) => unknown): boolean;
  /** Tests the value at a key: a string is its `typeof`, a RegExp has to match, the rest to equal it. */
  test(key: Key, test: unknown): boolean;
  test(key: Key, test: unknown): boolean {
    return satisfies(this.get(key), test, (expected) => this.#equals(expected));
  }

  /** The keys that match, parents first. `*` stands for part of one name and `**` for anything. */
  match(pattern: KeyPattern): string[] {
    return this.#format(select(this.#root, compilePattern(pattern, this.#keys)));
  }

  /** Visits every key. */
  each(visit: KeyVisitor): void;
  /** Visits the keys that match now, except those that are gone when their turn comes. */
  each(pattern: KeyPattern, visit: KeyVisitor): void;
  each(...given: [KeyVisitor] | [KeyPattern, KeyVisitor]): void {
    const [pattern, visit] = withPattern(given);
    const keys = this.match(pattern);
    for (const key of keys) {
      const value = this.get(key);
      if (value !== undefined) visit(value, key, keys);
    }
  }

  /** Sets every key to what a function returns for it. */
  replace(compute: KeyVisitor<unknown>): void;
  /** Sets each key that matches to what a function returns for it. */
  replace(pattern: KeyPattern, compute: KeyVisitor<unknown>): void;
  /** Sets each key that matches, or with no pattern every key, to a copy of one value. */
  replace(...given: [value: unknown] | [pattern: KeyPattern, value: unknown]): void;
  replace(...given: [unknown] | [KeyPattern, unknown]): void {
    const [pattern, replacement] = withPattern(given);
    this.each(pattern, (value, key, keys) => {
      const next = typeof replacement === "function" ? replacement(value, key, keys) : replacement;
      if (next !== value) this.set(key, next);
    });
  }

  /** The first key whose value equals this one, or `null`. */
  find(value: unknown): string | null {
    return this.#search(value, 1)[0] ?? null;
  }

  /** All keys whose value equals this one. */
  search(value: unknown): string[] {
    return this.#search(value, Infinity);
  }

  /** Watches every key, until the returned function is called. */
  watch(watcher: Watcher): () => void;
  /**
   * Watches the keys that match, now or later, until the returned function is called. An edit counts
   * for its own key, and for each key below it whose value it changes.
   */
  watch(pattern: KeyPattern, watcher: Watcher): () => void;
  watch(...given: [Watcher] | [KeyPattern, Watcher]): () => void {
    const [pattern, watcher] = withPattern(given);
    const cursor = compilePattern(pattern, this.#keys);
    let watching = true;
    const listener = (event: Event) => {
      const { key, ...values } = (event as CustomEvent<TreeChange>).detail;
      for (const edit of affected({ names: this.#keys.parse(key), ...values }, cursor)) {
        if (watching) watcher(this.#keys.format(edit.names), edit.value, edit.previous);
      }
    };
    this.addEventListener("change", listener);
    return () => {
      watching = false;
      this.removeEventListener("change", listener);
    };
  }

  /** The document as JSON on one line. */
  override toString(): string {
    return this.toPrettyString("");
  }

  /** The document as indented JSON. */
  toPrettyString(indent: string | number | undefined = this.#options.indent): string {
    const checked = indentOf(checkOptions({ indent }, ["indent"]));
    return this.#source.toText(copyBranch(this.#root, this.#depth), checked);
  }

  /** The document itself, so that a tree can be part of a larger value. */
  toJSON(): Branch {
    return this.#root;
  }

  #save(
    target: string | TreeStore | undefined,
    options: SaveOptions,
    isCopy: boolean,
  ): Promise<TreeLocation> {
    const { overwrite, exclusive } = checkOptions(options, ["name", "overwrite", "exclusive"]);
    if (overwrite && exclusive) {
      const found = "The options overwrite and exclusive contradict each other";
      throw new RowstreamError("invalid-option", found, {}, () => "Leave one of them out");
    }
    const data = copyBranch(this.#root, this.#depth);
    const { pretty, indent, encoding } = this.#options;
    const fileIndent = pretty === undefined ? undefined : pretty ? indentOf({ indent }) : "";
    const toFile = () => markAsUtf8(this.#source.toFile(data, fileIndent), encoding);
    return this.#saver.save({ data, toFile, target, options, isCopy });
  }

  #admit(data: object | string): Branch {
    const { limits, onWarning } = this.#options;
    return copyBranch(
      typeof data === "string" ? parse(data, { limits, onWarning }) : data,
      this.#depth,
    );
  }

  #replaceRoot(root: Branch): void {
    const previous = this.#root;
    this.#root = root;
    this.#loaded(Object.keys({ ...previous, ...root }), previous);
  }

  #equals(expected: unknown): (value: unknown) => boolean {
    const json = expected === undefined ? undefined : copyJson(expected, this.#depth);
    return (value) => isEqual(value, json);
  }

  #search(value: unknown, limit: number): string[] {
    const everywhere = compilePattern(EVERY_KEY, this.#keys);
    return this.#format(select(this.#root, everywhere, this.#equals(value), limit));
  }

  #format(places: string[][]): string[] {
    return places.map((names) => this.#keys.format(names));
  }

  #loaded(names: string[], previous: Branch): void {
    this.#changed(names.map((name) => ({
      names: [name],
      value: childOf(this.#root, name),
      previous: childOf(previous, name),
    })));
    this.#emit("load", { previous });
  }

  /** Announces edits that are all complete, and says whether there were any. */
  #changed(edits: Edit[]): boolean {
    for (const { names, value, previous } of edits) {
      this.#emit("change", { key: this.#keys.format(names), value, previous });
    }
    return edits.length > 0;
  }

  #emit<Type extends keyof JsonTreeEventMap>(
    type: Type,
    detail: JsonTreeEventMap[Type]["detail"],
  ): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}

/** Gives listeners the types of the tree's own events. */
export interface JsonTree {
  /** Listens for `change`, `load` or `save`. */
  addEventListener<Type extends keyof JsonTreeEventMap>(
    type: Type,
    listener: (event: JsonTreeEventMap[Type]) => void,
    options?: Parameters<EventTarget["addEventListener"]>[2],
  ): void;
  /** Listens for any event. */
  addEventListener(...given: Parameters<EventTarget["addEventListener"]>): void;
  /** Stops listening for `change`, `load` or `save`. */
  removeEventListener<Type extends keyof JsonTreeEventMap>(
    type: Type,
    listener: (event: JsonTreeEventMap[Type]) => void,
    options?: Parameters<EventTarget["removeEventListener"]>[2],
  ): void;
  /** Stops listening for any event. */
  removeEventListener(...given: Parameters<EventTarget["removeEventListener"]>): void;
}

function withPattern<T>(given: [T] | [KeyPattern, T]): [KeyPattern, T] {
  return given.length === 1 ? [EVERY_KEY, given[0]] : given;
}

function allowMissing(allowed = false): (error: unknown) => undefined {
  return (error) => {
    if (!(allowed && error instanceof RowstreamError && error.code === "not-found")) throw error;
  };
}
