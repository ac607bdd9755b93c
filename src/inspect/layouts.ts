/** The ways in which one array or object can hold a table. */
import type { RecordOptions } from "../json/select/records.ts";
import { unusedName } from "../shape/choose.ts";
import {
  areData,
  areIndexes,
  isAboutTheAnswer,
  isIdentity,
  isSchemaKey,
  NAME_KEYS,
} from "./keys.ts";
import { merge, Node } from "./node.ts";
import { ANY, pathOf, type Route } from "./route.ts";

/** A table that a place may hold. */
export interface Reading {
  /** From that place to what `select` has to match. */
  readonly route: Route;
  readonly options: Pick<RecordOptions, "keyColumn" | "fieldNames" | "transpose">;
  /** What its records look like. */
  readonly record: Node;
  /** Over all the values at that place. */
  readonly rows: number;
  /** Cells in a row, discounted where it is less likely that they are what somebody came for. */
  readonly weight: number;
  /** Whether the names of columns came with it, which shows that it was meant as a table. */
  readonly isDeclared?: boolean;
  /** Other places that it takes in, from the top of the document. */
  readonly uses?: readonly Route[];
}

/** A list of strings that may be the names of the columns. */
export interface NameList {
  readonly route: Route;
  readonly names: readonly string[];
}

/** The names in an array such as `["t","v"]` or `[{"name":"t"}]`. */
export function namesIn(node: Node): string[] | undefined {
  if (node.kind !== "array" || !node.isEven || node.longest === 0) return undefined;
  const { elements } = node;
  const keys = [...elements.members.keys()].filter((key) => NAME_KEYS.test(key));
  const key = keys.find((key) => /name/i.test(key)) ?? keys[0];
  const { texts, strings } = key === undefined ? elements : elements.members.get(key)!;
  const names = [...new Set(texts)];
  // Several arrays at one place have to agree, and one may repeat a name.
  const isWhole = strings === node.elementCount && texts.length >= node.longest;
  if (node.arrays > 1) return isWhole && names.length === node.longest ? names : undefined;
  return isWhole && names.length > texts.length / 2 ? texts : undefined;
}

/** An array of records, of scalars, or of rows whose names lie in one of `lists`. */
export function asList(node: Node, route: Route, lists: readonly NameList[]): Reading {
  const record = node.elements;
  const rows = node.elementCount;
  const plain = { route: [ANY], options: {}, record, rows };
  // A row may stand in a wrapper of its own: `{"cells":[…]}`.
  const [only] = record.kind === "object" && record.keyCount === 1 ? record.members : [];
  const row = only?.[1] ?? record;
  if (row.kind === "array") {
    const fitting = (count: number) =>
      nearest(lists.filter(({ names }) => names.length === count), route);
    const across = (!only || row.isEven) && fitting(row.longest);
    const down = !only && row.isEven && node.arrays === 1 && fitting(rows);
    const list = across || down;
    if (list) {
      return {
        route: across ? [ANY, ...only ? [only[0]] : []] : [],
        options: { fieldNames: list.names, ...!across && { transpose: true } },
        record: new Node(),
        rows: across ? rows : row.longest,
        weight: 2 * list.names.length,
        isDeclared: true,
        uses: [list.route],
      };
    }
  }
  if (record.kind === "array" && startsWithNames(node)) {
    return { ...plain, options: { fieldNames: true }, rows: rows - 1, weight: record.longest };
  }
  if (record.kind !== "array") return { ...plain, weight: record.objects > 0 ? record.cells : 0.2 };
  const { strings, objects } = record.elements;
  if (record.longest === 2 && strings === record.arrays && objects === record.arrays) {
    // The entries of a map, as `[...map]` gives them.
    return { ...plain, options: { fieldNames: ["key", "value"] }, weight: record.elements.cells };
  }
  const isGrid = record.isEven && record.elements.kind === "scalar";
  return { ...plain, weight: isGrid ? 0.3 * record.longest : 0.05 };
}

/** Of lists that fit, the one that shares most of the way, and rather one that is called a schema. */
function nearest(lists: readonly NameList[], route: Route): NameList | undefined {
  const closeness = ({ route: other }: NameList) =>
    route.findIndex((step, i) => step !== other[i]) + (other.some(isSchemaKey) ? 100 : 0);
  return lists
    .filter(({ route: other }) =>
      other.some(isSchemaKey) || other.some((key) => /name|label|key/i.test(`${key}`))
    )
    .filter(({ route: other }) => route.some((step, i) => step !== other[i]))
    .sort((a, b) => closeness(b) - closeness(a))[0];
}

/** Whether the first row is all words, and the others have numbers in them. */
function startsWithNames({ items: [first, ...others], arrays }: Node): boolean {
  if (arrays !== 1 || others.length === 0) return false;
  const body = merge(others);
  const { digitStrings, texts } = first.elements;
  const isWords = texts.length === first.longest && new Set(texts).size === texts.length;
  return isWords && first.longest >= body.longest && digitStrings === 0 &&
    body.elements.numbers + body.elements.digitStrings >= body.arrays;
}

