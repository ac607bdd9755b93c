/**
 * The functions of the dot-wild package that build a new document. None changes its input, and the
 * result shares every branch that the path did not touch.
 */
import { RowstreamError, show } from "../../text/error.ts";
import { isPath, keysMatching } from "./dot_wild_read.ts";
import { escapeDots, tokenize, WILDCARD } from "./dot_wild_tokens.ts";
import { cannotSet, childAt, containerFor, deeper, put } from "../edit.ts";
import type { Step } from "../form.ts";
import { type Container, isData, setOwn } from "../own.ts";

function copyOf<T>(value: T): T {
  return (Array.isArray(value) ? value.slice() : isData(value) ? { ...value } : value) as T;
}

/**
 * Follows `tokens` from the one at `depth`, as far as they match, and replaces what it arrives at.
 * Only containers in which something changes are copied.
 */
function update(
  node: unknown,
  tokens: readonly string[],
  depth: number,
  replace: (value: unknown) => unknown,
): unknown {
  if (depth === tokens.length) return replace(node);
  if (!isData(node)) return node;
  let result = node;
  for (const key of keysMatching(node, tokens[depth])) {
    const child = update(node[key], tokens, deeper(depth), replace);
    if (Object.is(child, node[key])) continue;
    if (result === node) result = copyOf(node);
    setOwn(result, key, child);
  }
  return result;
}

/** A copy of `node` with `value` at the end of `keys`, in new containers where there are none. */
function insert(node: unknown, keys: readonly string[], depth: number, value: unknown): unknown {
  if (depth === keys.length) return value;
  const key = keys[depth];
  if (!isData(node) && depth === 0) cannotSet(key, node);
  const result = isData(node) ? copyOf(node) : containerFor(key);
  put(result, key, insert(childAt(result, key), keys, deeper(depth), value));
  return result;
}

/**
 * A copy of `data` with `value` at `path`. Up to its last `*` the path follows what exists. From
 * there on, missing objects and arrays are created.
 *
 * @param data The object or array. It is not changed.
 * @param path Keys joined by dots. `*` stands for every child.
 * @param value What to put there.
 * @returns The copy, which shares what did not change with `data`.
 * @throws {RowstreamError} `conflict` for a name in an array, or `limit`.
 *
 * @example
 * ```ts
 * import { set } from "@rowstream/core/path";
 *
 * const data = { users: [{ name: "Ada" }, { name: "Bo" }] };
 * set(data, "users.*.active", true);
 * // => { users: [{ name: "Ada", active: true }, { name: "Bo", active: true }] }
 * ```
 */
export function set<Data>(data: Data, path: string, value: unknown): Data {
  const tokens = isPath(path) ? tokenize(path) : [];
  if (tokens.length === 0) return data;
  const keys = tokens.splice(tokens.lastIndexOf(WILDCARD) + 1);
  const result = update(data, tokens, 0, (node) => insert(node, keys, 0, value));
  return result === data ? copyOf(data) : result as Data;
}

/**
 * A copy of `data` without what `path` matches. Later elements of an array move up.
 *
 * @param data The object or array. It is not changed.
 * @param path Keys joined by dots. `*` stands for every child.
 * @returns The copy, which shares what did not change with `data`.
 * @throws {RowstreamError} `limit`, if the path is too long or the data too deep.
 *
 * @example
 * ```ts
 * import { remove } from "@rowstream/core/path";
 *
 * const data = { users: [{ name: "Ada" }, { name: "Bo" }] };
 * remove(data, "users.0"); // => { users: [{ name: "Bo" }] }
 * ```
 */
export function remove<Data>(data: Data, path: string): Data {
  const tokens = isPath(path) ? tokenize(path) : [];
  const last = tokens.pop();
  if (last === undefined) return data;
  const result = update(data, tokens, 0, (node) => {
    const gone = new Set(isData(node) ? keysMatching(node, last) : []);
    if (gone.size === 0) return node;
    if (Array.isArray(node)) return node.filter((_, index) => !gone.has(index));
    return Object.fromEntries(Object.entries(node as Container).filter(([key]) => !gone.has(key)));
  });
  return result === data ? copyOf(data) : result as Data;
}

/**
 * An object with the path of each value as its key. Empty objects and arrays give no key.
 *
 * @param data The object or array.
 * @returns The flat object.
 * @throws {RowstreamError} `limit`, if the data is too deep or has a cycle.
 *
 * @example
 * ```ts
 * import { flatten } from "@rowstream/core/path";
 *
 * flatten({ geo: { x: 5 }, tags: ["a"] }); // => { "geo.x": 5, "tags.0": "a" }
 * ```
 */
export function flatten(data: unknown): Record<string, unknown> {
  const flat = {};
  const visit = (node: Container, prefix: string, depth: number) => {
    for (const key of keysMatching(node, WILDCARD)) {
      const path = prefix + escapeDots(`${key}`);
      const child = node[key];
      if (isData(child)) visit(child, `${path}.`, deeper(depth));
      else setOwn(flat, path, child);
    }
  };
  if (isData(data)) visit(data, "", 1);
  return flat;
}

/**
 * The reverse of {@link flatten}: the document that has each value of `flat` at its key's path.
 *
 * @param flat An object whose keys are paths.
 * @returns The nested object, or an array if the paths start with indexes.
 * @throws {RowstreamError} `conflict`, if two keys claim one place, as `a` and `a.b` can.
 *
 * @example
 * ```ts
 * import { expand } from "@rowstream/core/path";
 *
 * expand({ "geo.x": 5, "tags.0": "a" }); // => { geo: { x: 5 }, tags: ["a"] }
 * ```
 */
export function expand(flat: unknown): Record<string, unknown> | unknown[] {
  /** Containers made here. Any other is part of the input, and is copied before it changes. */
  const made = new Set<unknown>();
  let root: Container | undefined;
  for (const [path, value] of isData(flat) ? Object.entries(flat) : []) {
    const enter = (parent: Container, key: Step, empty: Container): Container => {
      const child = childAt(parent, key);
      if (made.has(child)) return child as Container;
      if (child !== undefined && !isData(child)) collision(path);
      const own = copyOf(child ?? empty);
      made.add(own);
      put(parent, key, own);
      return own;
    };
    const merge = (parent: Container, key: Step, value: unknown, depth: number) => {
      const present = childAt(parent, key);
      if (present === undefined) return put(parent, key, value);
      if (Object.is(present, value)) return;
      if (!isData(value)) collision(path);
      const target = enter(parent, key, {});
      for (const [key, child] of Object.entries(value)) merge(target, key, child, deeper(depth));
    };
    const [first = path, ...rest] = tokenize(path);
    let parent = root ??= rest.length > 0 ? containerFor(first) : {};
    let key = first;
    for (const next of rest) [parent, key] = [enter(parent, key, containerFor(next)), next];
    merge(parent, key, value, 0);
  }
  return root ?? {};
}

function collision(path: string): never {
  const found = `Key ${show(path)} claims a place that an earlier key has filled`;
  throw new RowstreamError("conflict", found, {}, () => "Rename one of them, or escape its dots");
}
