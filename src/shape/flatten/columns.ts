/** Chooses the columns of a table, and their names, from the options and what was seen. */
import { ARRAY, EMPTY_ARRAY, EMPTY_OBJECT, KIND_MASK, NULL, OBJECT } from "../../json/scan/tape.ts";
import { pastLimit } from "../../text/limits.ts";
import { renameColumns, unusedName } from "../choose.ts";
import { joinEscaped } from "../key_names.ts";
import type { Plan } from "../plan.ts";
import { type Field, type Layout, LINKED, stepsTo } from "./layout.ts";
import type { TableOptions } from "./options.ts";
import type { ColumnRule } from "./rules.ts";

export interface Column {
  name: string;
  /** The entry of `columns` that it comes from. */
  readonly rule?: ColumnRule;
  /** The fields that fill it, if it was discovered. */
  readonly fields?: Field[];
}

/** Whether an entry is the content of a cell, and not just the way to its children. */
export function isLeaf(field: Field, kind: number): boolean {
  return kind !== OBJECT && (kind !== ARRAY || field.arrays === "join");
}

/** Whether an entry holds nothing, so that it needs no column beside those of its children. */
export function isHollow(kind: number): boolean {
  return kind === NULL || kind === EMPTY_OBJECT || kind === EMPTY_ARRAY;
}

/** The columns of the header, given the tags that the look-ahead has seen. */
export function chooseColumns(
  layout: Layout,
  tags: readonly number[],
  { options, limits, warnings }: Plan<TableOptions>,
): Column[] {
  const discovered = discover(layout, tags, options.exact === true);
  const columns = layout.rules.columns?.flatMap((rule): Column[] => {
    if (rule.role !== "pattern") return [namedColumn(rule)];
    return discovered
      .filter(({ fields }) => patternOf(fields![0], layout) === rule)
      .map((column) => ({ ...column, rule }));
  }) ?? discovered;

  const { rename, sort, formatters, header } = options;
  const renamed = renameColumns(columns.map(({ name }) => name), rename, tags.length > 0, warnings);
  for (const [i, column] of columns.entries()) column.name = renamed[i];
  if (sort) columns.sort((a, b) => (sort === true ? byName : sort)(a.name, b.name));
  for (const [i, name] of (typeof header === "object" ? header : []).entries()) {
    if (i < columns.length) columns[i].name = name;
    else if (tags.length === 0) columns.push({ name });
    else columns.push({ name, fields: [layout.child(layout.root, i) ?? []].flat() });
  }
  for (const column of columns) column.name = formatters?.header?.(column.name) ?? column.name;
  if (options.lateColumns === "collect") {
    columns.push({ name: unusedName("_extra", (name) => columns.some((it) => it.name === name)) });
  }
  if (columns.length > limits.columns) throw pastLimit("columns", limits.columns);
  return columns;
}

export function namedColumn(rule: ColumnRule): Column {
  return { name: rule.options.title ?? rule.name, rule };
}

/** The entry of `columns` that takes a discovered field: the first that it lies under. */
export function patternOf({ patterns }: Field, { rules }: Layout): ColumnRule | undefined {
  return patterns.length < 2 ? patterns[0] : rules.columns!.find((it) => patterns.includes(it));
}

/** A column for each field that had a value, in the order of first sight. */
function discover(layout: Layout, tags: readonly number[], exact: boolean): Column[] {
  const ranks = new Map<Field, number>();
  /** The fields that had more than null, `{}` or `[]`. */
  const filled = new Set<Field>();
  const parents = new Set<Field>([layout.root]);
  for (const tag of tags) {
    const field = layout.fieldOf(tag);
    const kind = tag & KIND_MASK;
    if (!field.isDiscovered || !isLeaf(field, kind)) continue;
    if (!ranks.has(field)) ranks.set(field, ranks.size);
    if (!isHollow(kind) || (exact && field.parent)) filled.add(field);
    for (let up = field.parent; up && !parents.has(up); up = up.parent) parents.add(up);
  }
  // The children of a null take the place that it would have had.
  const rankOf = (field: Field): number => {
    let rank = ranks.get(field)!;
    for (let up = field.parent; up?.parent; up = up.parent) {
      if (!filled.has(up)) rank = Math.min(rank, ranks.get(up) ?? rank);
    }
    return rank;
  };
  const fields = [...ranks.keys()]
    .filter((field) => filled.has(field) || !parents.has(field))
    .map((field) => ({ field, rank: rankOf(field) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ field }) => field);
  return nameColumns(fields, layout, exact);
}

/** Escapes separators in keys where two names would be the same without, or where asked. */
function nameColumns(
  fields: Field[],
  { root, rules: { separator } }: Layout,
  exact: boolean,
): Column[] {
  const escaped = (field: Field) =>
    field === root
      ? field.name
      : joinEscaped(stepsTo(field).filter((step) => step !== LINKED), separator, exact);
  const columns = fields.map((field) => ({
    name: exact ? escaped(field) : field.name,
    fields: [field],
  }));
  // An escaped name can equal a plain one, and then that one has to be escaped as well.
  for (let changed = !exact; changed;) {
    changed = false;
    const counts = new Map<string, number>();
    for (const { name } of columns) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const column of columns.filter(({ name }) => counts.get(name)! > 1)) {
      changed ||= column.name !== escaped(column.fields[0]);
      column.name = escaped(column.fields[0]);
    }
  }
  // A record is either a scalar or an object, so both can use the column "value".
  const scalars = columns.find(({ fields }) => fields[0] === root);
  const twin = columns.find((column) => column !== scalars && column.name === scalars?.name);
  twin?.fields.push(root);
  return twin ? columns.filter((column) => column !== scalars) : columns;
}

/** By code units, but `t.2` comes before `t.10`. */
function byName(first: string, second: string): number {
  const [a, b] = [first, second].map((name) => name.replace(/\d+/g, (n) => n.padStart(16, "0")));
  return a < b ? -1 : a > b ? 1 : 0;
}
