/** Arranges the columns of a table as the keys of a record. */
import { getOwn } from "../../path/own.ts";
import { pastLimit } from "../../text/limits.ts";
import { chooseByName, type Chosen, twice } from "../choose.ts";
import { splitEscaped } from "../key_names.ts";
import type { Plan } from "../plan.ts";
import type { NestOptions } from "./options.ts";

/** A key of the records. Only with `exact` can it have both a column and children. */
export interface Slot {
  readonly key: string;
  /** The column that fills it, or -1. */
  column: number;
  children: Slot[];
  /** Whether its children are the elements of an array, in order. */
  isArray: boolean;
  /** What its cell is split at, if it holds joined elements. */
  readonly separator: string | undefined;
  /** An object with the keys of its children. Copies get their shape at once, not key by key. */
  template: Record<string, unknown> | undefined;
}

export interface Root extends Slot {
  /** Whether it is an array of all the cells of a row, however many those are. */
  readonly isRagged: boolean;
  /** The names of all the columns of the table, chosen or not. */
  readonly names: readonly string[];
}

/** A key as programs make them. `pm2.5`, `Qty.` and `No. of items` are names with a dot in them. */
const IDENTIFIER = /^[\p{L}_$@#][\p{L}\p{M}\p{N}_$@#:-]*(?: [\p{L}\p{M}\p{N}_-]+)*$/u;
const INDEX = /^(?:0|[1-9]\d*)$/;
/** Slots are visited by recursion. */
const MAX_DEPTH = 1000;

/** The record itself. Without a header it is an array. */
export function arrange(
  names: readonly string[],
  withHeader: boolean,
  { options, limits, warnings }: Plan<NestOptions & { exact?: boolean }>,
): Root {
  const { arrays, arraySeparator = ";", exact = false } = options;
  const chosen = chooseByName(names, options, warnings);
  const root = { ...slot("", -1), isRagged: false, names };
  const leaf = (key: string, { column }: Chosen) =>
    slot(key, column, modeOf(arrays, names[column]) === "join" ? arraySeparator : undefined);
  if (!withHeader) {
    const isRagged = !options.columns && !options.exclude;
    return { ...root, isRagged, isArray: true, children: chosen.map((one) => leaf("", one)) };
  }

  const paths = chosen.map(({ name }) => keysOf(name, options));
  if (paths.every((keys, i) => keys.length === 1 && keys[0] === chosen[i].name)) {
    return { ...root, children: chosen.map((one) => leaf(one.name, one)) };
  }
  if (!exact) flattenCollisions(paths, chosen);
  const maxDepth = Math.min(limits.depth, MAX_DEPTH);
  const slots = new Map<Slot, Map<string, Slot>>();
  for (const [i, keys] of paths.entries()) {
    if (keys.length > maxDepth) throw pastLimit("depth", maxDepth);
    let parent: Slot = root;
    for (const [depth, key] of keys.entries()) {
      const known = slots.get(parent) ?? slots.set(parent, new Map()).get(parent)!;
      const isLast = depth === keys.length - 1;
      if (!known.has(key)) {
        known.set(key, isLast ? leaf(key, chosen[i]) : slot(key, -1));
        parent.children.push(known.get(key)!);
      } else if (isLast && known.get(key)!.column >= 0) throw twice(chosen[i].name);
      parent = known.get(key)!;
    }
    parent.column = chosen[i].column;
  }
  for (const parent of arrays === undefined || exact ? [] : slots.keys()) {
    const isDense = parent.children.every(({ key }) =>
      INDEX.test(key) && +key < parent.children.length
    );
    parent.isArray = parent !== root && isDense;
    if (parent.isArray) parent.children.sort((a, b) => +a.key - +b.key);
  }
  return root;
}

function slot(key: string, column: number, separator?: string): Slot {
  return { key, column, children: [], isArray: false, separator, template: undefined };
}

/** A cell is split only where its column is named, because any text may hold the separator. */
function modeOf(arrays: NestOptions["arrays"], name: string): unknown {
  return typeof arrays === "object" ? getOwn(arrays, name) : arrays === "index" ? arrays : "json";
}

function keysOf(name: string, options: NestOptions & { exact?: boolean }): string[] {
  const { nest = true, keySeparator = ".", arrays, exact = false } = options;
  if (!nest || (!exact && !name.includes(keySeparator))) return [name];
  const keys = splitEscaped(name, keySeparator, exact);
  const isIndex = (key: string, depth: number) =>
    INDEX.test(key) && modeOf(arrays, keys.slice(0, depth).join(keySeparator)) === "index";
  const isKey = (key: string, depth: number) =>
    IDENTIFIER.test(key.replaceAll(keySeparator, "")) || (depth > 0 && isIndex(key, depth));
  return exact || keys.every(isKey) ? keys : [name];
}

/** Where one name lies inside another, as `cost.tax` in `cost`, it stays whole. */
function flattenCollisions(paths: string[][], chosen: readonly Chosen[]): void {
  for (let changed = true; changed;) {
    changed = false;
    const leaves = new Map<string, number>();
    const ids = paths.map((keys) => JSON.stringify(keys).slice(0, -1));
    for (const id of ids) leaves.set(id, (leaves.get(id) ?? 0) + 1);
    for (const [i, keys] of paths.entries()) {
      let prefix = "";
      const inside = keys.findIndex((key, depth) => {
        prefix += (depth === 0 ? "[" : ",") + JSON.stringify(key);
        return (leaves.get(prefix) ?? 0) > (depth === keys.length - 1 ? 1 : 0);
      });
      if (inside < 0 || (keys.length === 1 && keys[0] === chosen[i].name)) continue;
      paths[i] = [chosen[i].name];
      changed = true;
    }
  }
}
