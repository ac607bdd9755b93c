/** What a tree may hold, and how values get in: as checked copies. */
import type { Step } from "../path/form.ts";
import { getOwn, isContainer, isObject, setOwn } from "../path/own.ts";
import { RowstreamError, show } from "../text/error.ts";
import { pastLimit } from "../text/limits.ts";

/** A JSON object. Every object that is reached without passing through an array is a branch. */
export type Branch = Record<string, unknown>;

const ARRAY_INDEX = /^(?:0|[1-9]\d*)$/;
/** The parser reads no longer integer as a `bigint`, so one could be saved but never loaded. */
const BIGINT_BOUND = 10n ** 9999n;

/** The array index that `name` spells, if it spells one. */
export function toIndex(name: string): number | undefined {
  return ARRAY_INDEX.test(name) ? Number(name) : undefined;
}

/** The member or element called `name`. JSON has no `undefined`, so that means there is none. */
export function childOf(parent: unknown, name: string): unknown {
  if (Array.isArray(parent)) return ARRAY_INDEX.test(name) ? parent[Number(name)] : undefined;
  return isObject(parent) ? getOwn(parent, name) : undefined;
}

/** The names of the members or elements of a value. */
export function namesOf(value: unknown): string[] {
  return isContainer(value) ? Object.keys(value) : [];
}

/** Equality of JSON values, in which the order of members does not count. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) ? !Array.isArray(b) : !isObject(a) || !isObject(b)) return false;
  const names = namesOf(a);
  return names.length === namesOf(b).length &&
    names.every((name) => isEqual(childOf(a, name), childOf(b, name)));
}

/** Names the type of a value for a message. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  if (Array.isArray(value)) return "an array";
  if (typeof value !== "object") return `a ${typeof value}`;
  return tagOf(value) === "Object" ? "an object" : `an instance of ${tagOf(value)}`;
}

/** Unlike a prototype, the tag is the same for an object from another realm, such as a REPL's. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/**
 * Copies a value that is to sit at `place`, and refuses whatever JSON would drop or change.
 * An integer is a `bigint` in the copy only if a number cannot hold it, as it is after parsing.
 */
export function copyJson(value: unknown, maxDepth: number, place: readonly Step[] = []): unknown {
  const path = [...place];
  const ancestors = new Set<unknown>();

  function refuse(found: string): never {
    const where = path.length === 0 ? "" : ` at ${show(path.join("/"))}`;
    const advice = () => "Leave it out, or convert it first";
    throw new RowstreamError("invalid-value", `Cannot keep ${found}${where} as JSON`, {}, advice);
  }

  function copyChild(child: unknown, step: Step): unknown {
    path.push(step);
    const result = copy(child);
    path.pop();
    return result;
  }

  function copy(given: unknown): unknown {
    const value = hasToJson(given) ? given.toJSON() : given;
    if (value === null && tagOf(given) === "Date") refuse("an invalid Date");
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number" && Number.isFinite(value)) return value;
    if (typeof value === "bigint") {
      if (value >= BIGINT_BOUND || value <= -BIGINT_BOUND) refuse("an integer of 10,000 digits");
      return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    }
    if (!Array.isArray(value) && tagOf(value) !== "Object") refuse(describe(value));
    if (ancestors.has(value)) refuse("a circular reference");
    if (path.length >= maxDepth) throw pastLimit("depth", maxDepth);

    ancestors.add(value);
    const result = Array.isArray(value) ? Array.from(value, copyChild) : {};
    if (isObject(value)) {
      for (const name of Object.keys(value)) setOwn(result, name, copyChild(value[name], name));
    }
    ancestors.delete(value);
    return result;
  }

  if (path.length > maxDepth) throw pastLimit("depth", maxDepth);
  return copy(value);
}

/** {@link copyJson} for a value that has to be an object. */
export function copyBranch(value: unknown, maxDepth: number, place?: readonly Step[]): Branch {
  const copy = copyJson(value, maxDepth, place);
  if (isObject(copy)) return copy;
  const advice = () => "Put it under a name, as in { items: value }";
  throw new RowstreamError(
    "invalid-value",
    `Expected an object but found ${describe(copy)}`,
    {},
    advice,
  );
}

function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return isContainer(value) && typeof value.toJSON === "function";
}
