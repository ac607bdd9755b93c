/** Finds the command and runs it. */
import { show } from "../text/error.ts";
import { nearest } from "../text/option_check.ts";
import { STDERR, STDOUT, writeText } from "../node/descriptor.ts";
import { load } from "./lazy.ts";
import { report, usageError } from "./messages.ts";

/** A test holds this to deno.json, which the npm package does not carry. */
const VERSION = "0.1.0";

type Module = { run(args: string[]): Promise<number | void> };

const COMMANDS: Record<string, [summary: string, open: () => Promise<Module>]> = {
  json2csv: ["Convert JSON or NDJSON to CSV", () => load("commands/json2csv")],
  csv2json: ["Convert CSV to JSON or NDJSON", () => load("commands/csv2json")],
  query: ["Print the values that a path matches in JSON", () => load("commands/query")],
  repl: ["Explore and edit a JSON file at a JavaScript prompt", () => load("repl/command")],
  export: ["Export JSON as ZIP, XLSX or gzip, to a file or S3", () => load("commands/export")],
  serve: ["Run the HTTP service and its playground", () => load("commands/serve")],
  compat: ["Run the command line of json2csv or json-2-csv", () => load("compat/command")],
};

/** Runs a command line, and returns its exit code. */
export async function dispatch(args: string[]): Promise<number> {
  try {
    return await route(args) ?? 0;
  } catch (error) {
    return report(error);
  }
}

async function route([name, ...args]: string[]): Promise<number | void> {
  if (name === undefined) {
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
  const names = Object.keys(COMMANDS);
  const guess = nearest(name, names);
  const advice = guess ? `Did you mean ${guess}?` : `Start with one of ${names.join(", ")}`;
  throw usageError(`Unknown command ${show(name)}. ${advice}`);
}

async function overview(): Promise<string> {
  const { entry } = await import("./help.ts");
  const commands = Object.entries(COMMANDS).map(([name, [summary]]) => entry(name, summary, 13));
  return `Usage: rowstream <command> [file] [options]

Converts JSON to CSV and back, and evaluates paths over JSON, at any size.

Commands:
${commands.join("\n")}

Options:
  -h, --help     Show this help, or after a command, its options
  -V, --version  Show the version

No file means standard input. Warnings go to standard error. The exit code is 0
for success, 1 for bad input and 2 for bad usage.
`;
}
