/** The options of exports as data, and their check. */
import { JSON_TO_CSV, STRINGIFY_CSV } from "../options/schemas.ts";
import { resolveOptions } from "../options/resolve.ts";
import { asksForLinks, type LinkOptions } from "../shape/linked/options.ts";
import type { Plan } from "../shape/plan.ts";
import { writeSettings } from "../csv/write/options.ts";
import { type Advice, RowstreamError, show } from "../text/error.ts";
import type { Schema, SchemaOf } from "../text/option_check.ts";
import { FORMATS, fromFileName, MAX_NAME, UNFIT_IN_NAME } from "./formats.ts";
import type * as Options from "./options.ts";
import { Parts } from "./parts.ts";
import { EXCEL_LIMITS } from "../xlsx/cell_names.ts";

export const DEFAULTS = {
  format: "zip",
  rowsPerFile: 1_000_000,
  name: "export",
  level: 2,
} as const;

export const ARCHIVE: SchemaOf<Options.ArchiveOptions> = {
  format: { oneOf: ["zip", "gzip", "xlsx"] },
  rowsPerFile: "count",
  name: "mark",
  level: "count",
  isoDates: "boolean",
};

export const LINKS: SchemaOf<LinkOptions> = {
  tables: { oneOf: ["flat", "linked"] },
  link: { listOf: "path" },
  parentColumns: { listOf: "text" },
};

const HOOKS = {
  signal: "any",
  onProgress: "function",
  onComplete: "function",
  spill: ["function", "boolean"],
} as const;

/** Parts are joined from blocks of whole lines, so every line has its end. */
function withoutFinalEol<T extends Schema>({ finalEol: _, ...rest }: T): Omit<T, "finalEol"> {
  return rest;
}

export const EXPORT_RECORDS: SchemaOf<Options.ExportRecordsOptions> = {
  ...ARCHIVE,
  ...LINKS,
  ...withoutFinalEol(STRINGIFY_CSV),
  ...HOOKS,
  batch: "boolean",
};

export const EXPORT_JSON: SchemaOf<Options.ExportJsonOptions> = {
  ...ARCHIVE,
  ...LINKS,
  ...withoutFinalEol(JSON_TO_CSV),
  ...HOOKS,
};

/** An export whose options are checked and filled in. */
export interface ExportSettings<Given = Options.ExportOptions> extends Plan<Given> {
  readonly format: Options.ExportFormat;
  readonly rowsPerFile: number;
  readonly name: string;
  readonly level: number;
}

/** `fileName` is the path or key of the output, which gives the defaults of format and name. */
export function resolveExport<Given extends Options.ExportOptions>(
  options: Given,
  schema: Schema,
  fileName = "",
  lookahead?: number,
): ExportSettings<Given> {
  const settings = resolveOptions(options, schema, lookahead);
  const implied = fromFileName(fileName);
  const {
    format = implied.format ?? DEFAULTS.format,
    rowsPerFile = format === "gzip" || (format === "zip" && asksForLinks(options))
      ? Infinity
      : DEFAULTS.rowsPerFile,
    name = implied.name ?? DEFAULTS.name,
    level = DEFAULTS.level,
    signal,
  } = options;

  checkRange("level", level, 0, 9);
  checkRange("rowsPerFile", rowsPerFile, 1, format === "xlsx" ? EXCEL_LIMITS.rows - 1 : Infinity);
  if (name.search(UNFIT_IN_NAME) >= 0 || name.length > MAX_NAME || !name.isWellFormed()) {
    throw unusable(`${show(name)} cannot be the name of a file`, (as) => `Change ${as("name")}`);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw unusable(
      "An option has an unusable value",
      (as) => `${as("signal")} takes an AbortSignal`,
    );
  }
  const idle = idleOptions(format).find((key) => options[key as keyof Given] !== undefined);
  if (idle !== undefined) {
    throw unusable(
      `An option has no meaning in the format ${show(format)}`,
      (as) => `Leave out ${as(idle)}, or change ${as("format")}`,
    );
  }
  return { ...settings, format, rowsPerFile, name, level };
}

/**
 * The sink for the rows of an export. `rowsBefore` is for a job, in which earlier rows are written
 * elsewhere. A job learns the size of a part before it writes the header, so none ends early.
 */
export function partsOf(settings: ExportSettings, rowsBefore?: number): Parts {
  const { options, warnings, rowsPerFile, level } = settings;
  const format = FORMATS[settings.format];
  const size = rowsBefore === undefined ? format.maxPartSize : Infinity;
  const writer = format.writer(options, warnings);
  return new Parts(writer, { rows: rowsPerFile, size }, level, rowsBefore);
}

/** Options that a format would pass over, which the caller should hear of. */
function idleOptions(format: Options.ExportFormat): string[] {
  if (format === "xlsx") return Object.keys(writeSettings({}));
  return format === "gzip"
    ? ["isoDates", "rowsPerFile", "tables", "link", "parentColumns"]
    : ["isoDates"];
}

export function checkRange(name: string, value: number, least: number, most: number): void {
  if (value >= least && value <= most) return;
  throw unusable(
    `An option has the unusable value ${value}`,
    (as) => `${as(name)} takes a number from ${least}${most < Infinity ? ` to ${most}` : ""}`,
  );
}

export function unusable(found: string, advice: Advice): RowstreamError {
  return new RowstreamError("invalid-option", found, {}, advice);
}
