/**
 * Converts JSON to CSV and back, and evaluates paths over JSON, on WHATWG streams.
 *
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonToCsvStream } from "@rowstream/core";
 *
 * const json = new Response('[{"id":1,"geo":{"x":5}},{"id":2,"note":"new"}]').body!;
 * const csv = json.pipeThrough(new JsonToCsvStream());
 * assert.equal(await new Response(csv).text(), "id,geo.x,note\n1,5,\n2,,new\n");
 * ```
 *
 * @module
 */
export { jsonToCsv, JsonToCsvStream } from "./src/convert/json_to_csv.ts";
export { csvToJson, CsvToJsonStream } from "./src/convert/csv_to_json.ts";
export { CsvParseStream, parseCsv } from "./src/convert/csv_parse.ts";
export { sniffCsv } from "./src/convert/csv_sniff.ts";
export { csvLines, CsvStringifyStream, stringifyCsv } from "./src/convert/csv_stringify.ts";
export { JsonParseStream } from "./src/convert/json_parse.ts";
export { JsonStringifyStream } from "./src/convert/json_stringify.ts";
export { compilePath } from "./src/path/compile.ts";
export { query, queryMatches } from "./src/path/query.ts";
export { NumberText } from "./src/json/numbers.ts";
export { RowstreamError } from "./src/text/error.ts";

export type {
  BatchOptions,
  CommonOptions,
  CsvParseOptions,
  CsvStringifyOptions,
  CsvToJsonOptions,
  JsonParseOptions,
  JsonStringifyOptions,
  JsonToCsvOptions,
  ParseCsvOptions,
  StringifyCsvOptions,
} from "./src/convert/options.ts";
export type { CsvRecord } from "./src/convert/csv_parse.ts";
export type { CsvDialect } from "./src/csv/dialect.ts";
export type { Formulas } from "./src/csv/formula_guard.ts";
export type {
  CellParser,
  ColumnType,
  CsvDialectOptions,
  CsvInputOptions,
} from "./src/csv/read_options.ts";
export type { CsvFormatOptions } from "./src/csv/write_options.ts";
export type { ContextField } from "./src/json/context.ts";
export type { JsonOutputOptions } from "./src/json/list_writer.ts";
export type { BigNumbers } from "./src/json/numbers.ts";
export type { JsonInputOptions } from "./src/json/reader.ts";
export type { RecordOptions } from "./src/json/records.ts";
export type { CompiledPath, Path, PathOptions, PathSegment } from "./src/path/compile.ts";
export type { Match, Step } from "./src/path/form.ts";
export type { ColumnChoice, NestOptions } from "./src/table/nest_options.ts";
export type {
  ArrayMode,
  ColumnOptions,
  Format,
  Formatter,
  Formatters,
  TableOptions,
  Transform,
} from "./src/table/options.ts";
export type { Chunk } from "./src/text/decoder.ts";
export type { ErrorCode, Position } from "./src/text/error.ts";
export type { Limits } from "./src/text/limits.ts";
export type { Warning, WarningCode } from "./src/text/warnings.ts";
