import type { Path } from "../../path/compile.ts";
import type { PathIn } from "../../path/typed.ts";

/** How an array that is not unwound becomes cells. */
export type ArrayMode = "json" | "index" | "join";

/** New names by the old ones, or a function of each name and its index. Undefined keeps a name. */
export type Rename =
  | Readonly<Record<string, string>>
  | ((name: string, index: number) => string | undefined);

/** A way to format that is plain data, so that a flag or a URL can carry it. */
export interface Format {
  /**
   * Digits after the decimal mark.
   * @default {undefined} As many as the number has.
   */
  decimals?: number;
  /**
   * The decimal mark.
   * @default {undefined} That of the locale, or else of the dialect.
   */
  decimal?: "." | ",";
  /**
   * A BCP 47 locale for numbers and dates, such as `"de-DE"`.
   * @default {undefined}
   */
  locale?: string;
  /**
   * Which part of a date to write. With it, ISO 8601 text and epoch milliseconds count as dates.
   * @default {undefined}
   */
  date?: "date" | "time" | "datetime";
  /**
   * The IANA time zone of dates. Without it they are in UTC.
   * @default {"UTC"}
   */
  timeZone?: string;
  /**
   * Writes `="00123"`, which Excel shows as the text that it is.
   * @default {false}
   */
  excelText?: boolean;
}

/** Turns a value into the text of its cell. Quoting and the formula guard still apply. */
export type Formatter<T = never> = Format | ((value: T) => unknown);

/** Formatters by the type of a value. */
export interface Formatters {
  /**
   * For strings.
   * @default {undefined}
   */
  string?: Formatter<string>;
  /**
   * For numbers. A function gets a bigint or a `NumberText` where a double would lose digits.
   * @default {undefined}
   */
  number?: Formatter<number>;
  /**
   * For `true` and `false`.
   * @default {undefined}
   */
  boolean?: Formatter<boolean>;
  /**
   * For `Date` values.
   * @default {undefined}
   */
  date?: Formatter<Date>;
  /**
   * For arrays and objects that stay in one cell.
   * @default {undefined}
   */
  json?: Formatter<object>;
  /**
   * For the names of the columns.
   * @default {undefined}
   */
  header?: (name: string) => string;
}

/** One column, or with a wildcard in its path, all the columns at and below what that matches. */
export interface ColumnOptions<T = unknown> {
  /**
   * Where the value is in a record. Without it the column is computed by `value`.
   * @default {undefined}
   */
  path?: PathIn<T>;
  /**
   * The name in the header.
   * @default {undefined} The path.
   */
  title?: string;
  /**
   * The value for a cell that is null or missing.
   * @default {undefined}
   */
  default?: unknown;
  /**
   * Computes the cell from the value at `path`, the whole record and its index.
   * @default {undefined}
   */
  value?(value: unknown, record: T, index: number): unknown;
  /**
   * Takes the place of `formatters` for this column.
   * @default {undefined}
   */
  format?: Formatter;
}

/** Maps a record. Null or undefined drops it, and an array or a generator gives several. */
export type Transform<T = unknown> = { transform(record: T, index: number): unknown }["transform"];

/** What can be undone in the records of JSON text, before they become rows. */
export interface JsonRewriteOptions {
  /**
   * Reads strings that hold a JSON array or object as that: all of them, or those at these paths.
   * @default {false}
   */
  parseJson?: boolean | readonly Path[];
  /**
   * Turns lists such as `[{"Key":"Env","Value":"prod"}]` into `{"Env":"prod"}`: all, or those at
   * these paths.
   * @default {false}
   */
  pairs?: boolean | readonly Path[];
  /**
   * Turns DynamoDB's `{"N":"1"}` and Firestore's `{"integerValue":"1"}` into plain values.
   * @default {false}
   */
  typedJson?: boolean;
}

/** How records of the type `T` become rows. */
export interface TableOptions<T = unknown> {
  /**
   * The columns, in order. `"*"` stands for all that are not named.
   * @default {["*"]}
   */
  columns?: readonly (PathIn<T> | ColumnOptions<T>)[];
  /**
   * New names for some columns, by their present names.
   * @default {{}}
   */
  rename?: Rename;
  /**
   * What to leave out: paths, or patterns for the names of columns.
   * @default {[]}
   */
  exclude?: readonly (PathIn<T> | RegExp)[];
  /**
   * Sorts the columns by name, or with this comparison.
   * @default {false}
   */
  sort?: boolean | ((a: string, b: string) => number);
  /**
   * Whether there is a header line, or the names in it. Arrays as records get none unless asked.
   * @default {true}
   */
  header?: boolean | readonly string[];
  /**
   * Whether nested objects become columns of their own, or down to which depth.
   * @default {true}
   */
  flatten?: boolean | number;
  /**
   * What joins the keys in the name of a flattened column.
   * @default {"."}
   */
  keySeparator?: string;
  /**
   * An array is one cell of JSON, a column per index, or its elements joined: for all, or by path.
   * @default {"json"}
   */
  arrays?: ArrayMode | Readonly<Record<string, ArrayMode>>;
  /**
   * What stands between joined elements.
   * @default {";"}
   */
  arraySeparator?: string;
  /**
   * Objects whose keys are data, such as package names. Each stays one cell of JSON.
   * @default {[]}
   */
  maps?: readonly Path[];
  /**
   * Arrays that give a row per element: these paths, or all.
   * @default {false}
   */
  unwind?: boolean | string | readonly PathIn<T>[];
  /**
   * Sibling arrays give every combination, or are laid side by side.
   * @default {"cross"}
   */
  unwindMode?: "cross" | "zip";
  /**
   * Leaves blank what an unwound row would repeat.
   * @default {false}
   */
  unwindBlank?: boolean;
  /**
   * Applied to each record in turn, before all else.
   * @default {[]}
   */
  transforms?: readonly Transform<T>[];
  /**
   * How values of each type are written.
   * @default {{}}
   */
  formatters?: Formatters;
  /**
   * Turns MongoDB's `$oid`, `$date`, `$numberLong` and the rest into plain values.
   * @default {false}
   */
  extendedJson?: boolean;
  /**
   * Refuses a record whose keys differ from those of the first.
   * @default {false}
   */
  sameKeys?: boolean;
  /**
   * What happens to a row in which every value is null or missing.
   * @default {"keep"}
   */
  emptyRecords?: "keep" | "drop";
  /**
   * The most rows to write. A stream then ends, and cancels its source.
   * @default {Infinity}
   */
  limit?: number;
  /**
   * Bytes of records from which a stream learns its columns. Unless this or `lateColumns` is given,
   * it looks further while new keys keep coming, up to 32 MiB.
   * @default {1048576}
   */
  lookahead?: number;
  /**
   * What happens to a key first seen after the look-ahead. `"collect"` adds a last column,
   * `_extra`, that holds such keys as JSON.
   * @default {"error"}
   */
  lateColumns?: "error" | "ignore" | "collect";
  /**
   * Keeps null, `{}` and every key apart, for an exact round trip.
   * @default {false}
   */
  exact?: boolean;
}
