import { csvToJsonCore } from "../../streams/csv_to_json.ts";
import { describeOptions, OPERATIONS } from "../../options/help.ts";
import type { CsvToJsonOptions } from "../../options/types.ts";
import { type Command, parseArguments } from "../command.ts";
import {
  COLUMNS_FILE,
  CONVERSION_FLAGS,
  type ConversionFlags,
  jsonLayout,
  listenerFor,
  PRETTY_JSON,
  pump,
  withColumnsFile,
} from "../conversion.ts";
import { Input } from "../io/input.ts";
import { withOutput } from "../io/output.ts";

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
  const parsed = await parseArguments<Flags, CsvToJsonOptions>(CSV2JSON, args);
  if (!parsed) return;
  const { operands: [file], flags } = parsed;
  const options = await withColumnsFile(parsed.options, flags.columnsFile, OPERATIONS.csv2json);
  const onWarning = listenerFor(flags);
  const core = csvToJsonCore({ ...jsonLayout(flags, options), ...options, onWarning });
  const input = new Input(file);
  await withOutput(flags.out, { ...flags, input }, (output) => pump(input, core, output, flags));
}
