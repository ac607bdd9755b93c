import { lacking, show } from "./error.ts";

/** The name of a column, such as `geo.x`, alone or with the name that it gets in the result. */
export type Column = string | { readonly path: string; readonly title?: string };

/** Options for {@link stringifyCsv}. */
export interface StringifyCsvOptions {
  /**
   * The columns to write, in order.
   * @default every key, in the order of first sight
   */
  columns?: readonly Column[];
  /**
   * The character between cells.
   * @default {","}
   */
  delimiter?: string;
  /**
   * Whether to write a header, or the names to write in it.
   * @default true, unless the records are arrays
   */
  header?: boolean | readonly string[];
  /**
   * A BOM, CRLF and, unless it is given, `formulas: "strict"`.
   * @default {false}
   */
  excel?: boolean;
  /**
   * `"escape"` puts `'` before text that a spreadsheet would run, `"strict"` also before signed
   * numbers and phone numbers that are strings, and `"keep"` changes nothing.
   * @default {"escape"}
   */
  formulas?: "escape" | "strict" | "keep";
}

/** Options for {@link parseCsv}. */
export interface ParseCsvOptions {
  /**
   * The columns to keep, in order. `"geo"` also means `geo.x`.
   * @default all
   */
  columns?: readonly Column[];
  /**
   * The character between cells.
   * @default a comma, semicolon, tab or bar, detected
   */
  delimiter?: string;
  /**
   * Whether the first row is the header. `false` gives arrays, and a list names the columns of a
   * file without a header.
   * @default {true}
   */
  header?: boolean | readonly string[];
  /**
   * `"string"` keeps text as it is: in all columns, or by name, where `"*"` names the others.
   * @default {"auto"}
   */
  types?: "auto" | "string" | Readonly<Record<string, "auto" | "string">>;
  /**
   * `"keep"` leaves the `'` before text that starts like a formula.
   * @default {"escape"}
   */
  formulas?: "escape" | "strict" | "keep";
}

/** For each option, whether a value is allowed. */
type Checks = Record<string, (value: unknown) => boolean>;

const isString = (value: unknown) => typeof value === "string";
const isBoolean = (value: unknown) => typeof value === "boolean";
const isType = (value: unknown) => value === "auto" || value === "string";

/** What the full import reads as a wildcard, an escape, a selector or another syntax of paths. */
const PATH_SYNTAX = /(^|\.)\*(\.|$)|\\|\[[-\d*"':?]|^\$?\.|\.\./;

function isColumn(column: unknown): boolean {
  const { path, title = "", ...others } = isString(column) ? { path: column } : Object(column);
  return isString(path) && !PATH_SYNTAX.test(path) && isString(title) &&
    Object.keys(others).length === 0;
}

const COMMON: Checks = {
  columns: (value) => Array.isArray(value) && value.every(isColumn),
  delimiter: (value) => isString(value) && /^[^"\r\n]$/.test(value),
  header: (value) => isBoolean(value) || (Array.isArray(value) && value.every(isString)),
  formulas: (value) => value === "escape" || value === "strict" || value === "keep",
};

export const STRINGIFY_CHECKS: Checks = { ...COMMON, excel: isBoolean };

export const PARSE_CHECKS: Checks = {
  ...COMMON,
  types: (value) => isType(value) || (isPlainObject(value) && Object.values(value).every(isType)),
};

export function checkOptions(options: object, checks: Checks): void {
  if (!isPlainObject(options)) throw lacking("invalid-option", "options that are not an object");
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(checks, name)) throw lacking("invalid-option", `the option ${show(name)}`);
    if (!checks[name](value)) throw lacking("invalid-option", `this value for ${show(name)}`);
  }
}

export function pathAndTitle(column: Column): [path: string, title: string] {
  return isString(column) ? [column, column] : [column.path, column.title ?? column.path];
}

/** Whether it is nothing but its keys. Unlike `instanceof`, this holds across frames. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return ({}).toString.call(value) === "[object Object]";
}
