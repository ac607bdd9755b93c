/**
 * The type of every option, as data. Validation, flags, query parameters, OpenAPI and the
 * playground's form all come from here. The help texts are in help.ts, so that a bundle
 * that shows none carries none.
 */
import type { CsvDialectOptions, CsvInputOptions } from "../csv/read/options.ts";
import type { CsvFormatOptions } from "../csv/write/options.ts";
import type { JsonInputOptions } from "../json/scan/reader.ts";
import type { RecordOptions } from "../json/select/records.ts";
import type { NestOptions } from "../shape/nest/options.ts";
import type { ColumnOptions, Format, Formatters, TableOptions } from "../shape/flatten/options.ts";
import { LIMITS, type OptionType, type Schema, type SchemaOf } from "../text/option_check.ts";
import type * as Options from "./types.ts";

const oneOf = (...words: string[]): OptionType => ({ oneOf: words });
const titled = (fields: Schema): OptionType => ({ fields, shorthand: ["path", "title"] });

const DECIMAL = oneOf(".", ",");
const FORMULAS = oneOf("escape", "strict", "keep");
const BIG_NUMBERS = oneOf("number", "bigint", "text");
const ARRAY_MODE = oneOf("json", "index", "join");
const COLUMN_TYPE = [
  oneOf("auto", "string", "number", "boolean", "json", "date"),
  "function",
] as const;
const HEADER: OptionType = ["boolean", { listOf: "text" }];
const COMMON: SchemaOf<Options.CommonOptions> = { onWarning: "function", limits: LIMITS };

const FORMAT: SchemaOf<Format> = {
  decimals: "count",
  decimal: DECIMAL,
  locale: "mark",
  date: oneOf("date", "time", "datetime"),
  timeZone: "mark",
  excelText: "boolean",
};
const FORMATTER: OptionType = ["function", { fields: FORMAT }];
const FORMATTERS: SchemaOf<Formatters> = {
  string: FORMATTER,
  number: FORMATTER,
  boolean: FORMATTER,
  date: FORMATTER,
  json: FORMATTER,
  header: "function",
};
const COLUMN: SchemaOf<ColumnOptions> = {
  path: "path",
  title: "text",
  default: "any",
  value: "function",
  format: FORMATTER,
};

const KEYS = {
  rename: [{ mapOf: "text" }, "function"],
  keySeparator: "mark",
  arrays: [ARRAY_MODE, { mapOf: ARRAY_MODE }],
  arraySeparator: "mark",
} as const;

export const TABLE: SchemaOf<TableOptions> = {
  columns: { listOf: ["path", titled(COLUMN)] },
  exclude: { listOf: ["pattern", "path"] },
  ...KEYS,
  sort: ["boolean", "function"],
  header: HEADER,
  flatten: ["boolean", "count"],
  unwind: ["boolean", { listOf: "path" }, "text"],
  maps: { listOf: "path" },
  unwindMode: oneOf("cross", "zip"),
  unwindBlank: "boolean",
  transforms: { listOf: "function" },
  formatters: { fields: FORMATTERS },
  extendedJson: "boolean",
  sameKeys: "boolean",
  emptyRecords: oneOf("keep", "drop"),
  limit: "count",
  lookahead: "count",
  lateColumns: oneOf("error", "ignore", "collect"),
  exact: "boolean",
};

export const CSV_FORMAT: SchemaOf<CsvFormatOptions> = {
  delimiter: "mark",
  quote: "mark",
  escape: "mark",
  eol: "mark",
  finalEol: "boolean",
  bom: "boolean",
  quoting: oneOf("needed", "strings", "all", "never"),
  quoteEmpty: "boolean",
  nullText: "text",
  decimal: DECIMAL,
  trim: "boolean",
  formulas: FORMULAS,
  excel: "boolean",
  exact: "boolean",
};

const JSON_INPUT: SchemaOf<JsonInputOptions> = {
  input: oneOf("auto", "json", "ndjson"),
  encoding: "mark",
  badRows: oneOf("error", "skip"),
  lenient: "boolean",
};

