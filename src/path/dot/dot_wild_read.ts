/** The functions of the dot-wild package that read. They enter arrays and plain objects only. */
import { named } from "./parser.ts";
import { tokenize, WILDCARD } from "./dot_wild_tokens.ts";
import { stepInto } from "../evaluate.ts";
import type { Step } from "../form.ts";
import { type Container, isData } from "../own.ts";
import { stepsOf, type Trail } from "../walk.ts";

/** What a `*` stands for in {@link get}, {@link forEach} and {@link map}. */
export interface DotGetOptions {
  /**
   * Whether `*` matches the members of an object.
   * @default {true}
   */
  iterateObject?: boolean;
  /**
   * Whether `*` matches the elements of an array.
   * @default {true}
   */
  iterateArray?: boolean;
}

/** Called with a match, its key, the object or array that holds it, its path and the document. */
export type Iteratee<Data, Result> = (
  value: unknown,
  key: string | number,
  context: unknown,
  path: string,
  data: Data,
) => Result;

interface Found {
  readonly value: unknown;
  readonly parent: unknown;
  readonly trail: Trail;
}

/** The keys of `container` that `token` matches. */
export function keysMatching(container: Container, token: string): Step[] {
  if (token === WILDCARD) {
    return Array.isArray(container) ? [...container.keys()] : Object.keys(container);
  }
  const step = stepInto(container, named(token));
  return step === undefined ? [] : [step];
}

/** Whether there is a path to follow. dot-wild takes anything else for a path that finds nothing. */
export function isPath(path: unknown): path is string {
  return typeof path === "string" && path !== "";
}

function find(data: unknown, tokens: string[], options?: DotGetOptions): Found[] {
  const { iterateObject = true, iterateArray = true } = options ?? {};
  let found: Found[] = [{ value: data, parent: data, trail: undefined }];
  for (const token of tokens) {
    const next: Found[] = [];
    for (const { value: parent, trail: up } of found) {
      if (!isData(parent)) continue;
      if (token === WILDCARD && !(Array.isArray(parent) ? iterateArray : iterateObject)) continue;
      for (const step of keysMatching(parent, token)) {
        next.push({ value: parent[step], parent, trail: { up, step } });
      }
    }
    found = next;
  }
  return found;
}

/**
 * Reads the value at a path.
 *
 * @param data The object or array.
 * @param path Keys joined by dots. `*` stands for every child.
 * @param fallback The result if nothing matches.
 * @param options Whether `*` enters objects and arrays.
 * @returns The value or, if the path has a `*`, an array of the values.
 * @throws {RowstreamError} `limit`, if the path is too long.
 *
 * @example
 * ```ts
 * import { get } from "@rowstream/core/path";
 *
 * const data = { users: [{ name: "Ada" }, { name: "Bo" }] };
 * get(data, "users.*.name"); // => ["Ada", "Bo"]
 * get(data, "users.0.age", 0); // => 0
 * ```
 */
export function get(
  data: unknown,
  path: string,
  fallback?: unknown,
  options?: DotGetOptions,
): unknown {
  if (!isPath(path)) return fallback;
  const tokens = tokenize(path);
  const values = find(data, tokens, options).map(({ value }) => value);
  if (values.length > 0 && tokens.includes(WILDCARD)) return values;
  return values[0] === undefined ? fallback : values[0];
}

/**
 * Says whether a path matches anything.
 *
 * @param data The object or array.
 * @param path Keys joined by dots. `*` stands for every child.
 * @returns True if there is a match.
 * @throws {RowstreamError} `limit`, if the path is too long.
 *
 * @example
 * ```ts
 * import { has } from "@rowstream/core/path";
 *
 * const data = { users: [{ name: "Ada" }, { name: "Bo" }] };
 * has(data, "users.1.name"); // => true
 * has(data, "users.*.age"); // => false
 * ```
 */
export function has(data: unknown, path: string): boolean {
  return isPath(path) && find(data, tokenize(path)).length > 0;
}

/**
 * Calls `iteratee` for each match, until it returns false.
 *
 * @param data The object or array.
 * @param path Keys joined by dots. `*` stands for every child.
 * @param iteratee Gets the value, its key, its parent, its path and `data`.
 * @param options Whether `*` enters objects and arrays.
 * @throws {RowstreamError} `limit`, if the path is too long.
 *
 * @example
 * ```ts
 * import { forEach } from "@rowstream/core/path";
 *
 * const data = { users: [{ name: "Ada" }, { name: "Bo" }] };
 * forEach(data, "users.*.name", (name, _key, _parent, path) => console.log(path, name));
 * // => users.0.name Ada
 * // => users.1.name Bo
 * ```
 */
export function forEach<Data>(
  data: Data,
  path: string,
  iteratee: Iteratee<Data, unknown>,
  options?: DotGetOptions,
): void {
  if (!isPath(path)) return;
  find(data, tokenize(path), options).some((found) => call(iteratee, found, data) === false);
}

/**
 * Calls `iteratee` for each match, and gathers the results.
 *
 * @param data The object or array.
 * @param path Keys joined by dots. `*` stands for every child.
 * @param iteratee Gets the value, its key, its parent, its path and `data`.
 * @param options Whether `*` enters objects and arrays.
 * @returns What `iteratee` returned for each.
 * @throws {RowstreamError} `limit`, if the path is too long.
 *
 * @example
 * ```ts
 * import { map } from "@rowstream/core/path";
 *
 * const data = { users: [{ name: "Ada" }, { name: "Bo" }] };
 * map(data, "users.*.name", (name) => `Dear ${name}`); // => ["Dear Ada", "Dear Bo"]
 * ```
 */
export function map<Data, Result>(
  data: Data,
  path: string,
  iteratee: Iteratee<Data, Result>,
  options?: DotGetOptions,
): Result[] {
  if (!isPath(path)) return [];
  return find(data, tokenize(path), options).map((found) => call(iteratee, found, data));
}

function call<Data, Result>(iteratee: Iteratee<Data, Result>, found: Found, data: Data): Result {
  const steps = stepsOf(found.trail);
  return iteratee(found.value, steps.at(-1)!, found.parent, steps.join("."), data);
}
