/** The options of json2csv, under its names. */
import type { Warning } from "../../text/warnings.ts";
import type { Untyped } from "../common.ts";

/** Makes the text of a cell, quotes included. */
export type Formatter<T = Untyped> = (value: T) => string;

/** Makes a record, or several, of a record. */
export type Transform<Input = Untyped, Output = Untyped> = (record: Input) => Output | Output[];

/** A column: a path such as `a.b[0]`, or a path or function with a label and a default. */
export type FieldInfo<T = Untyped> = string | {
  label?: string;
  default?: unknown;
  value: string | ((row: T, field: { label: string; default: Untyped }) => unknown);
  /** In version 4, `false` writes a string without quotes around it. */
  stringify?: boolean;
};

/** A formatter for each result of `typeof`, and one for the header. */
export type Formatters = Partial<
  Record<
    | "header"
    | "undefined"
    | "boolean"
    | "number"
    | "bigint"
    | "string"
    | "symbol"
    | "function"
    | "object",
    Formatter
  >
>;

/** What only version 4 takes. Later versions do these with transforms and formatters. */
export interface V4Options {
  /** Paths of arrays that give a row per element. */
  unwind?: string | readonly string[];
  /** Leaves blank what an unwound row would repeat. */
  unwindBlank?: boolean;
  /** Gives nested objects their own columns. */
  flatten?: boolean;
  /** What joins flattened keys. The default is `"."`. */
  flattenSeparator?: string;
  /** What stands around strings. The default is `'"'`. */
  quote?: string;
  /** What stands for a quote in a string. The default is two of them. */
  doubleQuote?: string;
  /** Writes strings as formulas, so that Excel keeps them as text. */
  excelStrings?: boolean;
}

/** Options of every parser. */
export interface ParserOptions<Raw = Untyped, T = Raw> extends V4Options {
  /** The columns. Without it, the keys of all records or, in a stream, of the first. */
  fields?: readonly FieldInfo<T>[];
  /** Whether a stream of text has a record on each line. */
  ndjson?: boolean;
  /** Applied to each record, in order. */
  transforms?: readonly (Transform<Raw> | Transform)[];
  /** Replace the built-in formatters. */
  formatters?: Formatters;
  /** Stands in for a missing value. */
  defaultValue?: unknown;
  /** What stands between cells. The default is `","`. */
  delimiter?: string;
  /** What stands between lines. The default is `"\n"`, and in Node's streams the system's. */
  eol?: string;
  /** Whether to write a header. The default is true. */
  header?: boolean;
  /** Whether to write rows without any value. */
  includeEmptyRows?: boolean;
  /** Whether to start with a byte order mark. */
  withBOM?: boolean;
  /** Hears of a key that came too late to get a column. The default prints it to the console. */
  onWarning?: (warning: Warning) => void;
}

/** How a stream reads its input. */
export interface StreamParserOptions {
  /** Whether the chunks are records, and not JSON text. */
  objectMode?: boolean;
  /** Has no effect: long strings need no tuning. */
  stringBufferSize?: number;
  /** Has no effect. */
  numberBufferSize?: number;
}
