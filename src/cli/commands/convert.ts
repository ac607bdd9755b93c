import { isatty } from "node:tty";
import type { Conversion } from "../../convert/conversion.ts";
import type { ConvertOptions } from "../../convert/options.ts";
import { CONVERT } from "../../convert/schema.ts";
import { STDOUT } from "../../node/descriptor.ts";
import { describeOptions } from "../../options/help.ts";
import { decode } from "../../text/bytes.ts";
import { show } from "../../text/error.ts";
import { type Command, parseArguments } from "../command.ts";
import { withColumnsFile } from "../conversion.ts";
import { FORMAT_NAMES } from "../convert/choice.ts";
import { CONVERT_FLAGS, type ConvertFlags, resolveOutput, spellingFor } from "../convert/flags.ts";
import { reportOf } from "../convert/report.ts";
import { findSources, openConversion } from "../convert/sources.ts";
import { writeFile, writeFolder } from "../convert/write.ts";
import { asFlag, count, say, spellWith, usageError } from "../messages.ts";
import { flushWarnings } from "../warnings.ts";
import { requireRow } from "../wrong_input.ts";

/** `-o` and the `--out-` flags stand for these. */
const REPLACED = ["filename", "write"];

const COMMAND: Command = {
  name: "convert",
  operands: ["[file...]"],
  about: "Converts JSON, NDJSON, CSV or XLSX to any of those. It recognises the format, finds " +
    "the table that was meant, and writes every column. Several files, or a folder, become one " +
    "table. Without -o, JSON gives CSV and a table gives JSON. The word convert may be left out.",
  flags: CONVERT_FLAGS,
  schema: CONVERT,
  options: describeOptions("convert", CONVERT).filter(({ name }) => !REPLACED.includes(name)),
  examples: [
    "rowstream orders.json -o orders.csv",
    "rowstream book.xlsx --sheet May -o may.json",
    "rowstream statement.csv -o clean.csv --out-delimiter ';'",
    "rowstream orders.json --tables linked -o orders.xlsx",
    "rowstream exports/ --file-column file -o all.csv",
    "rowstream big.json --limit 10 --pretty",
  ],
};

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments<ConvertFlags, ConvertOptions>(COMMAND, args);
  if (!parsed) return;
  const { operands, flags } = parsed;
  const options = await withColumnsFile(parsed.options, flags.columnsFile, CONVERT);
  spellWith(spellingFor(flags));
  await convertFiles(operands, options, flags);
}

/** The work of the command. The others hand it an output that they cannot write themselves. */
export async function convertFiles(
  operands: readonly string[],
  given: ConvertOptions,
  flags: ConvertFlags,
): Promise<void> {
  const { options, target } = resolveOutput(given, flags);
  const { out = "-", quiet } = flags;
  const sources = findSources(operands, flags);
  const inputs = sources.map(({ stats }) => stats);
  // Lines that scroll by are progress enough.
  const conversion = await openConversion(sources, options, flags, out !== "-" || !isatty(STDOUT));
  try {
    checkDelimiter(conversion);
    if (options.badRows === "skip" && options.where === undefined) await requireRows(conversion);
    let written = target === "aligned" ? "a table" : FORMAT_NAMES[conversion.to];
    if (conversion.isLinked) written = `linked tables as ${written}`;
    if (target !== "folder") await writeFile(conversion, flags, sources, target === "aligned");
    else written = count(await writeFolder(conversion, out, inputs), "linked table");
    flushWarnings();
    if (quiet) return;
    reportOf(conversion, sources, given, out === "-" ? written : `${written} to ${out}`)
      .forEach((line) => say(line));
  } finally {
    await conversion.close();
  }
}

function requireRows({ files }: Conversion): Promise<void> {
  return requireRow(
    files[0].format.isTable ? "invalid-csv" : "invalid-json",
    async (probe, warnings) => {
      for (const { reading } of files) {
        for await (const _ of reading.rows(probe, { warnings, isLast: false })) {
          if (probe.isFull) return;
        }
      }
    },
  );
}

/** Refuses `in.csv -o out.csv --delimiter ';'` where the semicolon was meant for the output. */
function checkDelimiter({ files, to, plan: { options } }: Conversion): void {
  const { delimiter, write, auto } = options;
  if (!delimiter || write?.delimiter || auto === false || !["csv", "zip"].includes(to)) return;
  const [{ formatName, head }] = files;
  const start = formatName === "csv" ? decode(head!) : "";
  if (start.includes(delimiter) || !/[,;\t|]/.test(start)) return;
  throw usageError(
    `--delimiter describes a CSV input, and this one has no ${show(delimiter)}. ` +
      `For the output, give ${asFlag("outDelimiter", delimiter)} in its place`,
  );
}
