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
   * Whether a saved JSON file is indented, or on one line. Without this option, a tree that was
   * opened with `fromFile` keeps the layout of that file, and any other is written on one line.
   * @default {undefined}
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

/** Options of {@link JsonTree.save} and {@link JsonTree.saveCopy}. */
export interface SaveOptions {
  /**
   * The name in a store.
   * @default The name last used, or else `getTreeName()`.
   */
  name?: string;
  /**
   * Whether to replace a stored tree even if someone else saved it after this one was loaded.
   * @default {false}
   */
  overwrite?: boolean;
  /**
   * Whether to refuse, with a `conflict`, to replace a file or a stored tree that this tree was
   * neither loaded from nor saved to.
   * @default {false}
   */
  exclusive?: boolean;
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
  /** Follows a successful `save`, but not `saveCopy`. */
  save: CustomEvent<TreeLocation>;
}

/** Is called with a matching value, its key, and the keys of all matches. */
export type KeyVisitor<Result = void> = (value: unknown, key: string, keys: string[]) => Result;

/** Is called with a key that changed, its value (`undefined` if deleted) and the one before. */
export type Watcher = (key: string, value: unknown, previous: unknown) => void;
