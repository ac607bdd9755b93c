/** Shares the columns of a layout out among its linked tables, and names them. */
import * as taped from "../../json/scan/tape.ts";
import { RowstreamError, show } from "../../text/error.ts";
import { absent } from "../choose.ts";
import { chooseColumns, type Column } from "../flatten/columns.ts";
import { type Field, type Layout, LINKED, stepsTo } from "../flatten/layout.ts";
import { joinEscaped } from "../key_names.ts";
import type { LinkedPlan } from "./links.ts";

const { BOOLEAN, KIND_MASK, NULL, NUMBER, STRING, ESCAPED } = taped;

export interface LinkedColumn extends Column {
  /** As Frictionless Data names it. */
  readonly type: "integer" | "number" | "boolean" | "string" | "any";
  /** If it repeats a column of a table above: that table, and the column's place in it. */
  readonly from?: { readonly table: LinkedTable; readonly column: number };
}

export interface LinkedTable {
  /** Any text: the root's own name, or the keys down to the array. */
  readonly name: string;
  /** The field of its rows. */
  readonly field: Field;
  readonly parent: LinkedTable | undefined;
  /** How many columns link it: `_row`, and below the root `_parent` and `_index` or `_key`. */
  readonly keys: number;
  readonly columns: LinkedColumn[];
}

/** The root's table first, and each other after its parent. */
export function linkedTables(
  layout: Layout,
  tags: readonly number[],
  name: string,
  plan: LinkedPlan,
): LinkedTable[] {
  const { options: { parentColumns = [], exact }, limits, warnings } = plan;
  const kinds = new Map<Field, Set<number>>([[layout.root, new Set()]]);
  for (const tag of tags) {
    const field = layout.fieldOf(tag);
    kinds.set(field, (kinds.get(field) ?? new Set<number>()).add(tag & KIND_MASK));
  }
  const tables = new Map<Field, LinkedTable>();
  const tableOf = (field: Field): LinkedTable => tables.get(field) ?? tableOf(field.parent!);
  for (const field of kinds.keys()) {
    if (field.parent && field.step !== LINKED) continue;
    const columns: LinkedColumn[] = [{ name: "_row", type: "integer" }];
    if (field.parent) {
      const place = field.parent.isLinkedMap
        ? { name: "_key", type: "string" } as const
        : { name: "_index", type: "integer" } as const;
      columns.push({ name: "_parent", type: "integer" }, place);
    }
    const parent = field.parent && tableOf(field.parent);
    tables.set(field, {
      name: !parent ? name : exact ? escapedName(field, layout, true) : field.name,
      field,
      parent,
      keys: columns.length,
      columns,
    });
    if (tables.size > limits.tables) throw tooManyTables(limits.tables);
  }

  const all = chooseColumns(layout, tags, plan);
  const missing = parentColumns.find((wanted) =>
    tags.length > 0 && !all.some(({ name }) => name === wanted)
  );
  if (missing !== undefined) throw absent(missing, all.map(({ name }) => name));
  const ownerOf = ({ fields, rule }: Column) =>
    fields?.[0]
      ? tableOf(fields[0])
      : [...tables.values()].findLast(({ field }) =>
        rule?.role === "column" && field.rules.includes(rule)
      ) ?? tableOf(layout.root);
  const owned = new Map([...tables.values()].map((table) => [table, [] as Column[]]));
  for (const column of all) owned.get(ownerOf(column))!.push(column);

  const repeated = new Map<LinkedTable | undefined, LinkedColumn[]>();
  for (const [table, own] of owned) {
    const inherited = repeated.get(table.parent) ?? [];
    const taken = new Set(table.columns.map(({ name }) => name));
    const wanted = [
      ...inherited.map(({ name }) => name),
      ...own.map((column) => ownName(column, table, layout, plan)),
    ];
    const names = wanted.map((name) => {
      let unique = name;
      while (taken.has(unique) || (unique !== name && wanted.includes(unique))) {
        unique = `_${unique}`;
      }
      if (unique !== name) {
        warnings.send(
          "header",
          `In ${show(table.name)}, the column ${show(name)} is called ${show(unique)}`,
        );
      }
      return taken.add(unique), unique;
    });
    const passed = [...inherited];
    for (const [i, column] of [...inherited, ...own].entries()) {
      const type = typeOf(column, kinds, layout, plan);
      const at = table.columns.push({ ...column, type, name: names[i] }) - 1;
      if (i < inherited.length || !parentColumns.includes(column.name)) continue;
      passed.push({
        ...column,
        type,
        name: table.name + layout.rules.separator + names[i],
        from: { table, column: at },
      });
    }
    repeated.set(table, passed);
  }
  return [...tables.values()];
}

export function tooManyTables(most: number): RowstreamError {
  return new RowstreamError(
    "limit",
    `The input has more than ${most} linked tables`,
    {},
    (as) =>
      `Choose some with ${as("link")}, name objects whose keys are data in ${
        as("maps")
      }, or raise ${as("limits.tables")}`,
  );
}

/** `items.sku` is `sku` in the table `items`, and an element that is no object is `value`. */
function ownName(
  { name }: Column,
  { field }: LinkedTable,
  layout: Layout,
  { options }: LinkedPlan,
): string {
  if (!field.parent) return name;
  const { separator } = layout.rules;
  const escaped = escapedName(field, layout, options.exact === true);
  if (name === field.name || name === escaped) return "value";
  const prefix = [`${field.name}${separator}*`, escaped, field.name].find((it) =>
    name.startsWith(it + separator)
  );
  return prefix === undefined ? name : name.slice(prefix.length + separator.length);
}

function escapedName(field: Field, { rules }: Layout, exact: boolean): string {
  return joinEscaped(stepsTo(field).filter((step) => step !== LINKED), rules.separator, exact);
}

function typeOf(
  { fields, rule }: Column,
  kinds: Map<Field, Set<number>>,
  layout: Layout,
  { options }: LinkedPlan,
): LinkedColumn["type"] {
  const { value, format, default: fallback } = rule?.options ?? {};
  if ((value ?? format ?? fallback ?? options.formatters) !== undefined || options.exact) {
    return "any";
  }
  const own = fields ??
    [...kinds.keys()].filter((field) => field !== layout.root && field.columns.includes(rule!));
  const seen = own.flatMap((field) => field.isInJoin ? [STRING] : [...kinds.get(field) ?? []])
    .filter((kind) => kind !== NULL);
  const areAll = (...wanted: number[]) =>
    seen.length > 0 && seen.every((kind) => wanted.includes(kind));
  return areAll(NUMBER)
    ? "number"
    : areAll(BOOLEAN)
    ? "boolean"
    : areAll(STRING, ESCAPED)
    ? "string"
    : "any";
}
