/** The options of `convert` as data. */
import { ARCHIVE, LINKS } from "../export/settings.ts";
import { CSV_FORMAT, CSV_TO_JSON, JSON_TO_CSV } from "../options/schemas.ts";
import type { Schema, SchemaOf } from "../text/option_check.ts";
import { INPUTS } from "./inputs/mod.ts";
import type { ConvertOptions, InspectOptions } from "./options.ts";
import { OUTPUTS } from "./outputs/mod.ts";

const { lateColumns: _, tables: _t, link: _l, parentColumns: _p, ...FOR_INPUTS } = Object.assign(
  {},
  ...Object.values(INPUTS).map(({ schema }) => schema),
  CSV_TO_JSON,
  JSON_TO_CSV,
);
const { format: _format, ...PACKING } = ARCHIVE;

/** What no reader or writer is given, because the conversion itself uses it. */
export const GENERAL = {
  from: { oneOf: [...Object.keys(INPUTS), "records"] },
  to: { oneOf: Object.keys(OUTPUTS) },
  filename: "mark",
  fileColumn: "mark",
  write: { fields: CSV_FORMAT },
  spill: ["function", "boolean"],
  signal: "any",
  onProgress: "function",
} as const satisfies Schema;

export const INSPECT: SchemaOf<InspectOptions> = {
  from: GENERAL.from,
  ...FOR_INPUTS,
  quote: CSV_TO_JSON.quote,
  badRows: CSV_TO_JSON.badRows,
  nullText: CSV_TO_JSON.nullText,
  spill: GENERAL.spill,
  signal: GENERAL.signal,
  onProgress: GENERAL.onProgress,
};

export const CONVERT: SchemaOf<ConvertOptions> = { ...GENERAL, ...INSPECT, ...PACKING, ...LINKS };
