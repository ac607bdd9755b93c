import { checkOptions as check, LIMITS, type OptionType } from "../text/option_check.ts";

/** The type of every option in this folder. */
const TYPES = {
  create: "boolean",
  encoding: "text",
  exclusive: "boolean",
  ifVersion: "text",
  indent: ["count", "text"],
  limits: LIMITS,
  name: "text",
  onWarning: "function",
  overwrite: "boolean",
  placeholders: { oneOf: ["?", "$1"] },
  prefix: "text",
  pretty: "boolean",
  separator: "text",
  table: "text",
} satisfies Record<string, OptionType>;

/** Refuses options that are not among `known`, or that are of the wrong type. */
export function checkOptions<T extends object>(
  options: T,
  known: readonly (keyof T & keyof typeof TYPES)[],
): T {
  check(options, Object.fromEntries(known.map((name) => [name, TYPES[name]])));
  return options;
}
