/** What the commands that turn one text into another have in common. */
import type { Core } from "../rows/core.ts";
import type { JsonOutputOptions } from "../json/write/list_writer.ts";
import type { Schema } from "../text/option_check.ts";
import type { OutputFormatName } from "../convert/options.ts";
import { extensionOf, formatOf, UNWRITTEN } from "./file_names.ts";
import type { WarningFlags } from "./warnings.ts";
import type { Flag } from "./command.ts";
import type { Input } from "./io/input.ts";
import { asWord, usageError } from "./messages.ts";
import type { Output } from "./io/output.ts";
import type { Job } from "./threads/job.ts";
import { convertInThreads } from "./threads/threads.ts";

export interface ConversionFlags extends WarningFlags {
  out?: string;
  gzip?: boolean;
  pretty?: boolean;
  threads?: number;
}

export const CONVERSION_FLAGS = {
  out: {
    type: "mark",
    short: "o",
    value: "FILE",
    help: "Write to this file, which changes only if all goes well",
  },
  gzip: { type: "boolean", help: "Compress the output, as a name that ends in .gz does" },
  quiet: { type: "boolean", short: "q", help: "Print no warnings and no progress" },
  allWarnings: { type: "boolean", help: "Print every warning, however often it repeats" },
  threads: {
    type: "count",
    value: "N",
    help: "The most threads for a large file. Default: one for each core, up to 8",
  },
} satisfies Record<string, Flag>;

export const PRETTY_JSON: Flag = { type: "boolean", help: "Indent by two spaces" };

export const COLUMNS_FILE: Flag = {
  type: "mark",
  value: "FILE",
  help: "Read --columns from this file: one on each line, or a JSON array",
};

/** The options, with the columns of `--columns-file` after any that `--columns` gave. */
export async function withColumnsFile<Options extends { columns?: readonly unknown[] }>(
  options: Options,
  path: string | undefined,
  schema: Schema,
): Promise<Options> {
  if (path === undefined) return options;
  const { readColumns } = await import("./io/columns_file.ts");
  return { ...options, columns: [...options.columns ?? [], ...readColumns(path, schema)] };
}

/** Refuses to write `own` under a name that promises one of the `foreign` formats, or one that is never written. */
export function checkExtension(
  { out }: ConversionFlags,
  file: string | undefined,
  own: string,
  foreign: readonly OutputFormatName[],
): void {
  const format = formatOf(out);
  if (!foreign.includes(format!) && !UNWRITTEN.includes(extensionOf(out)!)) return;
  const instead = format && file !== undefined
    ? `, or run: rowstream convert ${asWord(file)} -o ${asWord(out!)}`
    : "";
  throw usageError(`${out} would hold ${own}. Give it another name${instead}`);
}

/** The layout of JSON that `--pretty` and the name of the output ask for, unless options say. */
export function jsonLayout(
  { out, pretty }: ConversionFlags,
  { indent }: Pick<JsonOutputOptions, "indent">,
): JsonOutputOptions {
  if (pretty || indent) return { indent: 2 };
  return formatOf(out) === "ndjson" ? { output: "ndjson" } : {};
}

/** Runs all of the input through a core. Threads can help with one that `job` describes. */
export async function pump(
  input: Input,
  core: Core<Uint8Array, Uint8Array>,
  output: Output,
  { quiet }: ConversionFlags,
  job?: Job,
): Promise<void> {
  // Lines that scroll by are progress enough.
  const label = quiet || output.isTerminal ? undefined : "Converting";
  const pieces = job &&
    await convertInThreads(input.plainFile, core, job, { label, isHeard: !quiet });
  if (pieces) {
    for await (const piece of pieces) await output.write(piece);
    return;
  }
  for await (const chunk of input.chunks({ label })) {
    for (const piece of core.write(chunk)) await output.write(piece);
    if (core.isDone?.()) break;
  }
  for (const piece of core.end()) await output.write(piece);
}
