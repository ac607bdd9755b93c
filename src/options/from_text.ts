/** Reads options from text, as flags, query parameters and forms give them. */
import { getOwn, isObject, setOwn } from "../path/own.ts";
import {
  alternatives,
  has,
  type OptionType,
  type Schema,
  unknownOption,
  wrongType,
} from "../text/option_check.ts";

const NAMED_MARKS = new Map(Object.entries({
  tab: "\t",
  space: " ",
  comma: ",",
  semicolon: ";",
  pipe: "|",
  lf: "\n",
  crlf: "\r\n",
  cr: "\r",
}));
const UNITS = "kmg";

export function toKebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/**
 * Options from pairs of name and text. A name is in camel or kebab case, and reaches into an option
 * with dots. A list is `a,b`, a map is `a=x,b=y`, either may be JSON, and both add up when repeated.
 * `/pattern/` is a RegExp only if `trusted`, because its matching time has no bound.
 */
export function optionsFromText(
  schema: Schema,
  entries: Iterable<readonly [name: string, text: string]>,
  trusted: boolean,
): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [given, text] of entries) {
    const name = given.replace(/-([a-z])/g, (_, letter) => letter.toUpperCase());
    const keys = name.split(".");
    let target = options;
    let fields = schema;
    for (const [i, key] of keys.entries()) {
      const type = getOwn(fields, key) as OptionType | undefined;
      const prefix = keys.slice(0, i).map((key) => `${key}.`).join("");
      if (type === undefined) throw unknownOption(key, Object.keys(fields), prefix);
      if (i < keys.length - 1) {
        fields = alternatives(type).find((type) => has(type, "fields"))?.fields ?? {};
        target = (target[key] ??= {}) as Record<string, unknown>;
        continue;
      }
      const value = read(text, type, trusted);
      if (value === undefined) throw wrongType(text, type, name);
      target[key] = merge(target[key], value);
    }
  }
  return options;
}

/**
 * The opposite of {@link optionsFromText}: pairs of name and text that give these options again.
 * Each is in the plainest form that does, and in JSON where no plain one would.
 */
export function optionsToText(schema: Schema, options: object): [name: string, text: string][] {
  // Where an option takes a text or a list of them, both mean the same.
  const asJson = (value: unknown) => JSON.stringify([value].flat());
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const json = JSON.stringify(value);
    const gives = (text: string) => asJson(read(text, schema[name], true)) === asJson(value);
    const forms = typeof value === "string" ? formsOfText(value) : [plainly(value), json];
    return [[name, forms.find(gives) ?? json]];
  });
}

function formsOfText(text: string): string[] {
  const names = text.trim() === "" ? [...NAMED_MARKS.keys()] : [];
  const asHex = (character: string) =>
    `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return [...names, text, text.replace(/^[a-z]|\\/g, asHex), JSON.stringify([text])];
}

function plainly(value: unknown): string {
  if (Array.isArray(value)) return value.join(",");
  return isObject(value)
    ? Object.entries(value).map((pair) => pair.join("=")).join(",")
    : `${value}`;
}

function merge(before: unknown, value: unknown): unknown {
  if (Array.isArray(before) && Array.isArray(value)) return [...before, ...value];
  return isObject(before) && isObject(value) ? { ...before, ...value } : value;
}

/** A value as the text that gives it back. A comma would part `nullText` into a list. */
export function toOptionText<Value>(option: string, value: Value): Value | string {
  const isParted = option === "nullText" && typeof value === "string" && /,|^\s*\[/.test(value);
  return isParted ? JSON.stringify([value]) : value;
}

/** The value that the text gives for the first type that it suits, or undefined. */
function read(text: string, expected: OptionType, trusted: boolean): unknown {
  const types = alternatives(expected);
  const json = /^\s*[[{]/.test(text) ? parse(text) : undefined;
  const takesJson = (type: OptionType) =>
    Array.isArray(json) ? has(type, "listOf") : has(type, "mapOf") || has(type, "fields");
  if (json !== undefined && types.some(takesJson)) return json;
  const [pair] = types.flatMap((type) =>
    has(type, "fields") && type.shorthand ? [type.shorthand] : []
  );
  const [first, ...rest] = pair ? split(text, "=") : [];
  if (rest.length > 0) return { [pair[0]]: first, [pair[1]]: rest.join("=") };
  for (const type of types) {
    const value = readAs(text, type, trusted);
    if (value !== undefined) return value;
  }
}

function readAs(text: string, type: OptionType, trusted: boolean): unknown {
  if (has(type, "oneOf")) return type.oneOf.find((word) => word === text);
  if (has(type, "listOf")) {
    const items = split(text, ",").map((item) => read(item, type.listOf, trusted));
    return items.includes(undefined) ? undefined : items;
  }
  if (has(type, "mapOf")) {
    const map = {};
    for (const pair of split(text, ",")) {
      const [key, ...rest] = split(pair, "=");
      const value = rest.length > 0 ? read(rest.join("="), type.mapOf, trusted) : undefined;
      if (value === undefined) return undefined;
      setOwn(map, key, value);
    }
    return map;
  }
  switch (type) {
    case "boolean":
      return text === "false" ? false : text === "true" || text === "" ? true : undefined;
    case "count":
      return readCount(text);
    case "mark":
      return NAMED_MARKS.get(text) ?? (unescape(text) || undefined);
    case "pattern":
      return trusted ? readPattern(text) : undefined;
    case "text":
    case "path":
    case "any":
      return text;
  }
}

/** Digits, maybe with a binary unit: `4096`, `64k`, `8MiB`. */
function readCount(text: string): number | undefined {
  const [, digits, unit] = /^(\d+)(?:([kmg])(?:i?b)?)?$/i.exec(text) ?? [];
  if (digits === undefined) return text === "Infinity" ? Infinity : undefined;
  return Number(digits) * 1024 ** (unit ? UNITS.indexOf(unit.toLowerCase()) + 1 : 0);
}

function readPattern(text: string): RegExp | undefined {
  const [, source, flags] = /^\/(.+)\/([imsu]*)$/.exec(text) ?? [];
  try {
    return source === undefined ? undefined : new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

function unescape(text: string): string {
  return text.replace(
    /\\(?:[tnr]|[xX]([\da-fA-F]{2}))/g,
    (escape, hex) => hex ? String.fromCharCode(parseInt(hex, 16)) : parse(`"${escape}"`) as string,
  );
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Splits at a separator that is not in brackets, as those of a path's filters and unions are. */
function split(text: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    if ("[{(".includes(character)) depth++;
    else if ("]})".includes(character) && depth > 0) depth--;
    if (character === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts;
}
