import { csvToJsonCore } from "../../streams/csv_to_json.ts";
import { CsvRows } from "../../streams/csv_rows.ts";
import { resolveOptions } from "../../options/resolve.ts";
import { describeOptions, OPERATIONS } from "../../options/help.ts";
import type { ConvertOptions } from "../../convert/options.ts";
import type { TableToJsonOptions } from "../../options/types.ts";
import { type Command, parseArguments } from "../command.ts";
import {
  checkExtension,
  COLUMNS_FILE,
  CONVERSION_FLAGS,
  type ConversionFlags,
  jsonLayout,
  PRETTY_JSON,
  pump,
  withColumnsFile,
} from "../conversion.ts";
import { Input } from "../io/input.ts";
import { withOutput } from "../io/output.ts";
import { formatOf, isArchive } from "../file_names.ts";
import { load } from "../lazy.ts";
import type { Job } from "../threads/job.ts";
import { listenerFor } from "../warnings.ts";
import { requireRow } from "../wrong_input.ts";

interface Flags extends ConversionFlags {
  columnsFile?: string;
}

const CSV2JSON: Command = {
  name: "csv2json",
  operands: ["[file]"],
  about: "Converts CSV to a JSON array with a record on each line. The input may be gzipped. " +
    "Its encoding, its delimiter and the type of each column are detected.",
  flags: { ...CONVERSION_FLAGS, pretty: PRETTY_JSON, columnsFile: COLUMNS_FILE },
  schema: OPERATIONS.csv2json,
  options: describeOptions("csv2json"),
  examples: [
    "rowstream csv2json zipcodes.csv -o zipcodes.json",
    "rowstream csv2json export.csv --types zip=string --null-text n/a --pretty",
    "rowstream csv2json log.csv.gz --bad-rows skip --output ndjson",
  ],
};

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments<Flags, TableToJsonOptions>(CSV2JSON, args);
  if (!parsed) return;
  const { operands: [file], flags } = parsed;
  const options = await withColumnsFile(parsed.options, flags.columnsFile, OPERATIONS.csv2json);
  if (isArchive(formatOf(flags.out))) {
    const { convertFiles } = await load("commands/convert");
    const literal = { auto: false, ...options, from: "csv" } as ConvertOptions;
    return await convertFiles([file ?? "-"], literal, flags);
  }
  checkExtension(flags, file ?? "-", "JSON", ["csv", "tsv"]);
  const onWarning = listenerFor(flags);
  const all = { ...jsonLayout(flags, options), ...options, onWarning };
  const core = csvToJsonCore(all);
  const plan = resolveOptions(all, OPERATIONS.csv2json);
  const job: Job = { reader: { format: "csv", plan }, writer: { format: "json", plan } };
  const input = new Input(file, options.limits?.spoolSize);
  if (options.badRows === "skip") await requireCsv(input, options);
  await withOutput(
    flags.out,
    { ...flags, input },
    (output) => pump(input, core, output, flags, job),
  );
}

function requireCsv(input: Input, options: TableToJsonOptions): Promise<void> {
  return requireRow("invalid-csv", async (probe, warnings) => {
    const rows = new CsvRows(probe, { ...resolveOptions(options, OPERATIONS.csv2json), warnings });
    for await (const chunk of input.chunks({ again: true })) {
      if (!rows.write(chunk).next().done || rows.isDone()) return;
    }
    rows.end().next();
  });
}
