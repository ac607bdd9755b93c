/** What the functions that write along a path have in common. */
import { RowstreamError, show } from "../text/error.ts";
import { DEFAULT_LIMITS, pastLimit } from "../text/limits.ts";
import { indexOf } from "./dot/parser.ts";
import type { Step } from "./form.ts";
import { type Container, getOwn, setOwn } from "./own.ts";

/** A write this far past the end of an array is an ID taken for an index, or an attack. */
const MAX_GAP = 1_000_000;

/** The child at `key`. An array has elements only, so its `length` is not a child. */
export function childAt(container: object, key: Step): unknown {
  return key === "length" && Array.isArray(container) ? undefined : getOwn(container, key);
}

/** Sets a child, unless JSON would lose it: a name in an array. */
export function put(container: object, key: Step, value: unknown): void {
  if (Array.isArray(container)) {
    const index = indexOf(`${key}`) ?? cannotSet(key, container);
    if (index > container.length + MAX_GAP) {
      const found = `Index ${index} is more than ${MAX_GAP} places past the end of its array`;
      throw new RowstreamError("limit", found, {}, () => "Put an object there to use it as a name");
    }
  }
  setOwn(container, key, value);
}

/** An empty array if `key` is an index, or else an empty object. */
export function containerFor(key: string): Container {
  return (indexOf(key) === undefined ? {} : []) as Container;
}

/** Refuses to set `key` in something that cannot hold it. */
export function cannotSet(key: Step, target: unknown): never {
  const kind = Array.isArray(target)
    ? "an array"
    : target == null
    ? target
    : typeof target === "object"
    ? "an instance of a class"
    : `a ${typeof target}`;
  const found = `Cannot set ${show(key)} in ${kind}`;
  throw new RowstreamError("conflict", found, {}, () => "Put an object there, or change the path");
}

/** The depth one level down. These functions recurse, so they keep to the default limit. */
export function deeper(depth: number): number {
  if (depth >= DEFAULT_LIMITS.depth) throw pastLimit("depth", DEFAULT_LIMITS.depth);
  return depth + 1;
}
