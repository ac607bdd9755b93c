/** The options of a job, which come as query parameters. */
import { optionsFromText } from "../../options/from_text.ts";
import type { ExportJsonOptions } from "../../export/options.ts";
import {
  EXPORT_JSON,
  type ExportSettings,
  resolveExport,
  unusable,
} from "../../export/settings.ts";
import { wordingWithin } from "../advice.ts";
import { withSafeRecords } from "../footprint.ts";
import { MIB, policyOf } from "../options.ts";
import type { Wording } from "../problem.ts";
import type { Job } from "./job.ts";

export type JobSettings = ExportSettings<ExportJsonOptions>;
type Name = keyof ExportJsonOptions;

const POLICY = policyOf({ limits: { recordSize: 8 * MIB } });

const ACROSS_RECORDS = "A job reads each stretch of its input apart from the others";
const ONE_TABLE = "A job writes one table, and /convert writes linked tables";
/** The options that a job cannot honour, and why. */
const REFUSED: Partial<Record<Name, string>> = {
  sameKeys: ACROSS_RECORDS,
  limit: ACROSS_RECORDS,
  lateColumns: "A job finds all columns before it writes a row",
  tables: ONE_TABLE,
  link: ONE_TABLE,
  parentColumns: ONE_TABLE,
};

/** The options that only a pass from the start of the input can apply. */
export const FROM_THE_START = [
  "select",
  "context",
  "keyColumn",
  "fieldNames",
  "transpose",
  "where",
  "lenient",
] as const satisfies Name[];

/** Advises no option that a job refuses. */
export const jobWording: Wording = wordingWithin({
  takes: (option) => option.split(".")[0] in EXPORT_JSON && !(option in REFUSED),
});

/** `changes` take the place of what the query says, and of what the job has settled. */
export function jobSettings(
  { query, settled }: Pick<Job, "query" | "settled">,
  changes: ExportJsonOptions = {},
): JobSettings {
  const given: ExportJsonOptions = optionsFromText(EXPORT_JSON, new URLSearchParams(query), false);
  if (given.tables === "flat") delete given.tables;
  for (const [name, reason] of Object.entries(REFUSED)) {
    if (name in given) throw unusable(reason, () => `Leave out ${name}`);
  }
  const options = { ...given, ...settled, ...changes };
  if (settled?.auto === false) delete options.table;
  const safe = withSafeRecords({ ...options, limits: POLICY.limits }, POLICY.memory).limits;
  const limits = { ...safe, ...given.limits, ...settled?.limits };
  return resolveExport({ ...options, limits }, EXPORT_JSON);
}

/** The settings for the records as segments hold them: in UTF-8, and at the top of the text. */
export function recordSettings(job: Job, changes: ExportJsonOptions = {}): JobSettings {
  const applied = Object.fromEntries(FROM_THE_START.map((name) => [name, undefined]));
  return jobSettings(job, { ...applied, lookahead: undefined, encoding: "utf-8", ...changes });
}
