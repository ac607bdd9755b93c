import { getOwn } from "../../path/own.ts";
import type { Advice } from "../../text/error.ts";
import type { Formulas } from "../formula_guard.ts";

/** What the cells of a column become. `"auto"` decides from the look-ahead. */
export type ColumnType = "auto" | "string" | "number" | "boolean" | "json" | "date";

/** The order of day, month and year in a date. */
export type DateOrder = "dmy" | "mdy" | "ymd";

/** Makes the value of a cell from its text. Undefined leaves the key out. */
export type CellParser = (text: string, column: string, index: number) => unknown;

/** How CSV text is cut into cells. What is not given is detected. */
export interface CsvDialectOptions {
  /**
   * What stands between cells. It may have several characters.
   * @default {undefined} It is detected.
   */
  delimiter?: string;
  /**
   * What stands around a quoted cell. With `""`, nothing does.
   * @default {undefined} It is detected.
   */
  quote?: string;
  /**
   * One character that makes the next quote, delimiter or line end text.
   * @default {undefined} It is detected.
   */
  escape?: string;
  /**
   * What ends a row, if that is not LF, CRLF or CR.
   * @default {undefined}
   */
  eol?: string;
  /**
   * Lines that start with this are passed over.
   * @default {undefined}
   */
  comment?: string;
  /**
   * Lines to pass over at the start. Giving it, even as 0, turns off the detection of titles.
   * @default {undefined} It is detected.
   */
  skipLines?: number;
  /**
   * Whether spaces around unquoted text, and around quotes, are dropped.
   * @default {false}
   */
  trim?: boolean;
  /**
   * Whether spaces are dropped after each delimiter, and kept before it.
   * @default {undefined} It is detected.
   */
  trimStart?: boolean;
  /**
   * Whether the columns are aligned with spaces, so that a run of them is one delimiter. Two spaces
   * as the `delimiter` let cells hold single ones.
   * @default {false}
   */
  aligned?: boolean;
  /**
   * Whether it is the text format of PostgreSQL or MySQL: tabs, no quotes, `\N` for null, and
   * escapes such as `\n` and `\t`.
   * @default {false}
   */
  sqlText?: boolean;
  /**
   * `"keep"` reads a cell with a broken quote as plain text if its row then fits, with a warning.
   * @default {"error"}
   */
  strayQuotes?: "error" | "keep";
  /**
   * A WHATWG label. Without one, UTF-8, UTF-16 and plain Windows-1252 are recognised.
   * @default {undefined} It is detected.
   */
  encoding?: string;
}

/** How CSV text becomes rows of typed cells. */
export interface CsvInputOptions extends CsvDialectOptions {
  /**
   * Also guesses where the table starts and ends, and what its amounts and dates mean. Each guess
   * has an option that overrules it, and whatever is left out is named in a warning.
   * @default {false}
   */
  auto?: boolean;
  /**
   * Which of several tables to read, from 1. With `auto` it is the one that holds the most.
   * @default {undefined}
   */
  table?: number;
  /**
   * How many rows the header has. Their names are joined, as in `Sales.North`.
   * @default {1}
   */
  headerRows?: number;
  /**
   * Rows of units below the header, which are no records.
   * @default {0}
   */
  unitRows?: number;
  /**
   * Lines that start no record, such as `"7,12-14,40-"`. Giving it, even as `""`, turns off the
   * detection of totals and notes.
   * @default {undefined} With `auto` they are detected.
   */
  dropLines?: string;
  /**
   * `false` gives arrays, and a list names the columns of a file that has no header.
   * @default {true}
   */
  header?: boolean | readonly string[];
  /**
   * A type or a function for all columns, or for some by name. `"*"` names the others.
   * @default {"auto"}
   */
  types?: ColumnType | CellParser | Readonly<Record<string, ColumnType | CellParser>>;
  /**
   * Unquoted text that means null, such as `"n/a"`.
   * @default {[]}
   */
  nullText?: string | readonly string[];
  /**
   * What an empty cell becomes. It is null, or `""` in a column given the type `"string"`.
   * @default {"null"}
   */
  empty?: "null" | "string" | "omit";
  /**
   * The decimal mark. If it is given, the other mark may group thousands.
   * @default {undefined} It is detected.
   */
  decimal?: "." | ",";
  /**
   * How a date such as `01/02/2024` is read. Without it, each column of dates has to show that.
   * @default {undefined}
   */
  dateOrder?: DateOrder;
  /**
   * Whether a cell `="007"`, which makes Excel show text, is read as `007`.
   * @default {false}
   */
  excelText?: boolean;
  /**
   * Unless it is `"keep"`, the `'` that guards a formula is removed.
   * @default {"escape"}
   */
  formulas?: Formulas;
  /**
   * What happens to a row with too many cells or a broken quote. `"keep"` puts surplus cells into
   * `_extra`. Both ways report each such row as a warning.
   * @default {"error"}
   */
  badRows?: "error" | "skip" | "keep";
  /**
   * What happens to a row of bare separators.
   * @default {"drop"}
   */
  emptyRecords?: "keep" | "drop";
  /**
   * The most rows to read. A stream then ends, and cancels its source.
   * @default {Infinity}
   */
  limit?: number;
  /**
   * Bytes from which a stream learns the dialect and the types.
   * @default {1048576}
   */
  lookahead?: number;
  /**
   * Reads what was written with `exact`, and guesses nothing.
   * @default {false}
   */
  exact?: boolean;
}

/** What `types` says of the column `name`. */
export function givenType(
  { types = "auto" }: CsvInputOptions,
  name: string,
): ColumnType | CellParser {
  if (typeof types !== "object") return types;
  return (getOwn(types, name) ?? getOwn(types, "*") ?? "auto") as ColumnType | CellParser;
}

/** Whether the header's rows and the table's end are guessed. */
export function findsRegions({ auto, table }: CsvInputOptions): boolean {
  return auto || table !== undefined;
}

/** The way out of a reading that is faithful but no help. */
export const setAuto: Advice = (option) => `Set ${option("auto", true)} to read it as such`;

/** The advice for a guess that `name` overrules. */
export function ifWrong(name: string, value: string | number | boolean): Advice {
  return (option) => `Set ${option(name, value)} if that is wrong`;
}
