/** Arranges the columns of a table as the keys of a record. */
import { getOwn } from "../../path/own.ts";
import type { ByteBuffer } from "../../text/buffer.ts";
import { show } from "../../text/error.ts";
import { pastLimit } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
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
  /** The key as JSON, with its colon, once that has been written. */
  keyText: ByteBuffer | undefined;
}

export interface Root extends Slot {
  /** Whether it is an array of all the cells of a row, however many those are. */
  readonly isRagged: boolean;
  /** The names of all the columns of the table, chosen or not. */
  readonly names: readonly string[];
  /** Whether it has nested objects, and those are null where all of their cells are empty. */
  readonly nullsEmpty: boolean;
}

/** A key as programs make them. `pm2.5`, `Qty.` and `No. of items` are names with a dot in them. */
const IDENTIFIER = /^[\p{L}_$@#][\p{L}\p{M}\p{N}_$@#:-]*(?: [\p{L}\p{M}\p{N}_-]+)*$/u;
const INDEX = /^(?:0|[1-9]\d*)$/;
/** A key that starts with a digit, as `48x48` does. */
const DIGIT_KEY = /^\d+[\p{L}_][\p{L}\p{N}_-]*$/u;
/** Slots are visited by recursion. */
const MAX_DEPTH = 1000;

/** The record itself. Without a header it is an array. */
export function arrange(
  names: readonly string[],
  withHeader: boolean,
  { options, limits, warnings }: Plan<NestOptions & { exact?: boolean; auto?: boolean }>,
): Root {
  const { arrays, arraySeparator = ";", exact = false, auto } = options;
  const { nest = auto ? "paths" : true, emptyObjects = auto ? "null" : "keep" } = options;
  const chosen = chooseByName(names, options, warnings);
  const root = { ...slot("", -1), isRagged: false, names, nullsEmpty: false };
  const leaf = (key: string, { column }: Chosen) =>
    slot(key, column, modeOf(arrays, names[column]) === "join" ? arraySeparator : undefined);
  if (!withHeader) {
    const isRagged = !options.columns && !options.exclude;
    return { ...root, isRagged, isArray: true, children: chosen.map((one) => leaf("", one)) };
  }

  const all = new Set(chosen.map(({ name }) => name));
  const paths = chosen.map(({ name }) =>
    nest && (exact || !isNumbered(name, all)) ? keysOf(name, options) : [name]
  );
  const readsPaths = nest === "paths" && !exact;
  if (readsPaths) readPaths(paths, options.keySeparator ?? ".");
  else if (warnings.isHeard && !exact && options.nest === undefined) {
    warnOfPaths(paths, options.keySeparator ?? ".", warnings);
  }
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
  for (const parent of (arrays === undefined && !readsPaths) || exact ? [] : slots.keys()) {
    const isDense = parent.children.every(({ key }) =>
      INDEX.test(key) && +key < parent.children.length
    );
    parent.isArray = parent !== root && isDense;
    if (parent.isArray) parent.children.sort((a, b) => +a.key - +b.key);
  }
  return { ...root, nullsEmpty: emptyObjects === "null" && !exact };
}

/** Whether a name is a repeat that got a number, as `Cur._2` after `Cur.`, and so has no key `_2`. */
function isNumbered(name: string, names: ReadonlySet<string>): boolean {
  const stem = /^(.*\W)_\d+$/.exec(name)?.[1];
  return stem !== undefined && names.has(stem);
}

/**
 * Splits the names that are still whole at indexes too, and before keys that start with a digit.
 * An index needs those below it, so that `pm2.5` and R's `x.1` stay names.
 */
function readPaths(paths: string[][], separator: string): void {
  const split = paths.map((keys) =>
    keys.length > 1 ? keys : keys[0].replace(/\[(\d+)\]/g, (_, i) => separator + i).split(separator)
  );
  const id = (keys: readonly string[]) => JSON.stringify(keys);
  const known = new Set(
    split.flatMap((keys) =>
      keys.length > MAX_DEPTH ? [] : keys.map((_, i) => id(keys.slice(0, i + 1)))
    ),
  );
  for (const [i, keys] of split.entries()) {
    const isKey = (key: string, depth: number) => {
      if (IDENTIFIER.test(key) || depth === 0) return IDENTIFIER.test(key);
      // As in `v1.0` and `pm2.5ug`.
      const isDecimal = depth === keys.length - 1 && /\D\d+$/.test(keys[depth - 1]) &&
        !paths[i][0].endsWith("]");
      const has = (index: number) => known.has(id([...keys.slice(0, depth), `${index}`]));
      return !isDecimal &&
        (DIGIT_KEY.test(key) || (INDEX.test(key) && has(0) && has(Math.max(+key - 1, 0))));
    };
    // A name with neither was left whole for a reason: an escaped dot, or a repeat's number.
    const hasDigits = keys.some((key) => /^\d/.test(key));
    if (keys.length <= MAX_DEPTH && hasDigits && keys.every(isKey)) paths[i] = keys;
  }
}

/** Tells of the first name that stays whole, although `readPaths` would split it. */
function warnOfPaths(paths: readonly string[][], separator: string, warnings: Warnings): void {
  const split = [...paths];
  readPaths(split, separator);
  const name = paths.find((keys, i) => keys.length < split[i].length)?.[0];
  if (name === undefined) return;
  const found = `The name ${show(name)} stays whole, but looks like a path`;
  warnings.send("ambiguous", found, {}, (option) => `Set ${option("nest", "paths")} to nest it`);
}

function slot(key: string, column: number, separator?: string): Slot {
  return {
    key,
    column,
    children: [],
    isArray: false,
    separator,
    template: undefined,
    keyText: undefined,
  };
}

/** A cell is split only where its column is named, because any text may hold the separator. */
function modeOf(arrays: NestOptions["arrays"], name: string): unknown {
  return typeof arrays === "object" ? getOwn(arrays, name) : arrays === "index" ? arrays : "json";
}

function keysOf(name: string, options: NestOptions & { exact?: boolean }): string[] {
  const { keySeparator = ".", arrays, exact = false } = options;
  if (!exact && !name.includes(keySeparator)) return [name];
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