const CSV_DIALECT: SchemaOf<CsvDialectOptions> = {
  delimiter: "mark",
  quote: "text",
  escape: "mark",
  eol: "mark",
  comment: "mark",
  skipLines: "count",
  trim: "boolean",
  trimStart: "boolean",
  aligned: "boolean",
  sqlText: "boolean",
  strayQuotes: oneOf("error", "keep"),
  encoding: "mark",
};

export const CSV_INPUT: SchemaOf<CsvInputOptions & NestOptions> = {
  auto: "boolean",
  table: "count",
  ...CSV_DIALECT,
  header: HEADER,
  headerRows: "count",
  unitRows: "count",
  dropLines: "text",
  dateOrder: oneOf("dmy", "mdy", "ymd"),
  excelText: "boolean",
  types: [COLUMN_TYPE, { mapOf: COLUMN_TYPE }],
  nullText: [{ listOf: "text" }, "text"],
  empty: oneOf("null", "string", "omit"),
  decimal: DECIMAL,
  formulas: FORMULAS,
  badRows: oneOf("error", "skip", "keep"),
  emptyRecords: oneOf("keep", "drop"),
  columns: { listOf: ["text", titled({ path: "text", title: "text" })] },
  exclude: { listOf: ["pattern", "text"] },
  nest: ["boolean", oneOf("paths")],
  emptyObjects: oneOf("keep", "null"),
  ...KEYS,
  limit: "count",
  lookahead: "count",
  exact: "boolean",
};

const JSON_OUTPUT = { output: oneOf("array", "ndjson"), indent: ["count", "text"] } as const;

export const STRINGIFY_CSV: SchemaOf<Options.StringifyCsvOptions> = {
  ...TABLE,
  ...CSV_FORMAT,
  ...COMMON,
};

export const CSV_STRINGIFY: SchemaOf<Options.CsvStringifyOptions> = {
  ...STRINGIFY_CSV,
  batch: "boolean",
};

const PATHS: OptionType = ["boolean", { listOf: "path" }];

export const JSON_RECORDS: SchemaOf<RecordOptions> = {
  auto: "boolean",
  table: "count",
  select: "path",
  where: "text",
  context: { listOf: ["path", titled({ path: "path", title: "text" })] },
  keyColumn: [{ listOf: "text" }, "text"],
  fieldNames: HEADER,
  transpose: PATHS,
  ...JSON_INPUT,
};

export const JSON_TO_CSV: SchemaOf<Options.JsonToCsvOptions> = {
  ...JSON_RECORDS,
  parseJson: PATHS,
  pairs: PATHS,
  typedJson: "boolean",
  ...STRINGIFY_CSV,
};

export const CSV_TO_JSON: SchemaOf<Options.TableToJsonOptions> = {
  ...JSON_OUTPUT,
  output: oneOf("array", "ndjson", "object", "columns"),
  keyColumn: "text",
  ...CSV_INPUT,
  ...COMMON,
};

export const PARSE_CSV: SchemaOf<Options.ParseCsvOptions> = {
  ...CSV_INPUT,
  bigNumbers: BIG_NUMBERS,
  schema: "any",
  ...COMMON,
};

export const CSV_PARSE: SchemaOf<Options.CsvParseOptions> = { ...PARSE_CSV, batch: "boolean" };

export const SNIFF_CSV: SchemaOf<CsvDialectOptions> = CSV_DIALECT;

export const JSON_PARSE: SchemaOf<Options.JsonParseOptions> = {
  ...JSON_RECORDS,
  map: "function",
  emit: oneOf("value", "entry", "match"),
  bigNumbers: BIG_NUMBERS,
  batch: "boolean",
  ...COMMON,
};

export const JSON_STRINGIFY: SchemaOf<Options.JsonStringifyOptions> = {
  ...JSON_OUTPUT,
  output: oneOf("array", "ndjson", "object"),
  open: "text",
  separator: "text",
  close: "text",
  batch: "boolean",
  ...COMMON,
};

export const QUERY_TEXT: SchemaOf<Options.QueryTextOptions> = {
  where: "text",
  ...JSON_OUTPUT,
  ...JSON_INPUT,
  ...COMMON,
};
