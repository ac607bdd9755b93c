import { describeOptions, OPERATIONS } from "../../options/help.ts";
import type { JsonToCsvOptions } from "../../options/types.ts";
import { jsonRows } from "../../streams/rows.ts";
import { resolveOptions } from "../../options/resolve.ts";
import { CsvWriter } from "../../csv/write/writer.ts";
import { connect, type RowWriter } from "../../rows/sink.ts";
import type { Warnings } from "../../text/warnings.ts";
import { Appender } from "../io/append.ts";
import { type Command, parseArguments } from "../command.ts";
import { withCompleteHeader } from "../complete_header.ts";
import {
  checkExtension,
  COLUMNS_FILE,
  CONVERSION_FLAGS,
  type ConversionFlags,
  pump,
  withColumnsFile,
} from "../conversion.ts";
import type { ExistingCsv } from "../io/existing_csv.ts";
import { Input } from "../io/input.ts";
import { load } from "../lazy.ts";
import { usageError } from "../messages.ts";
import { withOutput } from "../io/output.ts";
import { formatOf, isArchive } from "../file_names.ts";
import type { Job } from "../threads/job.ts";
import { listenerFor } from "../warnings.ts";
import { readingJson } from "../wrong_input.ts";

interface Flags extends ConversionFlags {
  append?: boolean;
  columnsFile?: string;
}

const JSON2CSV: Command = {
  name: "json2csv",
  operands: ["[file]"],
  about: "Converts an array of records, NDJSON or one object to CSV. The input may be gzipped. " +
    "The header has every key, however late it appears, so a pipe is read to its end before the " +
    "first row is written, unless --columns or --late-columns is given.",
  flags: {
    ...CONVERSION_FLAGS,
    append: { type: "boolean", help: "Add rows to the file of -o, under the header that it has" },
    pretty: { type: "boolean", help: "Print an aligned table in place of CSV" },
    columnsFile: COLUMNS_FILE,
  },
  schema: OPERATIONS.json2csv,
  options: describeOptions("json2csv"),
  examples: [
    "rowstream json2csv earthquakes.json --select features -o earthquakes.csv",
    "rowstream json2csv orders.json --columns id,customer.name=Name --pretty",
    "rowstream json2csv orders.ndjson.gz --unwind items --excel -o orders.csv",
  ],
};

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments<Flags, JsonToCsvOptions>(JSON2CSV, args);
  if (!parsed) return;
  const { operands: [file], flags } = parsed;
  const given = await withColumnsFile(parsed.options, flags.columnsFile, OPERATIONS.json2csv);
  if (isArchive(formatOf(flags.out))) {
    if (flags.append) throw usageError(`--append adds to CSV, which ${flags.out} is not`);
    const { lateColumns: _, ...options } = given;
    const { convertFiles } = await load("commands/convert");
    return await convertFiles([file ?? "-"], { auto: false, ...options, from: "json" }, flags);
  }
  checkExtension(flags, file ?? "-", "CSV", ["json", "ndjson"]);
  const options = { ...given, onWarning: listenerFor(flags) };
  if (formatOf(flags.out) === "tsv") options.delimiter ??= "\t";
  const plan = resolveOptions(options, OPERATIONS.json2csv);
  const existing = flags.append ? await appendingTo(flags, options) : undefined;
  const makeSink = await chooseSink(flags, options, existing);
  const input = new Input(file, options.limits?.spoolSize);
  await readingJson(input, options, flags.out, () =>
    withCompleteHeader(
      input,
      plan,
      (fill) =>
        withOutput(flags.out, { ...flags, gzip: existing?.isGzip ?? flags.gzip, input }, fill),
      (output, plan, sightings) => {
        const core = connect((sink) => jsonRows(sink, plan, sightings), makeSink(plan.warnings));
        const job: Job = {
          reader: { format: "json", plan, sightings },
          writer: { format: "csv", plan },
        };
        return pump(input, core, output, flags, existing || flags.pretty ? undefined : job);
      },
    ));
}

/** What `--append` adds to, if there is anything yet. */
async function appendingTo({ out = "-", pretty }: Flags, options: JsonToCsvOptions) {
  if (pretty) throw usageError("--append writes CSV, so it cannot go with --pretty");
  if (out === "-") throw usageError("--append checks the header of a file. Name that with -o");
  return await (await load("io/existing_csv")).inspectCsv(out, options);
}

async function chooseSink(
  { pretty }: Flags,
  options: JsonToCsvOptions,
  existing: ExistingCsv | undefined,
): Promise<(warnings: Warnings) => RowWriter> {
  if (existing) return (warnings) => new Appender(existing, options, warnings);
  if (!pretty) return (warnings) => new CsvWriter(options, warnings);
  const { PrettyTable } = await load("io/pretty");
  return () => new PrettyTable(options);
}
