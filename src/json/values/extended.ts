/** MongoDB Extended JSON, canonical and relaxed, brought to plain values. */
import { isData, isObject, setOwn } from "../../path/own.ts";
import { type Advice, RowstreamError, show } from "../../text/error.ts";
import { JSON_NUMBER, NumberText, readNumber } from "./numbers.ts";

/** Each returns the plain value, or undefined if the wrapper is malformed. */
const WRAPPERS = new Map<string, (value: unknown) => unknown>([
  ["$oid", (value) => matching(value, /^[\da-f]{24}$/i)],
  ["$uuid", (value) => matching(value, /^[\da-f]{8}(-?[\da-f]{4}){4}[\da-f]{8}$/i)],
  ["$symbol", (value) => matching(value)],
  ["$code", (value) => matching(value)],
  ["$numberInt", (value) => number(matching(value, /^-?\d+$/))],
  ["$numberLong", (value) => number(matching(value, /^-?\d+$/))],
  ["$numberDouble", (value) => number(matching(value))],
  ["$numberDecimal", (value) => number(matching(value), true)],
  ["$date", date],
  ["$binary", (value) => fields(value, "base64", "subType") && matching(value.base64)],
  ["$timestamp", (value) => fields(value, "t", "i") && timestamp(value.t, value.i)],
  ["$regularExpression", (value) => {
    return fields(value, "pattern", "options") && `/${value.pattern}/${value.options}`;
  }],
  ["$dbPointer", (value) => fields(value, "$ref", "$id") && value],
  ["$minKey", (value) => value === 1 ? "MinKey" : undefined],
  ["$maxKey", (value) => value === 1 ? "MaxKey" : undefined],
  ["$undefined", (value) => value === true ? null : undefined],
]);

export function isExtendedKey(key: string): boolean {
  return WRAPPERS.has(key);
}

/** A copy of `record` with each wrapper below it replaced. Unknown `$` keys are left alone. */
export function unwrapExtendedJson(record: unknown, index: number): unknown {
  if (!isData(record)) return record;
  const copies = new Map<object, object>([[record, shallowCopy(record)]]);
  for (const copy of copies.values()) {
    for (const [key, child] of Object.entries(copy)) {
      const value = isObject(child) ? unwrap(child, key, index) : child;
      if (isData(value) && !copies.has(value)) copies.set(value, shallowCopy(value));
      setOwn(copy, key, copies.get(value as object) ?? value);
    }
  }
  return copies.get(record);
}

function unwrap(object: Record<string, unknown>, name: string, index: number): unknown {
  const keys = Object.keys(object);
  const key = keys.find((key) => WRAPPERS.has(key));
  if (key === undefined) return object;
  // The legacy form, which mongoexport wrote before version 4.2.
  if (fields(object, "$binary", "$type") && matching(object.$binary)) return object.$binary;
  if (fields(object, "$code", "$scope")) return { code: object.$code, scope: object.$scope };
  const value = keys.length === 1 ? WRAPPERS.get(key)!(object[key]) : undefined;
  if (value !== undefined && value !== false) return value;
  const found = `${show(key)} in ${show(name)} has other keys beside it or the wrong kind of value`;
  const advice: Advice = (option) => `Leave out ${option("extendedJson")} to write it as it is`;
  throw new RowstreamError("invalid-value", found, { record: index + 1 }, advice);
}

export function shallowCopy(value: object): object {
  return Array.isArray(value) ? [...value] : { ...value };
}

function matching(value: unknown, pattern?: RegExp): string | undefined {
  return typeof value === "string" && pattern?.test(value) !== false ? value : undefined;
}

function fields(value: unknown, ...names: string[]): value is Record<string, unknown> {
  return isObject(value) && Object.keys(value).length === names.length &&
    names.every((name) => Object.hasOwn(value, name));
}

/** A decimal keeps its text, because `1.50` and `1.5` are different decimals. */
function number(text: string | undefined, keepText = false): unknown {
  if (text === undefined) return undefined;
  if (!JSON_NUMBER.test(text)) return /^(-?Infinity|NaN)$/.test(text) ? Number(text) : undefined;
  return keepText ? new NumberText(text) : readNumber(text, "lossless", () => {});
}

/** A date beyond the range of `Date` keeps its milliseconds. */
function date(value: unknown): unknown {
  const time = fields(value, "$numberLong")
    ? number(matching(value.$numberLong, /^-?\d+$/))
    : typeof value === "number"
    ? value
    : matching(value, /^\d{4}-\d\d-\d\dT/);
  const result = new Date(typeof time === "string" ? time : Number(time));
  if (!Number.isNaN(result.getTime())) return result;
  return typeof time === "string" ? undefined : time;
}

/** The 64-bit value that BSON stores: seconds above the increment. */
function timestamp(seconds: unknown, increment: unknown): bigint | undefined {
  if (!Number.isInteger(seconds) || !Number.isInteger(increment)) return undefined;
  return BigInt(seconds as number) << 32n | BigInt(increment as number);
}
