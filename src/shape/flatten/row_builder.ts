import * as taped from "../../json/scan/tape.ts";
import type { Tape } from "../../json/scan/tape.ts";
import { type Advice, type Position, RowstreamError, show } from "../../text/error.ts";
import { newIntegers } from "../../text/slab.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { Plan } from "../plan.ts";
import { type Column, isHollow, isLeaf } from "./columns.ts";
import type { Field, Layout } from "./layout.ts";
import type { TableOptions } from "./options.ts";
import type { ColumnRule } from "./rules.ts";
import type { Cursor } from "./unwinder.ts";

const { ARRAY, EMPTY_ARRAY, ENTRY_SIZE, JSON_TEXT, KIND_MASK, NEXT, OBJECT, START, TAG } = taped;

/** Where an entry goes, if not into a column. */
const UNRESOLVED = -1;
const IGNORE = -2;
const UNWIND = -3;
const COLLECT = -4;

/** Puts the entries of a record into their columns. Where a tag goes is worked out once. */
export class RowBuilder {
  /** For each column an entry, or -1. */
  readonly cells: Int32Array;
  readonly columns: readonly Column[];
  /** Entries that have no column and are to be collected. */
  readonly late: number[] = [];
  /** By column, the entries before the last, where it takes one from each joined element. */
  readonly earlier: Map<number, number[]> = new Map();
  /** For each column, the column that holds its entry. They differ where a path is named twice. */
  readonly sources: number[];
  /** Whether some entry that goes into a column cannot be written as it is. */
  needsFinishing: boolean;
  /** If set, it gets the entries of the arrays and maps that have rows of their own. */
  linked: number[] | undefined;
  /** The number of the record, for messages. */
  record = 0;
  readonly #layout: Layout;
  readonly #options: TableOptions;
  readonly #warnings: Warnings;
  readonly #columnOf = new Map<Field | ColumnRule, number>();
  /** Fields that have columns below them. */
  readonly #parents = new Set<Field>();
  #routes: Int32Array = new Int32Array(0);

  /** `allColumns` also has those of the tables that are linked to this one. */
  constructor(
    layout: Layout,
    columns: readonly Column[],
    { options, warnings }: Plan<TableOptions>,
    allColumns: readonly Column[] = columns,
  ) {
    this.columns = columns;
    this.needsFinishing = options.lateColumns === "collect" || layout.needsValues ||
      columns.some(({ rule }) => rule?.options.default !== undefined);
    this.#layout = layout;
    this.#options = options;
    this.#warnings = warnings;
    this.cells = newIntegers(columns.length);
    this.sources = columns.map((_, i) => i);
    for (const [i, { rule, fields }] of columns.entries()) {
      for (const key of fields ?? (rule ? [rule] : [])) this.#columnOf.set(key, i);
    }
    for (const { fields } of allColumns) {
      for (let up = fields?.[0]?.parent; up && !this.#parents.has(up); up = up.parent) {
        this.#parents.add(up);
      }
    }
  }

  /** Starts an empty row. */
  clear(): void {
    const { cells } = this;
    if (cells.length > 40) cells.fill(-1);
    else for (let i = 0; i < cells.length; i++) cells[i] = -1;
    if (this.late.length > 0) this.late.length = 0;
    if (this.needsFinishing && this.earlier.size > 0) this.earlier.clear();
  }

  /** Places a value and its children, except unwound arrays. True if there are any. */
  place(tape: Tape, value: number): boolean {
    const { entries } = tape;
    const { cells } = this;
    const routes = this.#routes.length < this.#layout.tagCount ? this.#growRoutes() : this.#routes;
    const end = entries[value + NEXT];
    let unwinds = false;
    for (let entry = value; (entry = placePlain(entries, entry, end, routes, cells)) < end;) {
      const tag = entries[entry + TAG];
      const route = routes[tag];
      if (route === UNRESOLVED) routes[tag] = this.#resolve(tape, entry);
      else if (route === UNWIND) {
        unwinds = true;
        this.linked?.push(entry);
        entry = entries[entry + NEXT];
      } else if (route === COLLECT) {
        this.late.push(entry);
        entry += ENTRY_SIZE;
      } else {
        const field = this.#layout.fieldOf(tag);
        if (!field.isInJoin) this.#warnOfDuplicate(field);
        else if (!this.earlier.get(route)?.push(cells[route])) {
          this.earlier.set(route, [cells[route]]);
        }
        cells[route] = -1;
      }
    }
    return unwinds;
  }

