/** The types of options as plain data, and the check of a caller's options against them. */
import { isRegExp, typeName } from "./builtins.ts";
import { RowstreamError, show } from "./error.ts";

/** A list of types means any one of them. A `mark` is text that is not empty. */
export type OptionType =
  | "boolean"
  | "count"
  | "text"
  | "mark"
  | "path"
  | "pattern"
  | "function"
  | "any"
  | { readonly oneOf: readonly string[] }
  | { readonly listOf: OptionType }
  | { readonly mapOf: OptionType }
  /** In text, `a=b` gives the two fields that `shorthand` names. */
  | { readonly fields: Schema; readonly shorthand?: readonly [string, string] }
  | readonly OptionType[];

export type Schema = { readonly [name: string]: OptionType };

/** A schema that the compiler holds to exactly the options of an interface. */
export type SchemaOf<Options> = { readonly [Name in keyof Required<Options>]: OptionType };

export const LIMITS: OptionType = {
  fields: {
    depth: "count",
    recordSize: "count",
    columns: "count",
    unwindRows: "count",
    pathLength: "count",
    spoolSize: "count",
    tables: "count",
    inflatedSize: "count",
    sharedStrings: "count",
  },
};

const NOUNS = {
  boolean: "true or false",
  count: "a whole number from 0",
  text: "a string",
  mark: "a string that is not empty",
  path: "a path",
  pattern: "a RegExp",
  function: "a function",
  any: "anything",
};

/** What other libraries call some options. */
const SYNONYMS = new Map([
  ["fields", "columns"],
  ["keys", "columns"],
  ["label", "title"],
  ["separator", "delimiter"],
  ["newline", "eol"],
]);

/**
 * A frozen copy of the options, so that later changes to the caller's object change nothing. It
 * throws for an option that is unknown or has the wrong type. Undefined counts as not given.
 */
export function checkOptions<Options>(options: Options, schema: Schema, prefix = ""): Options {
  if (!isRecord(options)) {
    throw new RowstreamError("invalid-option", `Options must be an object, not ${name(options)}`);
  }
  for (const key in options) {
    if (!Object.hasOwn(schema, key)) throw unknownOption(key, Object.keys(schema), prefix);
  }
  // The getters and methods of a class are not enumerable, and its methods need their object.
  const isInstance = Object.getPrototypeOf(options) !== Object.prototype;
  const copy: Record<string, unknown> = {};
  for (const key in isInstance ? schema : options) {
    if (options[key] === undefined) continue;
    const value = check(options[key], schema[key], prefix + key);
    const isMethod = isInstance && typeof value === "function" && !Object.hasOwn(options, key);
    copy[key] = isMethod ? value.bind(options) : value;
  }
  return Object.freeze(copy) as Options;
}

export function unknownOption(key: string, known: string[], prefix = ""): RowstreamError {
  const guess = nearest(SYNONYMS.get(key) ?? key, known);
  return new RowstreamError(
    "invalid-option",
    `Unknown option ${show(prefix + key)}`,
    {},
    guess === undefined ? undefined : (option) => `Did you mean ${option(prefix + guess)}?`,
  );
}

/** The error for options that cannot go together. */
export function conflict(found: string, ...names: string[]): RowstreamError {
  return new RowstreamError(
    "invalid-option",
    found,
    {},
    (option) => `Change ${names.map((name) => option(name)).join(" or ")}`,
  );
}

export function wrongType(value: unknown, type: OptionType, key: string): RowstreamError {
  const words = alternatives(type).flatMap((type) => has(type, "oneOf") ? type.oneOf : []);
  const guess = typeof value === "string" ? nearest(value, words) : undefined;
  return new RowstreamError(
    "invalid-option",
    `Cannot use ${name(value)}`,
    {},
    (option) =>
      `${option(key)} takes ${describeType(type)}${guess ? `. Did you mean ${show(guess)}?` : ""}`,
  );
}

function check(value: unknown, expected: OptionType, key: string): unknown {
  const type = alternatives(expected).find((type) => fits(value, type));
  if (type === undefined) throw wrongType(value, expected, key);
  if (has(type, "fields")) return checkOptions(value, type.fields, `${key}.`);
  if (has(type, "listOf")) return (value as unknown[]).map((item) => check(item, type.listOf, key));
  if (!has(type, "mapOf")) return type === "path" && Array.isArray(value) ? [...value] : value;
  const entries = Object.entries(value as object);
  return Object.fromEntries(entries.map(([name, item]) => [name, check(item, type.mapOf, key)]));
}

/** Whether the value is of the type's kind, whatever it holds. */
function fits(value: unknown, type: OptionType): boolean {
  if (has(type, "oneOf")) return type.oneOf.includes(value as string);
  if (has(type, "listOf")) return Array.isArray(value);
  if (typeof type === "object") return isRecord(value);
  switch (type) {
    case "count":
      return value === Infinity || (Number.isInteger(value) && value as number >= 0);
    case "text":
    case "mark":
      return typeof value === "string" && (type === "text" || value !== "");
    case "path":
      return typeof value === "string" || Array.isArray(value) ||
        typeof (value as { matches?: unknown } | null)?.matches === "function";
    case "pattern":
      return isRegExp(value);
  }
  return type === "any" || (type === "boolean" ? value === !!value : typeof value === "function");
}

export function alternatives(type: OptionType): OptionType[] {
  return Array.isArray(type) ? type.flatMap(alternatives) : [type];
}

export function has<Key extends "oneOf" | "listOf" | "mapOf" | "fields">(
  type: OptionType,
  key: Key,
): type is Extract<OptionType, Record<Key, unknown>> {
  return typeof type === "object" && key in type;
}

function describeType(expected: OptionType): string {
  return alternatives(expected).map((type) => {
    if (has(type, "oneOf")) return type.oneOf.map(show).join(" or ");
    if (has(type, "listOf")) return `a list, each item ${describeType(type.listOf)}`;
    if (has(type, "mapOf")) return `an object, each value ${describeType(type.mapOf)}`;
    if (has(type, "fields")) return `an object with ${Object.keys(type.fields).join(", ")}`;
    return NOUNS[type as keyof typeof NOUNS];
  }).join(", or ");
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeName(value) === "Object";
}

function name(value: unknown): string {
  if (typeof value === "string") return show(value);
  if (Array.isArray(value)) return "a list";
  return Object(value) === value ? Object.prototype.toString.call(value) : String(value);
}

/** The candidate that is the fewest edits away, if it is near enough to be what was meant. */
export function nearest(given: string, candidates: readonly string[]): string | undefined {
  const word = given.slice(0, 40).toLowerCase().replace(/[-_]/g, "");
  let best: string | undefined;
  let least = Math.max(word.length / 2, 2);
  for (const candidate of candidates) {
    const other = candidate.toLowerCase();
    let row = Array.from({ length: other.length + 1 }, (_, j) => j);
    for (let i = 0; i < word.length; i++) {
      const next = [i + 1];
      for (let j = 0; j < other.length; j++) {
        next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (word[i] === other[j] ? 0 : 1)));
      }
      row = next;
    }
    const isPart = word.length > 3 && (other.includes(word) || word.includes(other));
    const distance = Math.min(row[other.length], isPart ? 1.5 : Infinity);
    if (distance < least || (distance === least && !best)) [best, least] = [candidate, distance];
  }
  return best;
}
