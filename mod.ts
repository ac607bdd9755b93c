/**
 * Converts JSON to CSV and back, and evaluates paths over JSON, on WHATWG streams.
 *
 * ```ts
 * import { parseCsv, stringifyCsv } from "@rowstream/core";
 *
 * const csv = stringifyCsv([{ id: 1, geo: { x: 5 } }, { id: 2, geo: { x: 7 } }]);
 * console.log(csv);
 * // => id,geo.x
 * //    1,5
 * //    2,7
 * parseCsv(csv); // => [{ id: 1, geo: { x: 5 } }, { id: 2, geo: { x: 7 } }]
 * ```
 *
 * @module
 */
export { jsonToCsv, JsonToCsvStream } from "./src/streams/json_to_csv.ts";
export { csvToJson, CsvToJsonStream } from "./src/streams/csv_to_json.ts";
export { CsvParseStream, parseCsv } from "./src/streams/csv_parse.ts";
export { sniffCsv } from "./src/streams/csv_sniff.ts";
export { csvLines, CsvStringifyStream, stringifyCsv } from "./src/streams/csv_stringify.ts";
export { JsonParseStream } from "./src/streams/json_parse.ts";
export { JsonStringifyStream } from "./src/streams/json_stringify.ts";
export { compilePath } from "./src/path/compile.ts";
export { query, queryMatches } from "./src/path/query.ts";
export { NumberText } from "./src/json/values/numbers.ts";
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
  TableToJsonOptions,
} from "./src/options/types.ts";
export type { OptionsFor } from "./src/options/record_types.ts";
export type { Bytes, CsvRecord, Parsed, WholeText } from "./src/streams/types.ts";
export type { CsvDialect } from "./src/csv/dialect.ts";
export type { Formulas } from "./src/csv/formula_guard.ts";
export type {
  CellParser,
  ColumnType,
  CsvDialectOptions,
  CsvInputOptions,
} from "./src/csv/read/options.ts";
export type { CsvFormatOptions } from "./src/csv/write/options.ts";
export type { ContextField } from "./src/json/select/context.ts";
export type { JsonOutputOptions } from "./src/json/write/list_writer.ts";
export type { BigNumbers } from "./src/json/values/numbers.ts";
export type { JsonInputOptions } from "./src/json/scan/reader.ts";
export type { RecordOptions } from "./src/json/select/records.ts";
export type { CompiledPath, Path, PathOptions, PathSegment } from "./src/path/compile.ts";
export type { Match, Step } from "./src/path/form.ts";
export type { PathIn } from "./src/path/typed.ts";
export type { StandardSchema } from "./src/shape/nest/standard_schema.ts";
export type { ColumnChoice, NestOptions } from "./src/shape/nest/options.ts";
export type {
  ArrayMode,
  ColumnOptions,
  Format,
  Formatter,
  Formatters,
  JsonRewriteOptions,
  TableOptions,
  Transform,
} from "./src/shape/flatten/options.ts";
export type { Chunk, TextInput } from "./src/text/decoder.ts";
export type { CellIssue, ErrorCode, Position } from "./src/text/error.ts";
export type { RecordsOutputOptions } from "./src/shape/nest/json_writer.ts";
export type { Limits } from "./src/text/limits.ts";
export type { Warning, WarningCode } from "./src/text/warnings.ts";
export type { DateOrder } from "./src/csv/read/options.ts";
export type { Rename } from "./src/shape/flatten/options.ts";