  /** Places the elements that the cursors stand at: all of them, or only those that are new. */
  placeElements(tape: Tape, cursors: Cursor[], onlyFresh: boolean): void {
    for (const cursor of cursors) {
      if (cursor.element < 0) continue;
      if (cursor.isFresh || !onlyFresh) this.place(tape, cursor.element);
      if (cursor.inner.length > 0) this.placeElements(tape, cursor.inner, onlyFresh);
    }
  }

  /** The column of a tag that has been placed, or -1 for none. Undefined if it needs more than that. */
  columnOf(tag: number): number | undefined {
    const route = this.#routes[tag];
    return route >= 0 ? route : route === IGNORE ? -1 : undefined;
  }

  #growRoutes(): Int32Array {
    const routes = newIntegers(this.#layout.tagCount * 2).fill(UNRESOLVED);
    routes.set(this.#routes);
    return this.#routes = routes;
  }

  #resolve(tape: Tape, entry: number): number {
    const tag = tape.entries[entry + TAG];
    const kind = tag & KIND_MASK;
    const field = this.#layout.fieldOf(tag);
    const hasRows = field.arrays === "unwind" || field.arrays === "link";
    if (kind === ARRAY ? hasRows : kind === OBJECT && field.isLinkedMap) return UNWIND;
    const isCell = isLeaf(field, kind);
    if (field.parent === undefined && (!isCell || isHollow(kind))) return IGNORE;
    const named = field.columns.map((rule) => this.#columnOf.get(rule)!);
    const column = named[0] ?? (isCell ? this.#columnOf.get(field) : undefined);
    if (column !== undefined) {
      if (kind === EMPTY_ARRAY && (field.arrays === "unwind" || field.arrays === "join")) {
        return IGNORE;
      }
      for (const other of named) this.sources[other] = column;
      this.needsFinishing ||= named.length > 1 || !isCell || kind === ARRAY || field.isInJoin ||
        (kind === JSON_TEXT && this.#layout.exclusionOf(tag) !== undefined);
      return column;
    }
    const isCovered = isHollow(kind) && !this.#options.exact &&
      (this.#parents.has(field) || field.arrays === "link");
    return !isCell || !field.isDiscovered || isCovered ? IGNORE : this.#late(field, tape, entry);
  }

  #late(field: Field, tape: Tape, entry: number): number {
    const { lateColumns = "error" } = this.#options;
    const found = `Key ${show(field.name)} first needs a column in record ${this.record}, ` +
      "after the header was written";
    const at = this.#position(tape, entry);
    const advice: Advice = (option) =>
      `Name it in ${option("columns")} or raise ${option("lookahead")}` +
      (lateColumns === "error" ? `, or set ${option("lateColumns", "ignore", "collect")}` : "");
    if (lateColumns === "error") throw new RowstreamError("late-column", found, at, advice);
    if (this.#warnings.isNew("late-column", field)) {
      const fate = lateColumns === "ignore"
        ? "left out"
        : `put into ${show(this.columns.at(-1)!.name)}`;
      this.#warnings.send("late-column", `${found}, and is ${fate}`, at, advice);
    }
    return lateColumns === "ignore" ? IGNORE : COLLECT;
  }

  #warnOfDuplicate(field: Field): void {
    if (!this.#warnings.isNew("duplicate-key", field)) return;
    const found = `Key ${show(field.name)} appears twice in one record, and the last value is kept`;
    this.#warnings.send("duplicate-key", found, { record: this.record });
  }

  #position(tape: Tape, entry: number): Position {
    return { ...tape.locate?.(tape.entries[entry + START]), record: this.record };
  }
}

/** Places entries up to the first that needs a decision. It calls nothing, which keeps it fast. */
function placePlain(
  entries: Int32Array,
  entry: number,
  end: number,
  routes: Int32Array,
  cells: Int32Array,
): number {
  for (; entry < end; entry += ENTRY_SIZE) {
    const route = routes[entries[entry + TAG]];
    if (route >= 0 && cells[route] < 0) cells[route] = entry;
    else if (route !== IGNORE) break;
  }
  return entry;
}