/** An object whose keys are data, with a record, a scalar or a list under each. */
export function asMap(node: Node, depth = 0): Reading | undefined {
  const keys = [...node.members.keys()];
  const { values, keyCount } = node;
  const isData = areData(keys);
  const rows = Math.max(keyCount, values.count + values.nulls);
  const withKeys = (reading: Omit<Reading, "options">, ...names: string[]): Reading => {
    const isTaken = (name: string) => reading.record.members.has(name);
    return { ...reading, options: { keyColumn: names.map((name) => unusedName(name, isTaken)) } };
  };
  const isAlike = ({ likeness, kind }: Node) =>
    kind === "object" && likeness >= (isData ? 0.3 : keyCount < 5 ? 0.85 : 0.6);
  if (keyCount === 0 || (!isData && keys.some(isIdentity) && keyCount < 100)) return undefined;
  if (values.kind === "object") {
    const inner = depth === 0 && isData && areData([...values.members.keys()]) && asMap(values, 1);
    if (inner && inner.record.kind === "object") {
      return withKeys({ ...inner, route: [ANY, ...inner.route] }, "key", "key_2");
    }
    if (!isData && keyCount < 5 && areSections(node)) return undefined;
    if (!isAlike(values) && !(isData && (keyCount === 1 || keyCount >= 5))) return undefined;
    return withKeys({ route: [ANY], record: values, rows, weight: values.cells }, "key");
  }
  if (keyCount < 2) return undefined;
  if (values.kind === "array" && isAlike(values.elements) && (isData || keyCount >= 5)) {
    const { elements: record, elementCount } = values;
    return withKeys(
      { route: [ANY, ANY], record, rows: elementCount, weight: record.cells },
      "key",
      "index",
    );
  }
  const isOneType =
    Math.max(values.strings, values.numbers, values.booleans, values.arrays) >= 0.95 * values.count;
  const isMap = isData
    ? isOneType || keyCount >= 20
    : isOneType && keyCount >= (values.numbers > 0 ? 25 : 60);
  return isMap ? withKeys({ route: [ANY], record: values, rows, weight: 0.5 }, "key") : undefined;
}

/** Whether a few objects with the same keys hold different things, or one has nearly all the data. */
function areSections({ members, values }: Node): boolean {
  const fields = [...values.members.values()];
  return fields.filter(({ kind }) => kind === "mixed").length > fields.length / 2 ||
    (members.size > 1 &&
      fields.some(({ longest, elementCount, elements }) =>
        elements.kind === "object" && longest >= Math.max(20, 0.9 * elementCount)
      ));
}

/** An object with a column under each key: arrays of one length, or maps with the same keys. */
export function asColumns(node: Node, route: Route): Reading | undefined {
  if (node.objects !== 1) return undefined;
  const all = columnsIn(node, [], 0);
  const ofLength = (rows: number) => all.filter(({ length }) => length === rows);
  const [rows = 0] = [...new Set(all.map(({ length }) => length))]
    .sort((a, b) => b * ofLength(b).length - a * ofLength(a).length);
  const columns = ofLength(rows);
  if (columns.length < 2 || !columns.some(({ route }) => route.length === 1)) return undefined;
  const keys = [...node.members.keys()];
  const others = keys.filter((key) =>
    !isAboutTheAnswer(key) && !columns.some(({ route }) => route[0] === key)
  );
  const isNested = columns.some(({ route }) => route.length > 1);
  // Two short lists of one length beside other fields are chance.
  if (rows < (others.length > 0 || isNested ? 5 : 1) || others.length > columns.length) {
    return undefined;
  }
  const isKeyed = columns.some(({ isKeyed }) => isKeyed);
  if (areIndexes(keys) || (areData(keys) && (isKeyed || keys.length > Math.max(rows, 20)))) {
    return undefined;
  }
  if (
    (isKeyed && rows <= 2 * keys.length && rows < 20) ||
    (rows === 1 && keys.length > columns.length)
  ) return undefined;
  const isAll = columns.length === keys.length && !isNested;
  return {
    route: [],
    options: {
      transpose: isAll || columns.map((column) => pathOf(column.route)),
      ...isKeyed && { keyColumn: [unusedName("key", (name) => keys.includes(name))] },
    },
    record: new Node(),
    rows,
    weight: 1.5 * (isAll ? node.keyCount : columns.length),
    isDeclared: rows >= 5,
    uses: isAll ? [route] : columns.map((column) => [...route, ...column.route]),
  };
}

function columnsIn(
  node: Node,
  route: Route,
  depth: number,
): { route: Route; length: number; isKeyed?: boolean }[] {
  return [...node.members].flatMap(([key, child]) => {
    const below = [...route, key];
    const keys = [...child.members.keys()];
    if (child.kind === "array" && child.elements.objects + child.elements.arrays === 0) {
      return [{ route: below, length: child.longest }];
    }
    if (areIndexes(keys)) return [{ route: below, length: child.keyCount }];
    if (areData(keys) && child.values.kind === "scalar" && depth === 0) {
      return [{ route: below, length: child.keyCount, isKeyed: true }];
    }
    if (depth === 3) return [];
    return child.elementCount === 1
      ? columnsIn(child.elements, [...below, 0], depth + 1)
      : columnsIn(child, below, depth + 1);
  });
}
