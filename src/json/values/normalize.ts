import { typeName } from "../../text/builtins.ts";
import { type Position, RowstreamError } from "../../text/error.ts";
import { pastLimit } from "../../text/limits.ts";
import { JSON_NUMBER, NumberText } from "./numbers.ts";

/** BSON's numbers are objects whose `toJSON`, where they have one, does not give a number. */
const BSON_NUMBERS = ["Long", "Decimal128", "Int32", "Double"];

/**
 * Brings an object to what JSON has: a scalar, an array or a plain object, or else a NumberText.
 * It follows `JSON.stringify`, but keeps what that would write as `{}`.
 */
export function normalize(value: object): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === Array.prototype || prototype === null) {
    return typeof toJSON === "function" ? toJSON.call(value) : value;
  }
  if (value instanceof NumberText) return value;
  if (BSON_NUMBERS.includes((value as { _bsontype?: string })._bsontype!)) {
    const text = String(value);
    return JSON_NUMBER.test(text) ? new NumberText(text) : Number(text);
  }
  if (typeof toJSON === "function") return toJSON.call(value);
  if (ArrayBuffer.isView(value)) return Array.from(value as Uint8Array);
  switch (typeName(value)) {
    case "Map":
      return Object.fromEntries(value as Map<string, unknown>);
    case "Set":
      return [...value as Set<unknown>];
    case "ArrayBuffer":
      return [...new Uint8Array(value as ArrayBuffer)];
    case "RegExp":
      return String(value);
    case "String":
    case "Number":
    case "Boolean":
    case "BigInt":
      return value.valueOf();
    case "Promise":
      throw new RowstreamError(
        "invalid-value",
        "A value is a promise, and has to be awaited first",
      );
  }
  if (!(value instanceof Error) && typeName(value) !== "Error") return value;
  return { ...value, name: (value as Error).name, message: (value as Error).message };
}

/** Whether JSON has no way to write a value, so that it counts as missing. */
export function isMissing(value: unknown): boolean {
  return value === undefined || typeof value === "function" || typeof value === "symbol";
}

/** The error for a value that goes too deep. `ancestors` tell a cycle from mere depth. */
export function tooDeep(
  ancestors: readonly unknown[],
  limit: number,
  at?: Position,
): RowstreamError {
  if (new Set(ancestors).size === ancestors.length) return pastLimit("depth", limit, at);
  return new RowstreamError(
    "invalid-value",
    "Value contains itself: it has a circular reference",
    at,
  );
}
