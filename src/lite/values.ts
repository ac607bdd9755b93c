/** JavaScript values, brought to what JSON has. */
import { lacking } from "./error.ts";
import { isPlainObject } from "./options.ts";

/** Values are visited by recursion, and one that contains itself has no end. */
export const MAX_DEPTH = 1000;

/** A scalar, null for what is missing, an array or an object of keys. */
export function normalize(value: unknown, depth = 0): unknown {
  const type = typeof value;
  if (type === "function" || type === "symbol") return null;
  if (type !== "object" || !value) return value ?? null;
  if (depth > MAX_DEPTH) throw lacking("invalid-value", "a value that is circular or too deep");
  const { toJSON, constructor } = value as { toJSON?: unknown };
  if (typeof toJSON === "function") {
    return toJSON.call(value) ?? (value instanceof Date ? "Invalid Date" : null);
  }
  if (Array.isArray(value) || isPlainObject(value)) return value;
  // A Map, a Set or a promise has no keys, and would be written as nothing.
  throw lacking("invalid-value", `a value that is a ${constructor.name}`);
}

/** `JSON.stringify`, but a bigint is written as its digits. */
export function toJson(original: unknown, depth = 0): string {
  const value = original instanceof Date ? original.toJSON() : normalize(original, depth);
  const inner = (child: unknown) => toJson(child, depth + 1);
  if (Array.isArray(value)) return `[${Array.from(value, inner)}]`;
  if (!isPlainObject(value)) return typeof value === "bigint" ? `${value}` : JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, child]) => !/undefined|function|symbol/.test(typeof child))
    .map(([key, child]) => `${JSON.stringify(key)}:${inner(child)}`);
  return `{${members}}`;
}
