/** Finds the command and runs it. */
import { existsSync, fstatSync } from "node:fs";
import { show } from "../text/error.ts";
import { nearest } from "../text/option_check.ts";
import { STDERR, STDIN, STDOUT, writeText } from "../node/descriptor.ts";
import { load } from "./lazy.ts";
import { report, usageError } from "./messages.ts";
import { stopThreads } from "./threads/threads.ts";
import { flushWarnings } from "./warnings.ts";

/** A test holds this to deno.json, which the npm package does not carry. */
const VERSION = "0.1.0";

type Module = { run(args: string[]): Promise<number | void> };

const COMMANDS: Record<string, [summary: string, open: () => Promise<Module>]> = {
  convert: ["What runs if no command is named", () => load("commands/convert")],
  inspect: ["Tell what tables and columns a file holds", () => load("commands/inspect")],
  json2csv: ["Convert JSON to CSV, taking it as it stands", () => load("commands/json2csv")],
  csv2json: ["Convert CSV to JSON, taking it as it stands", () => load("commands/csv2json")],
  query: ["Print the values that a path matches in JSON", () => load("commands/query")],
  repl: ["Explore and edit a JSON file at a JavaScript prompt", () => load("repl/command")],
  export: ["Export JSON as ZIP, XLSX or gzip, to a file or S3", () => load("commands/export")],
  serve: ["Run the HTTP service and its playground", () => load("commands/serve")],
  compat: ["Run the command line of json2csv or json-2-csv", () => load("compat/command")],
};

/** Runs a command line, and returns its exit code. */
export async function dispatch(args: string[]): Promise<number> {
  try {
    return await route(args).finally(flushWarnings) ?? 0;
  } catch (error) {
    return report(error);
  } finally {
    await stopThreads();
  }
}

async function route(all: string[]): Promise<number | void> {
  const [name, ...args] = all;
  if (name === undefined) {
    if (hasPipedInput()) return route(["convert"]);
    writeText(STDERR, await overview());
    return 2;
  }
  if (["--version", "-V", "-v"].includes(name) || args[0] === "--version") {
    return writeText(STDOUT, `rowstream ${VERSION}\n`);
  }
  if (["help", "--help", "-h"].includes(name)) {
    return args.length > 0 ? route([args[0], "--help"]) : writeText(STDOUT, await overview());
  }
  if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name][1]()).run(args);
  if (/^-|[./\\]/.test(name) || existsSync(name)) return route(["convert", ...all]);
  const names = Object.keys(COMMANDS);
  const guess = nearest(name, names);
  const advice = guess ? `Did you mean ${guess}?` : "See rowstream --help";
  throw usageError(`Unknown command ${show(name)}, and no file has that name. ${advice}`);
}

function hasPipedInput(): boolean {
  try {
    return !fstatSync(STDIN).isCharacterDevice();
  } catch {
    return false;
  }
}

async function overview(): Promise<string> {
  const { entry } = await import("./help.ts");
  const commands = Object.entries(COMMANDS).map(([name, [summary]]) => entry(name, summary, 13));
  return `Usage: rowstream <file...> [-o OUT] [options]
       rowstream <command> [file] [options]

Converts between JSON, NDJSON, CSV and XLSX, at any size. It recognises the
format, finds the table that was meant, and says what it chose.

Examples:
  rowstream orders.json -o orders.csv
  rowstream book.xlsx -o book.json
  rowstream statement.csv -o clean.csv --out-delimiter ';'
  rowstream orders.json --tables linked -o orders.xlsx
  rowstream inspect orders.json

Common options (rowstream convert --help has all):
  -o, --out OUT          A .csv, .tsv, .json, .ndjson, .xlsx or .zip file, or a
                         folder/. Without it, JSON gives CSV and a table JSON
  --to FORMAT            The format, where no name says it
  --select PATH          Where the records are in JSON, such as data.items
  --sheet NAME           Which sheet of a workbook to read
  --columns LIST         Columns in order: id,customer.name=Name
  --tables linked        A sheet or file for each array of objects
  --out-delimiter MARK   What stands between the cells that are written
  --limit N              Stop after this many rows
  --pretty               Show an aligned table
  -q, --quiet            Print nothing on standard error but an error
  -h, --help             Show this help, or after a command, its options
  -V, --version          Show the version

Commands:
${commands.join("\n")}

No file means standard input. Warnings go to standard error. The exit code is 0
for success, 1 for bad input and 2 for bad usage.
`;
}
