/** The flags of json2csv 4 and of `@json2csv/cli` 7. None means one thing here and another there. */
import { EOL } from "node:os";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Untyped } from "../../compat/common.ts";
import {
  flatten,
  type ParserOptions,
  string,
  stringExcel,
  unwind,
} from "../../compat/json2csv/mod.ts";
import type { Version } from "../../compat/json2csv/rules.ts";
import { isObject } from "../../path/own.ts";
import { asFlag, say, usageError } from "../messages.ts";
import { readJson } from "./files.ts";
import { type Flags, type FlagTable, textOf } from "./flags.ts";

const V4_ONLY = {
  v4: ["--v4", "Behave as version 4, which each of the next flags also asks for"],
  fieldsConfig: ["--fields-config <file>", "Read the fields from a file that holds an array"],
  v4Unwind: ["-u <paths>", "The same as --unwind"],
  v4UnwindBlank: ["-B", "The same as --unwind-blank"],
  flatten: ["-F, --flatten", "Give nested objects their own columns"],
  v4Separator: ["-S <separator>", "The same as --flatten-separator"],
  doubleQuote: ["--double-quote [text]", "The same as --escaped-quote"],
} satisfies FlagTable;

export const FLAGS = {
  input: ["-i, --input <file>", "Read this file, and not standard input"],
  output: ["-o, --output [file]", "Write to this file, and not to standard output"],
  config: ["-c, --config <file>", "Read options from a file or, if it holds an array, the fields"],
  ndjson: ["-n, --ndjson", "The input has a record on each line"],
  noStreaming: ["-s, --no-streaming", "Read all records first, and give every key a column"],
  fields: ["-f, --fields <fields>", "The columns, separated by commas"],
  defaultValue: ["-v, --default-value <text>", "What to write for a missing value"],
  delimiter: ["-d, --delimiter <text>", "What stands between cells"],
  eol: ["-e, --eol <text>", "What stands between lines"],
  noHeader: ["-H, --no-header", "Write no header"],
  includeEmptyRows: ["-a, --include-empty-rows", "Write rows without any value too"],
  withBom: ["-b, --with-bom", "Start with a byte order mark"],
  pretty: ["-p, --pretty", "Draw a table on standard output"],
  quote: ["-q, --quote <text>", "What stands around a string"],
  escapedQuote: ["-Q, --escaped-quote <text>", "What stands for a quote in a string"],
  excelStrings: ["-E, --excel-strings", "Write strings as formulas, which Excel keeps as text"],
  unwind: ["--unwind [paths]", "Give a row per element of these arrays, or of all"],
  unwindBlank: ["--unwind-blank", "Leave blank what an unwound row would repeat"],
  flattenObjects: ["--flatten-objects", "Give nested objects their own columns"],
  flattenArrays: ["--flatten-arrays", "Give each element of an array a column"],
  flattenSeparator: ["--flatten-separator <separator>", "What joins flattened keys"],
  ...V4_ONLY,
} satisfies FlagTable;

type Given = Flags<typeof FLAGS>;

/** Version 7 lets the defaults of these flags override a config file. */
const NOT_CONFIGURABLE = [
  "delimiter",
  "eol",
  "header",
  "streaming",
  "unwindBlank",
  "flattenObjects",
  "flattenArrays",
  "flattenSeparator",
];

/** The flags with those of a config file, and what they mean. */
export async function interpret(
  typed: Given,
): Promise<{ flags: Given; version: Version; options: ParserOptions }> {
  const file = textOf(typed.fieldsConfig ?? typed.config);
  const config = file === undefined ? {} : await readConfig(file);
  const isList = Array.isArray(config);
  if (!isList && (typed.fieldsConfig || !isObject(config))) {
    throw usageError(`${file} must hold an array of fields${typed.config ? " or options" : ""}`);
  }
  const flags: Given = isList ? typed : { ...configurable(config, file), ...typed };
  const version = isList || Object.keys(V4_ONLY).some((name) => name in typed) ? 4 : 7;
  const options: ParserOptions = {
    fields: isList ? config : textOf(flags.fields)?.split(",") ?? flags.fields as undefined,
    defaultValue: flags.defaultValue,
    delimiter: textOf(flags.delimiter),
    eol: textOf(flags.eol) || EOL,
    header: !flags.noHeader,
    includeEmptyRows: Boolean(flags.includeEmptyRows),
    withBOM: Boolean(flags.withBom),
    ndjson: Boolean(flags.ndjson),
    ...version === 4 ? v4Options(flags) : v7Options(flags),
  };
  return { flags, version, options };
}

function v4Options(flags: Given): ParserOptions {
  if (flags.flattenObjects || flags.flattenArrays || flags.unwind === true) {
    throw usageError(
      "Flags of version 4 cannot go with --flatten-objects, --flatten-arrays or a bare --unwind",
    );
  }
  return {
    unwind: textOf(flags.v4Unwind ?? flags.unwind)?.split(","),
    unwindBlank: Boolean(flags.v4UnwindBlank ?? flags.unwindBlank),
    flatten: Boolean(flags.flatten),
    flattenSeparator: textOf(flags.v4Separator ?? flags.flattenSeparator),
    quote: textOf(flags.quote),
    doubleQuote: textOf(flags.doubleQuote ?? flags.escapedQuote),
    excelStrings: Boolean(flags.excelStrings),
  };
}

function v7Options(flags: Given): ParserOptions {
  const paths = textOf(flags.unwind)?.split(",");
  const objects = Boolean(flags.flattenObjects);
  const arrays = Boolean(flags.flattenArrays);
  const separator = textOf(flags.flattenSeparator);
  const quotes = { quote: textOf(flags.quote), escapedQuote: textOf(flags.escapedQuote) };
  return {
    transforms: [
      ...flags.unwind ? [unwind({ paths, blankOut: Boolean(flags.unwindBlank) })] : [],
      ...objects || arrays ? [flatten({ objects, arrays, separator })] : [],
    ],
    formatters: { string: flags.excelStrings ? stringExcel : string(quotes) },
  };
}

/** As in the originals, a config may be a module, so that a field can be a function. */
async function readConfig(path: string): Promise<Untyped> {
  if (!/\.[cm]?js$/i.test(path)) return readJson(path);
  return (await import(pathToFileURL(resolve(path)).href)).default;
}

function configurable(config: Record<string, unknown>, file: string | undefined): Given {
  const entries = Object.entries(config).filter(([name]) => {
    if (!NOT_CONFIGURABLE.includes(name)) return name in FLAGS && !(name in V4_ONLY);
    const flag = asFlag(name, ...name === "header" || name === "streaming" ? [false] : []);
    say(`rowstream: warning: json2csv does not read ${name} from ${file}. Use ${flag}`);
    return false;
  });
  return Object.fromEntries(entries);
}
