/** The options of a job, which come as query parameters. */
import { optionsFromText } from "../../options/from_text.ts";
import type { ExportJsonOptions } from "../../export/options.ts";
import {
  EXPORT_JSON,
  type ExportSettings,
  resolveExport,
  unusable,
} from "../../export/settings.ts";
import { MIB, policyOf } from "../options.ts";

export type JobSettings = ExportSettings<ExportJsonOptions>;

const LIMITS = policyOf({ limits: { recordSize: 8 * MIB } }).limits;

const ACROSS_RECORDS = "A job reads each stretch of its input apart from the others";
const ALL_COLUMNS = "A job finds all columns before it writes a row";
/** The options that a job cannot honour, and why. */
const REFUSED: Partial<Record<keyof ExportJsonOptions, string>> = {
  select: ACROSS_RECORDS,
  context: ACROSS_RECORDS,
  keyColumn: ACROSS_RECORDS,
  sameKeys: ACROSS_RECORDS,
  lookahead: ALL_COLUMNS,
  lateColumns: ALL_COLUMNS,
  encoding: "A job reads UTF-8 only",
};

/** `changes` take the place of what the query says. */
export function jobSettings(query: string, changes: ExportJsonOptions = {}): JobSettings {
  const given: ExportJsonOptions = optionsFromText(EXPORT_JSON, new URLSearchParams(query), false);
  for (const [name, reason] of Object.entries(REFUSED)) {
    if (name in given) throw unusable(reason, (option) => `Leave out ${option(name)}`);
  }
  const limits = { ...LIMITS, ...given.limits };
  return resolveExport({ ...given, limits, encoding: "utf-8", ...changes }, EXPORT_JSON);
}
