/** Turns the profile of a document into options, and into words for what those leave out. */
import type { RecordOptions } from "../json/select/records.ts";
import { compilePath, type Path, segmentsOf } from "../path/compile.ts";
import { singularSelector } from "../path/evaluate.ts";
import { RowstreamError, show } from "../text/error.ts";
import type { Warnings } from "../text/warnings.ts";
import { type Candidate, findTables } from "./find_tables.ts";
import { Node } from "./node.ts";
import { guessRecordOptions, type RecordGuesses } from "./record_options.ts";
import { ANY, pathOf, type Route, startsWith } from "./route.ts";

const MAX_TABLES = 20;
const NAMED_IN_WARNING = 8;

/** The options that `auto` can choose for JSON. */
export type JsonGuesses =
  & Pick<RecordOptions, "select" | "context" | "keyColumn" | "fieldNames" | "transpose">
  & RecordGuesses;

/** A table in a document. */
export interface JsonTable {
  /** Where its array or object is. */
  readonly place: Route;
  /** As far as the profile counted. */
  readonly rows: number;
  /** Whether its rows are more than scalars. */
  readonly hasRecords: boolean;
  /** Whether its one row is all that the document has. */
  readonly isWhole?: boolean;
  /** Whether its records are objects, which need nothing from the rest of the document. */
  readonly hasObjects: boolean;
  /** What reads it with nothing guessed. */
  readonly options: JsonGuesses;
  /** The places of the document that it does not cover. */
  readonly leftOut: readonly Route[];
}

/** The tables of a document, the one that was most likely meant first. */
export function tablesOf(root: Node, { input, select }: RecordOptions = {}): JsonTable[] {
  if (input === "ndjson" && root.kind === "array") return [plainTable(root, [])];
  const wanted = select === undefined ? undefined : routeOf(select);
  return findTables(root, wanted).slice(0, MAX_TABLES).map((table) => describe(table, root));
}

/** The table that the options ask for, by `table` or by `select`, or else the first. */
export function chooseTable(
  tables: readonly JsonTable[],
  root: Node,
  options: RecordOptions,
): JsonTable {
  const { select, table = 1 } = options;
  if (select === undefined) {
    if (tables[table - 1]) return tables[table - 1];
    const found = `There is no table ${table}: the input has ${tables.length}`;
    throw new RowstreamError(
      "not-found",
      found,
      {},
      (option) => `Set ${option("table")} to a number from 1`,
    );
  }
  const route = routeOf(select);
  const isSelected = ({ place, options }: JsonTable) =>
    route !== undefined && [pathOf(place), options.select].includes(pathOf(route));
  const known = tables.find(isSelected);
  if (known) return { ...known, leftOut: [] };
  const node = route?.reduce<Node | undefined>(childOf, root) ?? new Node();
  const isSpread = node.kind === "array" && !route!.includes(ANY);
  const plain = plainTable(isSpread ? node.elements : node, route ?? []);
  return { ...plain, options: { ...plain.options, select } };
}

export function warnOfLeftOut(
  { place, leftOut }: JsonTable,
  hasOthers: boolean,
  warnings: Warnings,
): void {
  if (leftOut.length === 0) return;
  const names = leftOut.slice(0, NAMED_IN_WARNING).map((route) => show(pathOf(route)));
  if (leftOut.length > names.length) names.push(`and ${leftOut.length - names.length} more`);
  warnings.send(
    "skipped",
    `The records were taken from ${show(pathOf(place))}. That leaves out ${names.join(", ")}`,
    {},
    (option) =>
      hasOthers
        ? `Set ${option("table", 2)} for the next table`
        : `Set ${option("select", "$")} for ${
          typeof place[0] === "string" ? "the whole as one row" : "the top level as it stands"
        }`,
  );
}

function plainTable(record: Node, place: Route): JsonTable {
  return {
    place,
    rows: record.count,
    hasRecords: true,
    hasObjects: record.kind === "object",
    options: guessRecordOptions(record),
    leftOut: [],
  };
}

function describe(table: Candidate, root: Node): JsonTable {
  const { route, place, rows, record, context, options: { keyColumn, ...others } } = table;
  const isDefault = route.length === 0
    ? !others.transpose
    : route.length === 1 && root.kind === "array" && route[0] === ANY;
  const titleOf = (field: Route) =>
    field.filter((step) => typeof step === "string").slice(-2).join(".");
  const options: JsonGuesses = {
    ...!isDefault && { select: pathOf(rows === 0 ? place : route) },
    ...context.length > 0 &&
      { context: context.map((field) => ({ path: pathOf(field), title: titleOf(field) })) },
    ...keyColumn && { keyColumn: keyColumn.length === 1 ? keyColumn[0] : keyColumn },
    ...others,
    // Beside a key, a record that is no object is one cell.
    ...(!keyColumn || record.kind === "object") && guessRecordOptions(record),
  };
  const covered = [
    ...table.options.transpose && table.uses?.some((used) => startsWith(used, place))
      ? []
      : [place],
    ...table.uses ?? [],
    ...context,
  ];
  return {
    place,
    rows,
    hasRecords: record.kind !== "scalar",
    hasObjects: record.kind === "object" && !others.transpose,
    isWhole: table.isWhole,
    options,
    leftOut: uncovered(root, [], covered),
  };
}

/** The highest places below `route` that lie in nothing that is covered, and lead to nothing that is. */
function uncovered(node: Node, route: Route, covered: readonly Route[]): Route[] {
  const through = covered.filter((other) => startsWith(other, route));
  if (through.length === 0) return node.count + node.nulls > 0 ? [route] : [];
  if (through.some(({ length }) => length === route.length)) return [];
  const steps = node.kind !== "array"
    ? [...node.members.keys()]
    : through[0][route.length] === ANY || node.items.length === 0
    ? [through[0][route.length]]
    : [...node.items.keys()];
  return steps.flatMap((step) =>
    uncovered(childOf(node, step) ?? new Node(), [...route, step], through)
  );
}

function childOf(node: Node | undefined, step: Route[number]): Node | undefined {
  if (node?.kind === "array") {
    return (typeof step === "number" && node.items[step]) || node.elements;
  }
  return step === ANY ? node?.values : node?.members.get(String(step));
}

/** Undefined for a path that has more than names, indexes and wildcards. */
function routeOf(path: Path): Route | undefined {
  const steps = segmentsOf(compilePath(path)).map((segment) => {
    const selector = singularSelector(segment);
    if (selector) return selector.index ?? (selector as { name: string }).name;
    const isAny = segment.kind === "child" &&
      segment.selectors.every(({ kind }) => kind === "wildcard");
    return isAny ? ANY : undefined;
  });
  return steps.includes(undefined) ? undefined : steps as Route;
}
