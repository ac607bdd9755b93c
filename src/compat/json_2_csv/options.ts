/** The options of json-2-csv, under its names and with its defaults. */

/** The marks of a dialect. */
export interface DelimiterOptions {
  /** What stands between cells. The default is `","`. */
  field?: string;
  /** What stands around a quoted cell. The default is `'"'`. */
  wrap?: string;
  /** What ends a line. The default is `"\n"`. */
  eol?: string;
}

/** Columns by path. With `wildcardMatch`, a path stands for all that start with it. */
export type KeysList = readonly (
  | string
  | { field: string; title?: string; wildcardMatch?: boolean }
  | { key: string; title?: string }
)[];

/** What both directions take. */
export interface SharedOptions {
  /** The marks of the dialect. */
  delimiter?: DelimiterOptions;
  /** Writes a byte order mark. Reading always drops one. */
  excelBOM?: boolean;
  /** Drops spaces around each key of a column's name. */
  trimHeaderFields?: boolean;
  /** Drops spaces around strings, in arrays too. */
  trimFieldValues?: boolean;
  /** On writing, removes the signs at the start of a string that would make it a formula. */
  preventCsvInjection?: boolean;
  /** On writing, quotes `true` and `false`. */
  wrapBooleans?: boolean;
}

/** Options for `json2csv`. */
export interface Json2CsvOptions extends SharedOptions {
  /** Gives each element of an array its own columns. */
  arrayIndexesAsKeys?: boolean;
  /** Refuses documents whose keys differ. */
  checkSchemaDifferences?: boolean;
  /** Stands in for undefined, null and the empty string. */
  emptyFieldValue?: unknown;
  /** Writes a dot inside a key as `\.`. The default is true. */
  escapeHeaderNestedDots?: boolean;
  /** Columns to leave out. A string is a regular expression for the start of a name. */
  excludeKeys?: readonly (string | RegExp)[];
  /** Gives the keys of objects in arrays their own columns. */
  expandArrayObjects?: boolean;
  /** Gives the keys of nested objects their own columns. The default is true. */
  expandNestedObjects?: boolean;
  /** Titles for columns, by name. */
  fieldTitleMap?: Readonly<Record<string, string>>;
  /** The columns. Without it, they are all keys in first-seen order. */
  keys?: KeysList | null;
  /** Makes the text of a cell. */
  parseValue?: (value: unknown, defaultParser: (value: unknown) => string) => string;
  /** Writes a header. The default is true. */
  prependHeader?: boolean;
  /** Sorts the columns by name, or by this comparison. */
  sortHeader?: boolean | ((a: string, b: string) => number);
  /** Gives a row for each element of every array. */
  unwindArrays?: boolean;
  /** Writes dates with `toISOString`. */
  useDateIso8601Format?: boolean;
  /** Writes values with `toLocaleString`. */
  useLocaleFormat?: boolean;
}

/** Options for `csv2json`. */
export interface Csv2JsonOptions extends SharedOptions {
  /** The names of the columns, for text that has no header. */
  headerFields?: readonly string[];
  /** The columns of the header to keep. */
  keys?: readonly string[] | null;
  /** Makes the value of a cell. If it throws, the cell stays text. The default is `JSON.parse`. */
  parseValue?: (text: string) => unknown;
}

export function marksOf({ delimiter }: SharedOptions): Required<DelimiterOptions> {
  return {
    field: delimiter?.field ?? ",",
    wrap: delimiter?.wrap || '"',
    eol: delimiter?.eol || "\n",
  };
}

/** A switch that is on unless it is given. As in the original, `undefined` counts as given. */
export function isOn(options: Json2CsvOptions, name: keyof Json2CsvOptions): boolean {
  return !(name in options) || Boolean(options[name]);
}

export function trimName(name: string): string {
  return name.split(".").map((key) => key.trim()).join(".");
}
