/**
 * Finds the tables in the profile of a document. Every array and object is tried as a table, and
 * scored by its cells. One that is merely part of a record, as the items of an order are, loses to
 * that record.
 */
import { isAboutTheAnswer, isIdentity, isListKey, isPartsKey, isSchemaKey } from "./keys.ts";
import { asColumns, asList, asMap, type NameList, namesIn, type Reading } from "./layouts.ts";
import type { Node } from "./node.ts";
import { isTypedValue } from "./record_options.ts";
import { ANY, pathOf, type Route, startsWith } from "./route.ts";

/** A list this long, with most of the cells, is the subject even of an object that has an ID. */
const LONG_LIST = 50;

export interface Candidate extends Reading {
  /** From the top of the document to the array or object. `route` goes on to its records. */
  readonly place: Route;
  readonly score: number;
  /** Whether it is a part of a record. */
  readonly isPart: boolean;
  /** Whether it is the last resort, whose parts are further tables. */
  readonly isWhole?: boolean;
  /** Fields of the objects around it that tell their rows apart. */
  readonly context: readonly Route[];
}

/** An object on the way to a table, and the key that the way takes. */
interface Owner {
  readonly node: Node;
  readonly route: Route;
  readonly key: string;
  readonly isElement: boolean;
}

/**
 * The tables, the one that was most likely meant first. The last resort is a row per document.
 * Unlikely ones are left out, except at the place that is `wanted`.
 */
export function findTables(root: Node, wanted?: Route): Candidate[] {
  const found: Candidate[] = [];
  const lists = nameLists(root, []);

  function add(reading: Reading | undefined, place: Route, owners: readonly Owner[]): boolean {
    if (!reading) return false;
    const key = place.findLast((step) => step !== ANY);
    const bonus = isListKey(key) ? 3 : key === "items" ? 2 : isSchemaKey(key) ? 0.1 : 1;
    const isPart = owners.some((owner) => isRecord(owner, reading, key));
    const isEmpty = reading.rows === 0;
    if (isPart && owners.some(({ node }) => node.objects > 1)) return true;
    if (
      isEmpty && place.length > 0 &&
      (isPart || bonus < 1 || (bonus === 1 && !isOnlySubject(owners)))
    ) return true;
    const context = owners.flatMap((owner) => owner.node.objects > 1 ? fieldsBefore(owner) : []);
    const score = bonus * Math.max(reading.rows * reading.weight, 0.01);
    found.push({ ...reading, route: [...place, ...reading.route], place, score, isPart, context });
    return true;
  }

  function visit(node: Node, route: Route, owners: readonly Owner[], isElement: boolean): void {
    if (node.kind === "array") {
      const list = asList(node, route, lists);
      const { elements, items } = node;
      // `[{"page":1},[…]]` and a dump with a heading are no lists: each element is something else.
      // Nor are the results of several queries, each with its own columns.
      const isTuple = items.length === node.elementCount && items.length > 1 &&
        ((items.some(holdsList) && !items.every(holdsList)) ||
          (items.some(declaresTable) && !declaresTable(elements)));
      add(isTuple ? { ...list, weight: list.weight / 2 } : list, route, owners);
      if (list.isDeclared) return;
      if (isTuple) {
        for (const [i, item] of items.entries()) {
          const shared = lists.length;
          lists.push(...nameLists(item, [...route, i]));
          visit(item, [...route, i], owners, true);
          lists.length = shared;
        }
      } else if (elements.kind === "object" || elements.elements.kind === "object") {
        visit(elements, [...route, ANY], owners, true);
      }
    } else if (node.kind === "object" && !isTypedValue(node)) {
      // Objects that come many at a time are records, even if their keys could be those of a map.
      const isOne = node.objects === 1 && !(isElement && owners.length === 0);
      if (isOne && add(asColumns(node, route) ?? asMap(node), route, owners)) return;
      for (const [key, child] of node.members) {
        visit(child, [...route, key], [...owners, { node, route, key, isElement }], false);
      }
    }
  }

  visit(root, [], [], false);
  const ranked = found.sort((a, b) => +a.isPart - +b.isPart || b.score - a.score);
  if (ranked[0]?.isPart !== false) ranked.unshift(whole(root, []));
  const [main] = ranked;
  return ranked.filter((table, i) =>
    i === 0 || (wanted && pathOf(wanted) === pathOf(table.place)) ||
    (table.rows > 0 && table.weight >= 0.5 && !overlap(main, table) &&
      (table.rows >= 10 || !table.options.keyColumn))
  );
}

