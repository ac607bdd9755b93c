import { isObject } from "../path/own.ts";
import { RowstreamError, show } from "../text/error.ts";
import { DEFAULT_LIMITS } from "../text/limits.ts";
import { describe } from "./value.ts";

const isString = (value: unknown) => typeof value === "string";
const isBoolean = (value: unknown) => typeof value === "boolean";
const MAX_INDENT = 10;

/** Every option of this folder: what it takes, in words and as a test. */
const OPTIONS = {
  create: ["true or false", isBoolean],
  ifVersion: ["a version or null", (value) => value === null || isString(value)],
  indent: [
    `white space, or a number of spaces up to ${MAX_INDENT}`,
    (value) =>
      isString(value)
        ? /^[ \t]*$/.test(value)
        : Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MAX_INDENT,
  ],
  limits: [
    `positive numbers for any of ${Object.keys(DEFAULT_LIMITS).join(", ")}`,
    (value) =>
      isObject(value) &&
      Object.entries(value).every(([name, limit = 1]) =>
        Object.hasOwn(DEFAULT_LIMITS, name) && typeof limit === "number" && limit >= 1
      ),
  ],
  name: ["a string", isString],
  onWarning: ["a function", (value) => typeof value === "function"],
  overwrite: ["true or false", isBoolean],
  placeholders: ['"?" or "$1"', (value) => value === "?" || value === "$1"],
  prefix: ["a string", isString],
  pretty: ["true or false", isBoolean],
  separator: ["a string", isString],
  table: ["a string", isString],
} satisfies Record<string, [takes: string, accepts: (value: unknown) => boolean]>;

/** Refuses options that are not among `known`, or that are of the wrong type. */
export function checkOptions<T extends object>(
  options: T,
  known: readonly (keyof T & keyof typeof OPTIONS)[],
): T {
  if (!isObject(options)) {
    throw new RowstreamError("invalid-option", `Expected options but found ${describe(options)}`);
  }
  for (const [given, value] of Object.entries(options)) {
    const name = known.find((name) => name === given);
    if (name === undefined) {
      const advice = () => `The options here are ${known.join(", ")}`;
      throw new RowstreamError("invalid-option", `Unknown option ${show(given)}`, {}, advice);
    }
    const [takes, accepts] = OPTIONS[name as keyof typeof OPTIONS];
    if (value !== undefined && !accepts(value)) {
      throw new RowstreamError("invalid-option", `The option ${given} takes ${takes}`);
    }
  }
  return options;
}
