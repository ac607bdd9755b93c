/** The options of the public functions and streams. */
import type { CsvInputOptions } from "../csv/read/options.ts";
import type { CsvFormatOptions } from "../csv/write/options.ts";
import type { JsonOutputOptions } from "../json/write/list_writer.ts";
import type { BigNumbers } from "../json/values/numbers.ts";
import type { JsonInputOptions } from "../json/scan/reader.ts";
import type { RecordOptions } from "../json/select/records.ts";
import type { Path } from "../path/compile.ts";
import type { Step } from "../path/form.ts";
import type { NestOptions } from "../shape/nest/options.ts";
import type { StandardSchema } from "../shape/nest/standard_schema.ts";
import type { RecordsOutputOptions } from "../shape/nest/json_writer.ts";
import type { JsonRewriteOptions, TableOptions } from "../shape/flatten/options.ts";
import type { Limits } from "../text/limits.ts";
import type { Warning } from "../text/warnings.ts";

/** What every function and stream takes. */
export interface CommonOptions {
  /**
   * Hears of every guess and repair, once per kind and column.
   * @default {undefined}
   */
  onWarning?: (warning: Warning) => void;
  /**
   * Bounds on the input.
   * @default {{}} Each limit has its own default.
   */
  limits?: Limits;
}

/** For streams of values. */
export interface BatchOptions {
  /**
   * Makes each chunk an array of values, which spares a promise per value.
   * @default {false}
   */
  batch?: boolean;
}

/** Options of `stringifyCsv` and `csvLines`. */
export interface StringifyCsvOptions<T = unknown>
  extends TableOptions<T>, CsvFormatOptions, CommonOptions {}

/** Options of `CsvStringifyStream`. */
export interface CsvStringifyOptions<T = unknown> extends StringifyCsvOptions<T>, BatchOptions {}

/** Options of `jsonToCsv` and `JsonToCsvStream`. */
export interface JsonToCsvOptions extends RecordOptions, JsonRewriteOptions, StringifyCsvOptions {}

/** Options of `csvToJson` and `CsvToJsonStream`. */
export interface TableToJsonOptions
  extends CsvInputOptions, NestOptions, RecordsOutputOptions, CommonOptions {}

/** {@link TableToJsonOptions} whose `output` is a list, so that `JsonStringifyStream` takes it too. */
export interface CsvToJsonOptions
  extends CsvInputOptions, NestOptions, JsonOutputOptions, CommonOptions {}

/** Options of `parseCsv`. */
export interface ParseCsvOptions extends CsvInputOptions, NestOptions, CommonOptions {
  /**
   * What becomes of a number that a double cannot hold.
   * @default {"number"}
   */
  bigNumbers?: BigNumbers;
  /**
   * A Standard Schema, such as one of Zod, Valibot or ArkType, that checks each record and gives
   * the result. A record that fails is an error, or with `badRows: "skip"` a warning.
   * @default {undefined}
   */
  schema?: StandardSchema;
}

/** Options of `CsvParseStream`. */
export interface CsvParseOptions extends ParseCsvOptions, BatchOptions {}

/** Options of `JsonParseStream`. */
export interface JsonParseOptions extends RecordOptions, BatchOptions, CommonOptions {
  /**
   * The values to put out. Without it they are the records of the input.
   * @default {undefined}
   */
  select?: Path;
  /**
   * Replaces each match. Undefined drops it.
   * @default {undefined}
   */
  map?(value: unknown, path: Step[]): unknown;
  /**
   * A match as its value, as `[key, value]`, or as `{ value, path }`.
   * @default {"value"}
   */
  emit?: "value" | "entry" | "match";
  /**
   * What becomes of a number that a double cannot hold.
   * @default {"number"}
   */
  bigNumbers?: BigNumbers;
}

/** Options of `JsonStringifyStream`. */
export interface JsonStringifyOptions
  extends Omit<JsonOutputOptions, "output">, BatchOptions, CommonOptions {
  /**
   * An array, a value per line, or an object made of `[key, value]` entries.
   * @default {"array"}
   */
  output?: "array" | "ndjson" | "object";
  /**
   * What stands before the first value, in place of what `output` puts there.
   * @default {undefined}
   */
  open?: string;
  /**
   * What stands between values.
   * @default {undefined}
   */
  separator?: string;
  /**
   * What stands after the last value.
   * @default {undefined}
   */
  close?: string;
}

/** Options for selecting from JSON text to JSON text, which gives NDJSON unless told otherwise. */
export interface QueryTextOptions
  extends Pick<RecordOptions, "where">, JsonInputOptions, JsonOutputOptions, CommonOptions {}
