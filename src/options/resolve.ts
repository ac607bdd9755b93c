import { RowstreamError, show } from "../text/error.ts";
import { type Limits, withDefaultLimits } from "../text/limits.ts";
import { checkOptions, type Schema } from "../text/option_check.ts";
import { Warnings } from "../text/warnings.ts";
import type { CommonOptions } from "./types.ts";

/** What every part of one conversion shares. */
export interface Settings {
  readonly limits: Required<Limits>;
  readonly warnings: Warnings;
  /** Bytes of input that decisions wait for. */
  readonly lookahead: number;
}

/** The default look-ahead of a stream, and of a function that has all of its input. */
export const STREAMING = 1024 * 1024;
export const IN_MEMORY = Infinity;

/** Options that change values, each with the one setting that does not. */
const LOSSY: Record<string, unknown> = {
  quoteEmpty: false,
  nullText: "",
  decimal: ".",
  trim: false,
  unwind: false,
  arrays: "json",
  formatters: undefined,
  emptyRecords: "keep",
  types: "auto",
  empty: undefined,
};

/** Checks a caller's options, one by one and against each other. */
export function settle(
  options: CommonOptions & { lookahead?: number },
  schema: Schema,
  lookahead: number = STREAMING,
): Settings {
  checkOptions(options, schema);
  const given = options as Record<string, unknown>;
  if ((given.delimiter ?? given.quote ?? given.eol ?? given.escape) !== undefined) {
    checkMarks(given as Record<string, string | undefined>, schema);
  }
  const lossy = given.exact === true &&
    Object.keys(LOSSY).find((name) => given[name] !== undefined && given[name] !== LOSSY[name]);
  if (lossy) throw conflict("An exact round trip cannot change values", "exact", lossy);
  if (given.indent && given.output === "ndjson") {
    throw conflict("NDJSON has each value on one line", "indent", "output");
  }
  return {
    limits: withDefaultLimits(options.limits),
    warnings: new Warnings(options.onWarning),
    lookahead: options.lookahead ?? lookahead,
  };
}

/** No mark of a dialect may be taken for another. */
function checkMarks(given: Record<string, string | undefined>, schema: Schema): void {
  const { delimiter = "bom" in schema ? "," : "", quote = '"', eol = "\n", escape } = given;
  const marks = Object.entries({ delimiter, quote, eol }).filter(([, mark]) => mark !== "");
  for (const [name, mark] of marks) {
    const other = marks.find(([other, text]) => other !== name && text.includes(mark));
    if (other) throw conflict(`${show(mark)} cannot mean two things`, name, other[0]);
    if (!mark.isWellFormed() || (name === "eol" ? /\0/ : /[\0\r\n]/).test(mark)) {
      throw conflict(`${show(mark)} holds a character that no mark can`, name);
    }
  }
  if (escape === undefined || escape === quote) return;
  if (!/^[!-/:-@[-`{-~]$/.test(escape) || marks.some(([, mark]) => mark.includes(escape))) {
    throw conflict(`${show(escape)} is not one ASCII sign that has no other use`, "escape");
  }
}

function conflict(found: string, ...names: string[]): RowstreamError {
  return new RowstreamError(
    "invalid-option",
    found,
    {},
    (option) => `Change ${names.map((name) => option(name)).join(" or ")}`,
  );
}
