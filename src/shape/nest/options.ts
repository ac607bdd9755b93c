import type { ArrayMode, Rename } from "../flatten/options.ts";

/** A column to read, by its name in the header, and the key that it gets. */
export interface ColumnChoice {
  /** The name in the header. */
  path: string;
  /**
   * The name in the records.
   * @default {undefined} The name in the header.
   */
  title?: string;
}

/** How rows become records. */
export interface NestOptions {
  /**
   * The columns to keep, in order. `"*"` stands for all others, and `"geo"` for `geo.x` too.
   * @default {["*"]}
   */
  columns?: readonly (string | ColumnChoice)[];
  /**
   * New names for some columns, by their names in the header, or a function that gives them.
   * @default {{}}
   */
  rename?: Rename;
  /**
   * Columns to leave out, by name or by pattern.
   * @default {[]}
   */
  exclude?: readonly (string | RegExp)[];
  /**
   * Whether a name such as `car.make` becomes a nested object. `"paths"` also reads `t[0].x` and
   * `t.0.x` as arrays, and nests `u.48x48`. With `auto` that is the default.
   * @default {true}
   */
  nest?: boolean | "paths";
  /**
   * What becomes of a nested object whose cells are all empty. With `auto` it is null.
   * @default {"keep"}
   */
  emptyObjects?: "keep" | "null";
  /**
   * What separates the keys in such a name.
   * @default {"."}
   */
  keySeparator?: string;
  /**
   * How arrays were written, for all columns or by name. `"index"` reads `t.0` and `t.1` back into
   * an array, and `"join"`, which needs a name, splits a cell.
   * @default {"json"}
   */
  arrays?: ArrayMode | Readonly<Record<string, ArrayMode>>;
  /**
   * What stands between joined elements.
   * @default {";"}
   */
  arraySeparator?: string;
}
