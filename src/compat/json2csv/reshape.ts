/** Unwinding and flattening. Versions 4 and 7 differ only in what becomes of empty containers. */
import { cached } from "../../path/cache.ts";
import { getOwn, isContainer, isObject, setOwn } from "../../path/own.ts";
import { deeper } from "../../path/edit.ts";
import { DEFAULT_LIMITS, pastLimit } from "../../text/limits.ts";
import { fieldReader } from "./field_path.ts";

type Row = Record<string, unknown>;

const compile = /* @__PURE__ */ cached((path) => ({
  read: fieldReader(path),
  keys: path.split("."),
}));

/** Stands for an element where the key is to go. */
export const REMOVED: unique symbol = Symbol("removed");

/** A row for each element of the arrays at `paths`. An empty array has the element `forEmpty`. */
export function unwindRecord(
  record: Row,
  paths: Iterable<string>,
  blankOut: boolean,
  forEmpty: typeof REMOVED | undefined,
): Row[] {
  let rows = [record];
  for (const path of paths) {
    const { read, keys } = compile(path);
    const unwound: Row[] = [];
    for (const row of rows) {
      const array = row ? read(row) : undefined;
      if (!Array.isArray(array)) unwound.push(row);
      else {
        unwound.push(withValue(row, keys, array.length > 0 ? array[0] : forEmpty));
        const base = blankOut ? {} : row;
        for (let i = 1; i < array.length; i++) unwound.push(withValue(base, keys, array[i]));
      }
      const { unwindRows } = DEFAULT_LIMITS;
      if (unwound.length > unwindRows) throw pastLimit("unwindRows", unwindRows);
    }
    rows = unwound;
  }
  return rows;
}

function withValue(row: Row, keys: readonly string[], value: unknown, depth = 0): Row {
  const key = keys[depth];
  if (value === REMOVED && !isContainer(row[key])) return row;
  const copy = { ...row };
  if (depth < keys.length - 1) {
    setOwn(copy, key, withValue((row[key] || {}) as Row, keys, value, depth + 1));
  } else if (value === REMOVED) delete copy[key];
  else setOwn(copy, key, value);
  return copy;
}

/** The paths of all arrays in a record, outer ones first. */
export function arrayPaths(record: object): Set<string> {
  const paths = new Set<string>();
  function visit(object: object, prefix: string, depth: number): void {
    for (const key of Object.keys(object)) {
      const value = getOwn(object, key);
      if (!isContainer(value)) continue;
      const path = prefix ? `${prefix}.${key}` : key;
      if (isBranch(value)) visit(value, path, deeper(depth));
      else if (Array.isArray(value)) {
        paths.add(path);
        for (const item of value) if (isContainer(item)) visit(item, path, deeper(depth));
      }
    }
  }
  if (isContainer(record)) visit(record, "", 0);
  return paths;
}

/** Makes flat records, with the keys of each value that `enters` joined by `separator`. */
export function flattener(
  separator: string,
  enters: (value: object) => boolean,
): (record: object) => Row {
  function visit(object: Row, names: Names, flat: Row, depth: number): Row {
    for (const key of Object.keys(object)) {
      const value = object[key];
      const child = names.child(key, separator);
      if (isContainer(value) && enters(value)) visit(value, child, flat, deeper(depth));
      else setOwn(flat, child.name, value);
    }
    return flat;
  }
  const root = new Names("");
  return (record) => visit(record as Row, root, {}, 0);
}

/** Past this many keys an object is taken for a map, whose keys would only fill the memory. */
const MAX_NAMES = 1000;

/** Joined names, kept because a string that was a key before is much cheaper to use as one. */
class Names {
  readonly name: string;
  readonly #children = new Map<string, Names>();

  constructor(name: string) {
    this.name = name;
  }

  child(key: string, separator: string): Names {
    let child = this.#children.get(key);
    if (child === undefined) {
      child = new Names(this.name ? this.name + separator + key : key);
      if (this.#children.size < MAX_NAMES) this.#children.set(key, child);
    }
    return child;
  }
}

/** Whether a value is an object that is its keys, unlike a date or an ObjectId. */
export function isBranch(value: unknown): boolean {
  return isObject(value) && typeof value.toJSON !== "function";
}
