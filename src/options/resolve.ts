import { checkMarks } from "../csv/check_marks.ts";
import type { CsvDialectOptions } from "../csv/read/options.ts";
import type { Plan } from "../shape/plan.ts";
import { withDefaultLimits } from "../text/limits.ts";
import { checkOptions, conflict, type Schema } from "../text/option_check.ts";
import { Warnings } from "../text/warnings.ts";
import type { CommonOptions } from "./types.ts";

/** The default look-ahead of a stream, and of a function that has all of its input. */
export const STREAMING = 1024 * 1024;
export const IN_MEMORY = Infinity;

/** Options that change values, each with the one setting that does not. */
const LOSSY: Record<string, unknown> = {
  quoteEmpty: false,
  nullText: "",
  decimal: ".",
  trim: false,
  trimStart: false,
  unwind: false,
  arrays: "json",
  formatters: undefined,
  emptyRecords: "keep",
  types: "auto",
  empty: undefined,
  auto: false,
};

/** Checks a caller's options, one by one and against each other. `lookahead` is that one's default. */
export function resolveOptions<Options extends CommonOptions>(
  given: Options,
  schema: Schema,
  lookahead: number = STREAMING,
): Plan<Options> {
  const options = checkOptions(given, schema);
  const all = options as Record<string, unknown> & CsvDialectOptions & { lookahead?: number };
  if ((all.delimiter ?? all.quote ?? all.eol ?? all.escape) !== undefined) checkMarks(all);
  const lossy = all.exact === true &&
    Object.keys(LOSSY).find((name) => all[name] !== undefined && all[name] !== LOSSY[name]);
  if (lossy) throw conflict("An exact round trip cannot change values", "exact", lossy);
  if (all.indent && all.output === "ndjson") {
    throw conflict("NDJSON has each value on one line", "indent", "output");
  }
  return Object.freeze({
    options,
    limits: withDefaultLimits(options.limits),
    warnings: new Warnings(options.onWarning),
    lookahead: all.lookahead ?? lookahead,
  });
}
