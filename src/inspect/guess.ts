import type { RecordOptions } from "../json/select/records.ts";
import type { Plan } from "../shape/plan.ts";
import {
  chooseTable,
  type JsonGuesses,
  type JsonTable,
  tablesOf,
  warnOfLeftOut,
} from "./findings.ts";
import { Profiler } from "./profiler.ts";

/** What `auto` makes of a document. */
export interface JsonFindings<Options> {
  readonly tables: readonly JsonTable[];
  readonly chosen: JsonTable;
  /** The guesses that the caller's options do not overrule. */
  readonly guesses: JsonGuesses;
  /** The plan with those guesses, and without `auto`. */
  readonly plan: Plan<Options>;
}

/** A profiler that reads as `auto` does. */
export function profilerFor({ options, limits }: Plan<RecordOptions>, most?: number): Profiler {
  return new Profiler({ lenient: true, ...options }, limits, most);
}

/** Ends a profile, chooses a table, and warns of what that leaves out. */
export function guess<Options extends RecordOptions>(
  profiler: Profiler,
  plan: Plan<Options>,
  warns = true,
): JsonFindings<Options> {
  const { options } = plan;
  const root = profiler.end();
  const tables = tablesOf(root, options);
  const chosen = chooseTable(tables, root, options);
  if (warns) warnOfLeftOut(chosen, chosen === tables[0] && tables.length > 1, plan.warnings);
  // A given `select` is kept, but one that names a map is led on to the records in it.
  const guesses = Object.fromEntries(
    Object.entries(chosen.options).filter(([name]) => name === "select" || !(name in options)),
  );
  const pinned = { lenient: true, ...options, ...guesses, auto: false, table: undefined };
  return { tables, chosen, guesses, plan: { ...plan, options: pinned } };
}
