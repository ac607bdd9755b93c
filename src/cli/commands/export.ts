import { describeOptions, type OptionInfo } from "../../options/help.ts";
import type { Destination } from "../../export/destination.ts";
import { exportSurveyed } from "../../export/export.ts";
import { isLinked } from "../../export/linked_tables.ts";
import type { ConvertOptions } from "../../convert/options.ts";
import { fromFileName } from "../../export/formats.ts";
import type { ExportJsonOptions, ExportResult } from "../../export/options.ts";
import { EXPORT_JSON, type ExportSettings, resolveExport } from "../../export/settings.ts";
import { type Command, parseArguments } from "../command.ts";
import { type Pass, withCompleteHeader } from "../complete_header.ts";
import { COLUMNS_FILE, CONVERSION_FLAGS, withColumnsFile } from "../conversion.ts";
import { exportToS3, S3_FLAGS, S3_URL, type S3Flags } from "./export_s3.ts";
import { Input, SPOOL_SIZE } from "../io/input.ts";
import { asFlag, count, say, usageError } from "../messages.ts";
import { type Output, withOutput } from "../io/output.ts";
import { isFolder } from "../io/output_folder.ts";
import { load } from "../lazy.ts";
import { compressInThreads } from "../threads/threads.ts";
import { flushWarnings, listenerFor, type WarningFlags } from "../warnings.ts";
import { readingJson } from "../wrong_input.ts";

interface Flags extends S3Flags, WarningFlags {
  out?: string;
  columnsFile?: string;
  threads?: number;
}

/** The defaults that `excel` brings. */
const FOR_EXCEL: Record<string, OptionInfo["default"]> = {
  excel: true,
  bom: true,
  eol: "crlf",
  formulas: "strict",
};

const EXPORT: Command = {
  name: "export",
  operands: ["[file]"],
  about: "Exports JSON or NDJSON as files that Excel can open: a ZIP archive of CSV files, an " +
    "XLSX workbook, or one gzipped CSV file. An upload prints a link that expires, and takes its " +
    "credentials from AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and AWS_SESSION_TOKEN.",
  flags: {
    out: {
      ...CONVERSION_FLAGS.out,
      help:
        "A file or s3://bucket/key that ends in .zip, .xlsx or .gz, a folder/ for linked tables, or - for standard output",
    },
    quiet: { ...CONVERSION_FLAGS.quiet, help: "Print no warnings, progress or summary" },
    allWarnings: CONVERSION_FLAGS.allWarnings,
    threads: CONVERSION_FLAGS.threads,
    columnsFile: COLUMNS_FILE,
    ...S3_FLAGS,
  },
  schema: EXPORT_JSON,
  options: describeOptions("export", EXPORT_JSON)
    .map((option) => ({ ...option, default: FOR_EXCEL[option.name] ?? option.default })),
  examples: [
    "rowstream export orders.ndjson -o orders.zip",
    "rowstream export orders.json --unwind items --iso-dates -o orders.xlsx",
    "rowstream export orders.json --tables linked -o orders.xlsx",
    "rowstream export orders.ndjson.gz -o s3://reports/orders.zip --expires-in 3600",
  ],
};

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments<Flags, ExportJsonOptions>(EXPORT, args);
  if (!parsed) return;
  const { operands: [file], flags: { out, quiet, allWarnings, columnsFile, threads: _, ...s3 } } =
    parsed;
  const given = await withColumnsFile(parsed.options, columnsFile, EXPORT_JSON);
  checkOutput(out, given, s3);
  if (!S3_URL.test(out) && isFolder(out)) {
    const { lateColumns: _, format: _format, ...rest } = given;
    const options = { auto: false, excel: true, ...rest, from: "json" } as ConvertOptions;
    const { convertFiles } = await load("commands/convert");
    return await convertFiles([file ?? "-"], options, { out, quiet, allWarnings });
  }
  const limits = { spoolSize: SPOOL_SIZE, ...given.limits };
  const options = { ...given, limits, onWarning: listenerFor({ quiet, allWarnings }) };
  const settings = resolveExport(options, EXPORT_JSON, out === "-" ? "" : out);
  const input = new Input(file, limits.spoolSize);
  await compressInThreads();
  const label = quiet ? undefined : "Exporting";
  const result =
    await (S3_URL.test(out)
      ? readingJson(input, given, undefined, () => exportToS3(out, s3, input, settings, label))
      : readingJson(input, given, out, () => exportToFile(out, input, settings, label)));
  flushWarnings();
  if (!quiet) say(summary(result));
}

async function exportToFile(
  out: string,
  input: Input,
  settings: ExportSettings<ExportJsonOptions>,
  label: string | undefined,
): Promise<ExportResult> {
  let result!: ExportResult;
  const open = (fill: (output: Output) => Promise<void>) =>
    withOutput(out, { gzip: false, input }, fill);
  const pass: Pass = async (output, changed, sightings) => {
    const own = { ...settings, ...changed };
    result = await exportSurveyed(input.chunks({ label }), into(output), own, sightings);
  };
  // Linked tables have a survey of their own.
  if (isLinked(settings.options)) await open((output) => pass(output, settings));
  else await withCompleteHeader(input, settings, open, pass);
  return result;
}

function checkOutput(
  out: string | undefined,
  { format }: ExportJsonOptions,
  s3: S3Flags,
): asserts out is string {
  if (out === undefined) {
    throw usageError("The output is missing. Give -o out.zip, -o out.xlsx or -o s3://bucket/key");
  }
  const isTables = !S3_URL.test(out) && isFolder(out);
  if (isTables && format) throw usageError("A folder gets CSV files. Leave out --format");
  if (out !== "-" && !isTables && (format ?? fromFileName(out).format) === undefined) {
    throw usageError(`${out} does not end in .zip, .xlsx or .gz. Rename it, or give --format`);
  }
  const [idle] = S3_URL.test(out) ? [] : Object.keys(s3);
  if (idle) throw usageError(`${asFlag(idle)} is for uploads. Give -o s3://bucket/key`);
}

/** `withOutput` keeps or discards the file, so there is nothing left to close or abort. */
function into(output: Output): Destination {
  if (output.isTerminal) throw usageError("A terminal cannot show an archive. Give -o and a file");
  const done = () => Promise.resolve();
  return { open: () => ({ write: (bytes) => output.write(bytes), close: done, abort: done }) };
}

function summary({ format, rows, files, bytes, expires }: ExportResult): string {
  const parts = count(files.length, format === "xlsx" ? "sheet" : "CSV file");
  return `Exported ${count(rows, "row")} in ${parts}, ${count(bytes, "byte")}` +
    (expires ? `. The link works until ${expires.toISOString()}` : "");
}
