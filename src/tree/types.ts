import type { ParseOptions } from "./json.ts";
import type { TreeStore } from "./stores/store.ts";
import type { Branch } from "./value.ts";

/** Options of a {@link JsonTree}. */
export interface JsonTreeOptions extends ParseOptions {
  /**
   * What joins the names in a key. Branch paths always use `/`.
   * @default {":"}
   */
  separator?: string;
  /**
   * One level of indentation, or its number of spaces, for `toPrettyString` and `pretty`.
   * @default {"\t"}
   */
  indent?: string | number;
  /**
   * Whether a saved JSON file is indented.
   * @default {false}
   */
  pretty?: boolean;
}

/** Options of {@link JsonTree.fromFile} and {@link JsonTree.fromStore}. */
export interface OpenOptions extends JsonTreeOptions {
  /**
   * Whether to start empty, instead of failing, if there is nothing to load.
   * @default {false}
   */
  create?: boolean;
}

/** Options of {@link JsonTree.save} for a store. */
export interface SaveOptions {
  /** The name in the store. By default it is the one last used, or else `getTreeName()`. */
  name?: string;
  /**
   * Whether to replace a version that someone else saved after this tree was loaded or saved.
   * @default {false}
   */
  overwrite?: boolean;
}

/** Where a tree is kept. */
export type TreeLocation =
  | { readonly file: string }
  | { readonly store: TreeStore; readonly name: string };

/** One edit. */
export interface TreeChange {
  /** Where it happened. */
  readonly key: string;
  /** What is there now, or `undefined` after a deletion. */
  readonly value: unknown;
  /** What was there before, or `undefined` if the key is new. */
  readonly previous: unknown;
}

/** The events of a {@link JsonTree}. */
export interface JsonTreeEventMap {
  /** Follows every edit, by whichever method. */
  change: CustomEvent<TreeChange>;
  /** Follows the changes made by `load`, `setTree` or `importTree`. */
  load: CustomEvent<{ readonly previous: Branch }>;
  /** Follows a successful save. */
  save: CustomEvent<TreeLocation>;
}

/** Is called with a matching value, its key, and the keys of all matches. */
export type KeyVisitor<Result = void> = (value: unknown, key: string, keys: string[]) => Result;

/** Is called with a key that changed, its value (`undefined` if deleted) and the one before. */
export type Watcher = (key: string, value: unknown, previous: unknown) => void;
