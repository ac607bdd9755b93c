/** The comparisons of RFC 9535, section 2.3.5.2.2. Undefined stands for its "Nothing". */
import { pastLimit } from "../text/limits.ts";
import { getOwn, isContainer } from "./own.ts";
import type { Run } from "./run.ts";

/** Scanning this many characters costs about as much as visiting one node. */
export const CHARACTERS_PER_STEP = 32;

/** Whether `value` is a number or a bigint. */
export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

/**
 * `value`, ready to compare with `other`. A bigint meets a double as a double: that changes no
 * outcome below 2^53, and above it the double has been rounded in the same way.
 */
export function like<T>(value: T, other: unknown): T | number {
  return typeof value === "bigint" && typeof other === "number" ? Number(value) : value;
}

/** Whether two values are the same primitive or the same object. */
export function identical(a: unknown, b: unknown): boolean {
  return like(a, b) === like(b, a);
}

/** Whether two values are the same JSON. */
export function equal(left: unknown, right: unknown, run: Run): boolean {
  if (!isContainer(left) || !isContainer(right)) return identical(left, right);
  const pending: [unknown, unknown, number][] = [[left, right, 1]];
  while (pending.length > 0) {
    const [a, b, depth] = pending.pop()!;
    if (identical(a, b)) continue;
    if (!isContainer(a) || !isContainer(b) || Array.isArray(a) !== Array.isArray(b)) return false;
    if (depth > run.maxDepth) throw pastLimit("depth", run.maxDepth);
    const keys = Object.keys(a);
    const count = Object.keys(b).length;
    run.spend(keys.length + count);
    if (keys.length !== count) return false;
    for (const key of keys) pending.push([a[key], getOwn(b, key), depth + 1]);
  }
  return true;
}

/** Whether `a` comes before `b`. Only numbers and strings have an order. */
export function less(a: unknown, b: unknown, run: Run): boolean {
  if (isNumeric(a)) return isNumeric(b) && like(a, b) < like(b, a);
  if (typeof a !== "string" || typeof b !== "string") return false;
  // The order is that of code points. JavaScript's, of UTF-16 units, differs above U+D7FF.
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  run.spend(i / CHARACTERS_PER_STEP);
  return (a.codePointAt(i) ?? -1) < (b.codePointAt(i) ?? -1);
}
