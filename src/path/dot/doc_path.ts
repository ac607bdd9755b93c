/** The two functions of the doc-path package, whose paths map through arrays. */
import { RowstreamError } from "../../text/error.ts";
import { DEFAULT_LIMITS } from "../../text/limits.ts";
import { cached } from "../cache.ts";
import { indexOf } from "./parser.ts";
import { cannotSet, childAt, containerFor, deeper, put } from "../edit.ts";
import { getOwn, isContainer } from "../own.ts";
import { checkLength } from "../reader.ts";

/** One key of a path, and the keys after it. */
interface Link {
  readonly key: string;
  readonly isIndex: boolean;
  /** The path from this key on. An object may have all of it as one key, dots included. */
  readonly rest: string;
  readonly next: Link | undefined;
}

const parse = /* @__PURE__ */ cached((path): Link => {
  checkLength(path, DEFAULT_LIMITS.pathLength);
  let link: Link | undefined;
  let start = path.length + 1;
  for (const written of path.split(/(?<!\\)\./).reverse()) {
    start -= written.length + 1;
    const key = written.replaceAll("\\.", ".");
    link = { key, isIndex: indexOf(key) !== undefined, rest: path.slice(start), next: link };
  }
  return link!;
});

/**
 * The value at a dotted path. Where the path meets an array and goes on with a name, the result is
 * an array with the value for each element. A missing last key gives undefined, and a path that
 * breaks off before its last key gives null.
 *
 * @param document The object to read.
 * @param path Keys joined by dots. `\.` is a dot within a key.
 * @returns The value, an array of values, undefined or null.
 * @throws {RowstreamError} `limit`, if the path is too long or the data too deep.
 *
 * @example
 * ```ts
 * import { evaluatePath } from "@rowstream/core/path";
 *
 * const data = { users: [{ name: "Ada" }, { name: "Bo" }] };
 * evaluatePath(data, "users.name"); // => ["Ada", "Bo"]
 * evaluatePath(data, "users.0.name"); // => "Ada"
 * ```
 */
export function evaluatePath(document: unknown, path: string): unknown {
  return read(document, parse(path), 0);
}

function read(value: unknown, link: Link, depth: number): unknown {
  if (!value) return null;
  if (!isContainer(value)) return undefined;
  const { key, rest, next } = link;
  if (!next) {
    if (Array.isArray(value) && !link.isIndex) return readEach(value, link, deeper(depth));
    return getOwn(value, key !== rest && Object.hasOwn(value, rest) ? rest : key);
  }
  const child = childAt(value, key);
  if (Object.hasOwn(value, rest)) {
    return Object.hasOwn(value, key) ? read(child, next, deeper(depth)) : value[rest];
  }
  if (Array.isArray(child) && !next.isIndex) return readEach(child, next, deeper(depth));
  return read(child, next, deeper(depth));
}

function readEach(array: unknown[], link: Link, depth: number): unknown[] {
  return array.map((element) => read(element, link, depth));
}

/**
 * Sets the value at a dotted path in `document` itself, and returns `document`. Missing objects and
 * arrays are created. Where the path meets an array and goes on with a name, every element is set.
 *
 * @param document The object to change.
 * @param path Keys joined by dots. `\.` is a dot within a key.
 * @param value What to put there.
 * @returns `document`.
 * @throws {RowstreamError} `conflict`, if the path runs into null, a string or the like. `invalid-
 * value` without a document, and `invalid-path` without a path.
 *
 * @example
 * ```ts
 * import { setPath } from "@rowstream/core/path";
 *
 * setPath({ id: 1 }, "address.city", "Oslo"); // => { id: 1, address: { city: "Oslo" } }
 * ```
 */
export function setPath<T>(document: T, path: string, value: unknown): T {
  if (!document) throw new RowstreamError("invalid-value", "No object was provided.");
  if (!path) throw new RowstreamError("invalid-path", "No keyPath was provided.");
  write(document, parse(path), value, 0);
  return document;
}

function write(target: unknown, link: Link, value: unknown, depth: number): void {
  const { key, next } = link;
  if (!isContainer(target)) cannotSet(key, target);
  if (Array.isArray(target) && !link.isIndex) {
    return target.forEach((element) => write(element, link, value, deeper(depth)));
  }
  if (!next) return put(target, key, value);
  if (getOwn(target, key) === undefined) {
    // A final dot, as in "Qty.", belongs to the name.
    if (next.rest === "" && !Array.isArray(target)) return put(target, link.rest, value);
    put(target, key, Array.isArray(target) ? {} : containerFor(next.key));
  }
  write(target[key], next, value, deeper(depth));
}