/** A row for each document, without the wrappers that hold nothing else, as in `{"order":{…}}`. */
function whole(record: Node, route: Route): Candidate {
  const [[key, only] = []] = record.keyCount === 1 && record.count === 1 ? record.members : [];
  if (only?.kind === "object" && only.keyCount > 0 && !isTypedValue(only)) {
    return whole(only, [...route, key!]);
  }
  const nothing = { options: {}, weight: 0, context: [], score: 0, isPart: false };
  return { ...nothing, route, place: route, record, rows: record.count, isWhole: true };
}

function overlap(main: Candidate, other: Candidate): boolean {
  if (main.uses?.some((used) => startsWith(other.place, used))) return true;
  return !main.isWhole &&
    (startsWith(other.place, main.route) || startsWith(main.place, other.place));
}

function holdsList(node: Node): boolean {
  if (node.kind === "array") return node.elements.kind === "object";
  return [...node.members].some(([key, child]) => isListKey(key) && child.kind === "array");
}

function declaresTable(node: Node): boolean {
  const grids = [...node.members].filter(([, child]) => child.elements.kind === "array");
  return grids.some(([key, child]) => asList(child, [key], nameLists(node, [])).isDeclared);
}

function nameLists(node: Node, route: Route): NameList[] {
  const names = namesIn(node);
  const below = node.kind === "array"
    ? node.elements.objects > 0 ? nameLists(node.elements, [...route, ANY]) : []
    : [...node.members].flatMap(([key, child]) => nameLists(child, [...route, key]));
  return names ? [{ route, names }, ...below] : below;
}

/** The members of an object that say something of its own subject: no paging, and no other table. */
function subjectOf({ node, key }: Owner): [string, Node][] {
  return [...node.members].filter(([name, child]) =>
    name !== key && child.count > 0 && !isAboutTheAnswer(name) && !isSchemaKey(name) &&
    !isTable(child)
  );
}

function isTable(node: Node): boolean {
  if (node.kind === "array") return node.elements.kind !== "scalar";
  return node.objects === 1 && node.keyCount >= 10 && (asMap(node)?.weight ?? 0) >= 1;
}

function isOnlySubject(owners: readonly Owner[]): boolean {
  return owners.every((owner) => subjectOf(owner).length === 0);
}

/** Whether an object is a record in its own right, and not a wrapper around this table. */
function isRecord(owner: Owner, table: Reading, tableKey: unknown): boolean {
  const { node, key, isElement } = owner;
  const subject = subjectOf(owner);
  const rows = table.rows / node.objects;
  const cells = rows * table.weight;
  const ownCells = subject.reduce((sum, [, child]) => sum + child.cells, 0);
  const hasIdentity = subject.some(([name, child]) => isIdentity(name) && child.kind === "scalar");
  const isNamedList = isListKey(tableKey) && table.weight >= 1;
  if (node.objects > 1) {
    // Many objects are records, unless they are pages or series with little else to them.
    const isPage = subject.length === 0 &&
      (isListKey(key) || key === "items" || node.keyCount === 1);
    const isSeries = owner.route.length > 1 && subject.length <= 2 &&
      (table.isDeclared || (isNamedList && rows >= 10));
    return !(isPage && (table.weight >= 1 || table.isDeclared)) && !isSeries;
  }
  if (table.isDeclared && cells > ownCells) return false;
  if (subject.length === 0) return false;
  if (rows >= LONG_LIST && cells >= 4 * ownCells) return false;
  // A chat has an ID and a name, as an order has, but what it is called says little of its messages.
  const isHeading = ownCells <= 4 && rows >= 5 && cells >= 12 * ownCells;
  if (isHeading && table.weight >= 1 && !isPartsKey(tableKey)) return false;
  if (hasIdentity) return subject.length > 1 || !isNamedList;
  if (table.weight < 1) return rows < (subject.length >= 3 ? 20 : 5) * ownCells;
  if (isNamedList) return false;
  return cells < (subject.length >= 3 || isElement ? 5 : 1) * ownCells || (isElement && rows < 10);
}

/** The scalar fields that come before a table in its owner, so that no row has to wait for them. */
function fieldsBefore(owner: Owner): Route[] {
  const keys = [...owner.node.members.keys()];
  return subjectOf(owner)
    .filter(([name, { kind }]) => kind !== "array" && keys.indexOf(name) < keys.indexOf(owner.key))
    .map(([name]) => [...owner.route, name]);
}
