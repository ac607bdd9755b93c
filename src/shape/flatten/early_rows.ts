import { KIND_MASK } from "../../json/scan/tape.ts";
import { type Column, isLeaf, namedColumn, patternOf } from "./columns.ts";
import type { Finisher, Origin } from "./finisher.ts";
import type { Field, Layout } from "./layout.ts";
import type { ColumnRule } from "./rules.ts";

/**
 * Rows that are finished before the header is known. A caller may reuse or change a record once the
 * next is taken, so functions cannot wait for the look-ahead. They run at once, with a column for
 * each field seen so far, and their cells stay on the finisher's tape until the columns are fixed.
 */
export class EarlyRows {
  readonly columns: Column[] = [];
  readonly #layout: Layout;
  readonly #finisher: Finisher;
  readonly #indexOf = new Map<Field | ColumnRule, number>();
  readonly #rows: { origin: Origin; cells: Int32Array }[] = [];
  #tagsSeen = 0;

  constructor(layout: Layout, finisher: Finisher) {
    this.#layout = layout;
    this.#finisher = finisher;
    for (const rule of layout.rules.columns ?? []) {
      if (rule.role !== "pattern") {
        this.#indexOf.set(rule, this.columns.push(namedColumn(rule)) - 1);
      }
    }
  }

  /** Adds columns for the tags that are new, and says whether there were any. */
  extend(tags: readonly number[]): boolean {
    const count = this.columns.length;
    for (; this.#tagsSeen < tags.length; this.#tagsSeen++) {
      const tag = tags[this.#tagsSeen];
      const field = this.#layout.fieldOf(tag);
      if (!field.isDiscovered || !isLeaf(field, tag & KIND_MASK) || this.#indexOf.has(field)) {
        continue;
      }
      const column = { name: field.name, fields: [field], rule: patternOf(field, this.#layout) };
      this.#indexOf.set(field, this.columns.push(column) - 1);
    }
    return this.columns.length > count;
  }

  add(origin: Origin, cells: Int32Array): void {
    // The tape of the record is about to be used again.
    if (
      this.#layout.rules.columns?.some(({ role, options }) => role === "pattern" && options.value)
    ) {
      this.#finisher.built(origin);
    }
    this.#rows.push({ origin, cells: cells.slice() });
  }

  /** Puts each row into `cells`, in the order of `columns`, and yields the number of its record. */
  *replay(columns: readonly Column[], cells: Int32Array, blanks: boolean): Generator<number> {
    const sources = columns.map(({ fields, rule }) =>
      (fields ?? [rule!]).map((key) => this.#indexOf.get(key) ?? Infinity)
    );
    let previous: Origin | undefined;
    for (const { origin, cells: early } of this.#rows) {
      for (const [i, column] of columns.entries()) {
        const known = sources[i].filter((source) => source < early.length);
        if (known.length > 0) cells[i] = Math.max(...known.map((source) => early[source]));
        else {cells[i] = blanks && origin === previous
            ? -1
            : this.#finisher.absent(origin, column, []);}
      }
      previous = origin;
      yield origin.number;
    }
  }
}
