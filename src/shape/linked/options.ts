import type { Path } from "../../path/compile.ts";

/** Whether nested arrays become tables of their own. */
export interface LinkOptions {
  /**
   * `"linked"` gives each array of objects a table, with `_row`, `_parent` and `_index` to join by.
   * It needs an output that holds several: a workbook or a ZIP archive.
   * @default {"flat"}
   */
  tables?: "flat" | "linked";
  /**
   * The arrays and maps that get a linked table, and so do the arrays on the way to them.
   * @default {undefined}
   */
  link?: readonly Path[];
  /**
   * Columns that are repeated in the tables below their own, by their flat names.
   * @default {undefined}
   */
  parentColumns?: readonly string[];
}

/** `link` and `parentColumns` each imply linked tables. */
export function asksForLinks({ tables, link, parentColumns }: LinkOptions): boolean {
  return tables === "linked" || (link ?? parentColumns) !== undefined;
}
