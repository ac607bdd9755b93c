/** The functions of the dot-wild package that read. They enter arrays and plain objects only. */
import { named } from "./parser.ts";
import { tokenize, WILDCARD } from "./dot_wild_tokens.ts";
import { stepInto } from "../evaluate.ts";
import type { Step } from "../form.ts";
import { type Container, isContainer } from "../own.ts";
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

/** Whether `value` is an array or a plain object, of any realm. A Date, say, is a single value. */
export function isData(value: unknown): value is Container {
  if (!isContainer(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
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
 * The value at `path` or, if the path has a `*`, an array of the values. Without a match it gives
 * `fallback`.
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

/** Whether `path` matches anything. */
export function has(data: unknown, path: string): boolean {
  return isPath(path) && find(data, tokenize(path)).length > 0;
}

/** Calls `iteratee` for each match, until it returns false. */
export function forEach<Data>(
  data: Data,
  path: string,
  iteratee: Iteratee<Data, unknown>,
  options?: DotGetOptions,
): void {
  if (!isPath(path)) return;
  find(data, tokenize(path), options).some((found) => call(iteratee, found, data) === false);
}

/** What `iteratee` returns for each match. */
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
