/** Fields that hide inside a value: JSON in a string, and lists of names and values. */
import { getOwn, isObject, setOwn } from "../../path/own.ts";
import { InputWindow } from "../../text/window.ts";
import type { JsonValidator } from "../scan/validator.ts";
import type { ValueReader } from "./value_reader.ts";

const NAME = /^(?:key|name|k|n|id|field|label|type)$|(?:key|name)$/i;
const VALUE = /^(?:val|v)$|values?$/i;

/** The array or object that a string holds as JSON. Any other value is returned as it is. */
export function parseEmbedded(
  value: unknown,
  validator: JsonValidator,
  reader: ValueReader,
): unknown {
  if (typeof value !== "string" || !/^\s*[[{]/.test(value)) return value;
  const source = InputWindow.of(value.trim());
  const span = { source, start: 0, end: source.length };
  return validator.accepts(span) ? reader.read(span) : value;
}

/**
 * `[{"Key":"Env","Value":"prod"}]` as `{"Env":"prod"}`. A name that comes twice gets a list. Where
 * the list `isNamed` by a path, an element may be `["Env","prod"]`, or have any other keys.
 */
export function pairsToObject(list: unknown, isNamed: boolean): unknown {
  if (!Array.isArray(list) || (list.length === 0 && !isNamed)) return list;
  const pairs = list.map((element) => pairOf(element, isNamed));
  if (pairs.includes(undefined)) return list;
  const groups: Record<string, unknown[]> = {};
  for (const [name, value] of pairs as [string, unknown][]) {
    if (!(getOwn(groups, name) as unknown[] | undefined)?.push(value)) {
      setOwn(groups, name, [value]);
    }
  }
  return Object.fromEntries(
    Object.entries(groups).map(([name, values]) => [name, values.length > 1 ? values : values[0]]),
  );
}

function pairOf(element: unknown, isNamed: boolean): [string, unknown] | undefined {
  const isPair = isNamed && Array.isArray(element) && element.length === 2;
  const entries = isObject(element) || isPair ? Object.entries(element as object) : [];
  const named = entries.find(([key]) => NAME.test(key) && /key|name/i.test(key)) ??
    entries.find(([key]) => NAME.test(key)) ?? (isNamed ? entries[0] : undefined);
  const others = entries.filter((entry) => entry !== named);
  if (typeof named?.[1] !== "string" || others.length === 0) return undefined;
  if (others.length === 1 && (isNamed || VALUE.test(others[0][0]))) return [named[1], others[0][1]];
  return isNamed ? [named[1], Object.fromEntries(others)] : undefined;
}
