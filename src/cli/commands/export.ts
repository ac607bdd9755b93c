import { describeOptions, type OptionInfo } from "../../options/help.ts";
import type { Destination } from "../../export/destination.ts";
import { exportSurveyed } from "../../export/export.ts";
import { fromFileName } from "../../export/formats.ts";
import type { ExportJsonOptions, ExportResult } from "../../export/options.ts";
import { EXPORT_JSON, resolveExport } from "../../export/settings.ts";
import { type Command, parseArguments } from "../command.ts";
import { withCompleteHeader } from "../complete_header.ts";
import { COLUMNS_FILE, CONVERSION_FLAGS, listenerFor, withColumnsFile } from "../conversion.ts";
import { exportToS3, S3_FLAGS, S3_URL, type S3Flags } from "./export_s3.ts";
import { Input } from "../io/input.ts";
import { asFlag, say, usageError } from "../messages.ts";
import { type Output, withOutput } from "../io/output.ts";

interface Flags extends S3Flags {
  out?: string;
  quiet?: boolean;
  columnsFile?: string;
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
      help: "A file or s3://bucket/key that ends in .zip, .xlsx or .gz, or - for standard output",
    },
    quiet: { ...CONVERSION_FLAGS.quiet, help: "Print no warnings, progress or summary" },
    columnsFile: COLUMNS_FILE,
    ...S3_FLAGS,
  },
  schema: EXPORT_JSON,
  options: describeOptions("export", EXPORT_JSON)
    .map((option) => ({ ...option, default: FOR_EXCEL[option.name] ?? option.default })),
  examples: [
    "rowstream export orders.ndjson -o orders.zip",
    "rowstream export orders.json --unwind items --iso-dates -o orders.xlsx",
    "rowstream export orders.ndjson.gz -o s3://reports/orders.zip --expires-in 3600",
  ],
};

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments<Flags, ExportJsonOptions>(EXPORT, args);
  if (!parsed) return;
  const { operands: [file], flags: { out, quiet, columnsFile, ...s3 } } = parsed;
  const given = await withColumnsFile(parsed.options, columnsFile, EXPORT_JSON);
  checkOutput(out, given, s3);
  const options = { ...given, onWarning: listenerFor({ quiet }) };
  const settings = resolveExport(options, EXPORT_JSON, out === "-" ? "" : out);
  const input = new Input(file);
  const label = quiet ? undefined : "Exporting";

  let result!: ExportResult;
  if (S3_URL.test(out)) result = await exportToS3(out, s3, input, settings, label);
  else {
    await withCompleteHeader(
      input,
      settings,
      (fill) => withOutput(out, { gzip: false, input }, fill),
      async (output, changed, sightings) => {
        const own = { ...settings, ...changed };
        result = await exportSurveyed(input.chunks({ label }), into(output), own, sightings);
      },
    );
  }
  if (!quiet) say(summary(result));
}

function checkOutput(
  out: string | undefined,
  { format }: ExportJsonOptions,
  s3: S3Flags,
): asserts out is string {
  if (out === undefined) {
    throw usageError("The output is missing. Give -o out.zip, -o out.xlsx or -o s3://bucket/key");
  }
  if (out !== "-" && (format ?? fromFileName(out).format) === undefined) {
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
  const count = (n: number, noun: string) =>
    `${n.toLocaleString("en-US")} ${noun}${n === 1 ? "" : "s"}`;
  const parts = count(files.length, format === "xlsx" ? "sheet" : "CSV file");
  return `Exported ${count(rows, "row")} in ${parts}, ${count(bytes, "byte")}` +
    (expires ? `. The link works until ${expires.toISOString()}` : "");
}
