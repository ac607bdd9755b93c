import { inspectConversion, type Inspection } from "../../convert/inspect.ts";
import type { InspectOptions } from "../../convert/options.ts";
import { INSPECT } from "../../convert/schema.ts";
import { labelError } from "../../convert/files.ts";
import { STDOUT, writeText } from "../../node/descriptor.ts";
import { describeOptions } from "../../options/help.ts";
import { CSV_FORMAT, CSV_INPUT } from "../../options/schemas.ts";
import { show } from "../../text/error.ts";
import { type Command, parseArguments } from "../command.ts";
import { COLUMNS_FILE, CONVERSION_FLAGS, withColumnsFile } from "../conversion.ts";
import { pinsOf } from "../convert/choice.ts";
import { findSources, openConversion, type Source } from "../convert/sources.ts";
import { summaryOf } from "../convert/summary.ts";
import { eraseProgress } from "../io/progress.ts";
import { flushWarnings, type WarningFlags } from "../warnings.ts";

interface Flags extends WarningFlags {
  json?: boolean;
  columnsFile?: string;
}

/** Nothing is written, and the tables that could be linked are listed in any case. */
const isIdle = (name: string) =>
  (name in CSV_FORMAT && !(name in CSV_INPUT)) ||
  ["output", "indent", "tables", "link", "parentColumns"].includes(name);

const COMMAND: Command = {
  name: "inspect",
  operands: ["[file...]"],
  about: "Tells what each file holds: its format, its tables with their rows and columns, and " +
    "the flags that read the first table with nothing guessed.",
  flags: {
    json: {
      type: "boolean",
      help: "Print all findings as JSON: an array if there are several files",
    },
    quiet: CONVERSION_FLAGS.quiet,
    allWarnings: CONVERSION_FLAGS.allWarnings,
    columnsFile: COLUMNS_FILE,
  },
  schema: INSPECT,
  options: describeOptions("convert", INSPECT).filter(({ name }) => !isIdle(name)),
  examples: [
    "rowstream inspect orders.json",
    "rowstream inspect huge.ndjson.gz --limit 1000",
    "rowstream inspect book.xlsx --json",
  ],
};

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments<Flags, InspectOptions>(COMMAND, args);
  if (!parsed) return;
  const { operands, flags } = parsed;
  const options = await withColumnsFile(parsed.options, flags.columnsFile, INSPECT);
  const sources = findSources(operands, flags);
  const isOne = sources.length === 1 && sources[0].path === (operands[0] ?? "-");
  const findings = [];
  for (const [i, source] of sources.entries()) {
    const { path } = source;
    const found = await inspectFile(source, options, flags).catch((error) => {
      throw labelError(error, isOne ? "" : `In ${show(path)}: `);
    });
    eraseProgress();
    const pins = pinsOf(found.format, found.tables[0]).join(" ");
    if (flags.json) findings.push({ file: path, ...found, flags: pins });
    else writeText(STDOUT, (i > 0 ? "\n" : "") + summaryOf(path, found, options, pins));
    flushWarnings();
  }
  if (flags.json) writeText(STDOUT, `${JSON.stringify(isOne ? findings[0] : findings, null, 2)}\n`);
}

async function inspectFile(
  source: Source,
  options: InspectOptions,
  flags: Flags,
): Promise<Inspection> {
  const conversion = await openConversion([source], options, flags);
  try {
    return await inspectConversion(conversion);
  } finally {
    await conversion.close();
  }
}
