/** The flags of `rowstream convert`, and what they and the name of the output make of its options. */
import type { ConvertOptions, OutputFormatName } from "../../convert/options.ts";
import { CSV_FORMAT } from "../../options/schemas.ts";
import { asksForLinks } from "../../shape/linked/options.ts";
import type { Spelling } from "../../text/error.ts";
import type { Flag } from "../command.ts";
import { COLUMNS_FILE, CONVERSION_FLAGS, type ConversionFlags } from "../conversion.ts";
import { extensionOf, formatOf, isArchive, UNWRITTEN } from "../file_names.ts";
import { isFolder } from "../io/output_folder.ts";
import { asFlag, asWord, usageError } from "../messages.ts";

/** The options that describe a CSV input if there is one, and so need other names for the output. */
const WRITTEN = {
  outDelimiter: ["delimiter", "What stands between the cells that are written: ';', tab"],
  outDecimal: ["decimal", "Decimal mark of the numbers that are written"],
  outQuote: ["quote", "What stands around a quoted cell that is written"],
  outEscape: ["escape", "What is written before a quote, if quotes are not doubled"],
  outEol: ["eol", "What ends a line that is written: lf, crlf, or any text"],
  outNullText: ["nullText", "What is written for null and missing values"],
} as const;

export interface ConvertFlags
  extends ConversionFlags, Partial<Record<keyof typeof WRITTEN, string>> {
  columnsFile?: string;
}

export const CONVERT_FLAGS: Record<string, Flag> = {
  ...CONVERSION_FLAGS,
  out: {
    ...CONVERSION_FLAGS.out,
    value: "OUT",
    help: "A .csv, .tsv, .json, .ndjson, .xlsx or .zip file, or a folder/ for linked tables. " +
      "It changes only if all goes well",
  },
  quiet: { ...CONVERSION_FLAGS.quiet, help: "Print nothing on standard error but an error" },
  pretty: { type: "boolean", help: "Show an aligned table, or indent JSON that was asked for" },
  columnsFile: COLUMNS_FILE,
  ...Object.fromEntries(
    Object.entries(WRITTEN).map(([flag, [option, help]]) => [flag, {
      type: CSV_FORMAT[option],
      help,
      group: option === "delimiter" ? "Common" : "CSV dialect",
    }]),
  ),
};

/** What is written: the bytes of a format, a folder of CSV files, or a table for people to read. */
export type Target = "file" | "folder" | "aligned";

/** The options with the format and the dialect of the output in them. */
export function resolveOutput(
  given: ConvertOptions,
  flags: ConvertFlags,
): { options: ConvertOptions; target: Target } {
  const { out, pretty, gzip } = flags;
  const written = Object.entries(WRITTEN).flatMap(([flag, [option]]) =>
    flag in flags ? [[option, flags[flag as keyof typeof WRITTEN]]] : []
  );
  const options = { ...given, ...written.length > 0 && { write: Object.fromEntries(written) } };
  if (isFolder(out)) {
    const other = Object.entries({ gzip, pretty, rowsPerFile: given.rowsPerFile })
      .find(([, value]) => value)?.[0] ??
      (given.tables === "flat" ? "tables" : (given.to ?? "csv") === "csv" ? undefined : "to");
    if (other) {
      const found = `A folder gets a CSV file for each linked table`;
      throw usageError(`${found}. Leave out ${asFlag(other)}, or give -o and a file`);
    }
    // A folder has the options of a ZIP archive, which holds the same files.
    return { options: { ...options, tables: "linked", to: "zip" }, target: "folder" };
  }
  const named = formatFor(out, given.to);
  const isLinked = asksForLinks(given);
  if (isLinked && named && !isArchive(named)) {
    const ways = ["xlsx", "zip"].map((format) => renamed(out, format)).join(", ");
    throw usageError(`Linked tables are several, and ${named} holds one. Give ${ways} or -o out/`);
  }
  // Whoever describes the CSV that is written wants CSV, even from a table.
  const to = named ?? (written.length > 0 && !isLinked && !given.output ? "csv" : undefined);
  if (written.length > 0 && to && !["csv", "tsv", "zip"].includes(to)) {
    const flag = asFlag(Object.keys(WRITTEN).find((flag) => flag in flags)!);
    throw usageError(`${flag} is for CSV, and the output is ${to}. Leave it out`);
  }
  if (!pretty) return { options: { ...options, to }, target: "file" };
  if (to === "json" || (to === undefined && given.output !== undefined)) {
    return { options: { indent: 2, ...options, to }, target: "file" };
  }
  if (isLinked || formatOf(out) || (to ?? "csv") !== "csv") {
    throw usageError("--pretty shows one table, or indents JSON. Leave it out for this output");
  }
  return { options: { ...options, to: "csv" }, target: "aligned" };
}

/** The format that `--to` or the extension asks for. A workbook has no other name, nor its name another content. */
function formatFor(
  out: string | undefined,
  to: OutputFormatName | undefined,
): OutputFormatName | undefined {
  const [extension, named] = [extensionOf(out), formatOf(out)];
  if (to && named && to !== named && (isArchive(to) || isArchive(named))) {
    throw usageError(`${out} would hold ${to}. Leave out --to, or give ${renamed(out, to)}`);
  }
  if (to || named || extension === undefined) return to ?? named;
  const advice = UNWRITTEN.includes(extension)
    ? `Give ${renamed(out, "xlsx")} or ${renamed(out, "csv")}`
    : "End the name in .csv, .tsv, .json, .ndjson, .xlsx or .zip, or keep it and give --to";
  throw usageError(`Cannot write a .${extension} file. ${advice}`);
}

/** How to ask for a format, given the output that was asked for. */
function renamed(out: string | undefined, format: string): string {
  if (extensionOf(out) === undefined) return `--to ${format}`;
  return `-o ${asWord(out!.replace(/\.\w+?(\.gz)?$/i, `.${format}`))}`;
}

/** Where the library's advice names another format, the command's names another file. */
export function spellingFor({ out }: ConvertFlags): Spelling {
  return (option, ...values) => {
    if (option !== "format" && option !== "to") return asFlag(option, ...values);
    return values.map((format) => renamed(out, `${format}`)).join(" or ") || "--to";
  };
}
