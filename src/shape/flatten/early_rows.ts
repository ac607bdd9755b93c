import { KIND_MASK } from "../../json/scan/tape.ts";
import { type Column, isLeaf, namedColumn, patternOf } from "./columns.ts";
import type { Finisher, Origin, RowPlace } from "./finisher.ts";
import type { Field, Layout } from "./layout.ts";
import type { ColumnRule } from "./rules.ts";

/** About the bytes that a row takes besides its cells. */
const ROW_OVERHEAD = 256;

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
  readonly #rows: { origin: Origin; place: RowPlace; cells: Int32Array }[] = [];
  /** The function of a wildcard also runs for the columns that only later records bring. */
  readonly #keepsRecords: boolean;
  #tagsSeen = 0;

  constructor(layout: Layout, finisher: Finisher) {
    this.#layout = layout;
    this.#finisher = finisher;
    const rules = layout.rules.columns ?? [];
    this.#keepsRecords = rules.some(({ role, options }) => role === "pattern" && options.value);
    for (const rule of rules.filter(({ role }) => role !== "pattern")) {
      this.#indexOf.set(rule, this.columns.push(namedColumn(rule)) - 1);
    }
  }

  /** About the bytes that the rows take. */
  get size(): number {
    const { source, entries } = this.#finisher.tape;
    return source.length + entries.byteLength + ROW_OVERHEAD * this.#rows.length;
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

  add(origin: Origin, { moved }: RowPlace, cells: Int32Array): void {
    if (this.#keepsRecords && origin !== this.#rows.at(-1)?.origin) {
      this.#finisher.built(origin).detach();
    }
    this.#rows.push({ origin, place: { cursors: [], moved }, cells: cells.slice() });
  }

  /** Puts each row into `cells`, in the order of `columns`, and yields the number of its record. */
  *replay(columns: readonly Column[], cells: Int32Array): Generator<number> {
    const sources = columns.map(({ fields, rule }) =>
      (fields ?? [rule!]).map((key) => this.#indexOf.get(key) ?? Infinity)
    );
    for (const { origin, place, cells: early } of this.#rows) {
      for (let i = 0; i < columns.length; i++) {
        let cell: number | undefined;
        for (const at of sources[i]) if (at < early.length) cell = Math.max(cell ?? -1, early[at]);
        cells[i] = cell ?? this.#finisher.absent(origin, columns[i], place);
      }
      yield origin.number;
    }
  }
}
