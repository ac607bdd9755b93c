import { jsonToCsvCore } from "../convert/json_to_csv.ts";
import { describeOptions, OPERATIONS } from "../convert/option_help.ts";
import type { JsonToCsvOptions } from "../convert/options.ts";
import { settle } from "../convert/settings.ts";
import { type Command, parseArguments } from "./command.ts";
import { surveyKeys } from "./complete_header.ts";
import { CONVERSION_FLAGS, type ConversionFlags, listenerFor, pump } from "./conversion.ts";
import { Input } from "./input.ts";
import { withOutput } from "./output.ts";

const JSON2CSV: Command = {
  name: "json2csv",
  operands: ["[file]"],
  about: "Converts an array of records, NDJSON or one object to CSV.",
  flags: CONVERSION_FLAGS,
  schema: OPERATIONS.json2csv,
  options: describeOptions("json2csv"),
};

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments<ConversionFlags, JsonToCsvOptions>(JSON2CSV, args);
  if (!parsed) return;
  const { operands: [file], flags } = parsed;
  const options = { ...parsed.options, onWarning: listenerFor(flags) };
  const settings = settle(options, OPERATIONS.json2csv);
  const input = new Input(file);
  await withOutput(flags.out, { ...flags, input }, async (output) => {
    const sightings = await surveyKeys(input, options, settings, flags.quiet);
    await pump(input, jsonToCsvCore(options, undefined, sightings), output, flags);
  });
}
