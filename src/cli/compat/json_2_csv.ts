/** The two commands of `@mrodrig/json-2-csv-cli`. */
import * as converter from "../../compat/json_2_csv/mod.ts";
import { INDEXES_IN_ORDER } from "../../compat/json_2_csv/survey.ts";
import { encode } from "../../text/bytes.ts";
import { usageError } from "../messages.ts";
import { withOutput } from "../io/output.ts";
import { readJson, readText } from "./files.ts";
import { type Flags, type FlagTable, readFlags, textOf } from "./flags.ts";

const SHARED = {
  output: ["-o, --output [file]", "Write to this file, and not to standard output"],
  keys: ["-k, --keys [keys]", "Columns to keep, separated by commas"],
  field: ["-f, --field <delimiter>", "What stands between cells"],
  wrap: ["-w, --wrap <delimiter>", "What stands around a quoted cell"],
  eol: ["-e, --eol <delimiter>", "What ends a line"],
  excelBOM: ["-b, --excel-bom", "The CSV starts with a byte order mark"],
  preventCsvInjection: ["-p, --prevent-csv-injection", "Remove the signs that start a formula"],
  trimFieldValues: ["-F, --trim-fields", "Drop spaces around values"],
  trimHeaderFields: ["-H, --trim-header", "Drop spaces around names"],
} satisfies FlagTable;

const SWITCHES = {
  arrayIndexesAsKeys: ["-a, --array-indexes-as-keys", "Give each element of an array a column"],
  checkSchemaDifferences: ["-S, --check-schema", "Refuse documents whose keys differ"],
  expandNestedObjects: ["-n, --expand-nested-objects", "Give nested objects their own columns"],
  expandArrayObjects: ["-A, --expand-array-objects", "Give objects in arrays their own columns"],
  escapeHeaderNestedDots: ["-d, --escape-header-nested-dots", "Write a dot inside a key as \\."],
  sortHeader: ["-s, --sort-header", "Sort the columns by name"],
  unwindArrays: ["-U, --unwind-arrays", "Give a row for each element of every array"],
  useDateIso8601Format: ["-I, --iso-date-format", "Write dates in ISO 8601 form"],
  useLocaleFormat: ["-L, --locale-format", "Write numbers as the locale does"],
  wrapBooleans: ["-B, --wrap-booleans", "Quote true and false"],
} satisfies FlagTable;

const JSON2CSV = {
  ...SHARED,
  ...SWITCHES,
  emptyFieldValue: ["-E, --empty-field-value <value>", "What to write for an empty value"],
  excludeKeys: ["-x, --exclude-keys [keys]", "Columns to leave out, separated by commas"],
  withoutHeader: ["-W, --without-header", "Write no header"],
} satisfies FlagTable;

const CSV2JSON = {
  ...SHARED,
  headerFields: ["-t, -h, --header-fields <names>", "Names for the columns of a file without any"],
  csv: ["-c, --csv <file>", "The file to convert"],
} satisfies FlagTable;

export async function json2csv(args: string[]): Promise<void> {
  const parsed = await readFlags("json-2-csv json2csv <jsonFile> [options]", JSON2CSV, args);
  if (!parsed) return;
  const { flags, operands } = parsed;
  const documents = await readJson(required(operands[0]));
  const switches = Object.keys(SWITCHES).map((name) => [name, name in flags]);
  const csv = converter.json2csv(documents as object, {
    ...sharedOptions(flags),
    ...Object.fromEntries(switches) as converter.Json2CsvOptions,
    ...{ [INDEXES_IN_ORDER]: true },
    emptyFieldValue: flags.emptyFieldValue,
    excludeKeys: listOf(flags.excludeKeys),
    prependHeader: !flags.withoutHeader,
  });
  await write(textOf(flags.output), csv);
}

export async function csv2json(args: string[]): Promise<void> {
  const parsed = await readFlags("json-2-csv csv2json <csvFile> [options]", CSV2JSON, args);
  if (!parsed) return;
  const { flags, operands } = parsed;
  const csv = await readText(required(operands[0] ?? textOf(flags.csv)));
  const documents = converter.csv2json(csv, {
    ...sharedOptions(flags),
    headerFields: listOf(flags.headerFields),
  });
  const path = textOf(flags.output);
  await write(path, JSON.stringify(documents, null, path ? 4 : 2));
}

function sharedOptions(flags: Flags<typeof SHARED>) {
  return {
    delimiter: { field: textOf(flags.field), wrap: textOf(flags.wrap), eol: textOf(flags.eol) },
    keys: listOf(flags.keys),
    excelBOM: "excelBOM" in flags,
    preventCsvInjection: "preventCsvInjection" in flags,
    trimFieldValues: "trimFieldValues" in flags,
    trimHeaderFields: "trimHeaderFields" in flags,
  };
}

function listOf(flag: unknown): string[] | undefined {
  return textOf(flag)?.split(",");
}

function required(path: string | undefined): string {
  if (path === undefined) throw usageError("Name the file to convert, or - for standard input");
  return path;
}

function write(path: string | undefined, text: string): Promise<void> {
  const bytes = encode(path ? text : `${text}\n`);
  return withOutput(path || undefined, { gzip: false }, (output) => output.write(bytes));
}
