/** `rowstream compat`: the command lines of other packages, flag for flag. */
import { show } from "../../text/error.ts";
import { STDOUT, writeText } from "../../node/descriptor.ts";
import { usageError } from "../messages.ts";

const HELP = `Usage: rowstream compat json2csv [options]
       rowstream compat json-2-csv json2csv <jsonFile> [options]
       rowstream compat json-2-csv csv2json <csvFile> [options]

Takes the flags, and gives the output, of the commands of json2csv 4,
@json2csv/cli 7 and @mrodrig/json-2-csv-cli. Each has its own --help.
`;

export async function run(args: string[]): Promise<number | void> {
  const [name, command] = args;
  if (name === "json2csv") return (await import("./json2csv.ts")).run(args.slice(1));
  if (name === "json-2-csv" && (command === "json2csv" || command === "csv2json")) {
    return (await import("./json_2_csv.ts"))[command](args.slice(2));
  }
  if (args.includes("--help") || args.includes("-h")) return writeText(STDOUT, HELP);
  const given = args.slice(0, name === "json-2-csv" ? 2 : 1).join(" ");
  throw usageError(
    (given ? `Unknown command ${show(given)}. ` : "") +
      "After compat comes json2csv, json-2-csv json2csv or json-2-csv csv2json",
  );
}
