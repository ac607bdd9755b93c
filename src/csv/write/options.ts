import type { Formulas } from "../formula_guard.ts";

/** How CSV text is written. */
export interface CsvFormatOptions {
  /**
   * What stands between cells. It may have several characters.
   * @default {","}
   */
  delimiter?: string;
  /**
   * What stands around a quoted cell.
   * @default {'"'}
   */
  quote?: string;
  /**
   * One character to put before a quote in a quoted cell. Without it the quote is doubled.
   * @default {undefined}
   */
  escape?: string;
  /**
   * What ends a line.
   * @default {"\n"}
   */
  eol?: string;
  /**
   * Whether the last line has a line end.
   * @default {true}
   */
  finalEol?: boolean;
  /**
   * Whether to start with a byte order mark.
   * @default {false}
   */
  bom?: boolean;
  /**
   * Which cells get quotes. With `"never"`, a cell that needs them is an error.
   * @default {"needed"}
   */
  quoting?: "needed" | "strings" | "all" | "never";
  /**
   * Whether null and missing values are written as `""`.
   * @default {false}
   */
  quoteEmpty?: boolean;
  /**
   * What to write for null and missing values.
   * @default {""}
   */
  nullText?: string;
  /**
   * The decimal mark of numbers.
   * @default {"."}
   */
  decimal?: "." | ",";
  /**
   * Whether spaces around strings and names are left out.
   * @default {false}
   */
  trim?: boolean;
  /**
   * `"escape"` puts `'` before text that a spreadsheet would run, `"strict"` also before signed
   * numbers and phone numbers that are strings, and `"keep"` changes nothing.
   * @default {"escape"}
   */
  formulas?: Formulas;
  /**
   * A BOM, CRLF and `formulas: "strict"`, unless those are given.
   * @default {false}
   */
  excel?: boolean;
  /**
   * Writes so that reading with `exact` gives back the very same records.
   * @default {false}
   */
  exact?: boolean;
}

export type WriteSettings = Readonly<Required<CsvFormatOptions>>;

export function writeSettings(options: CsvFormatOptions): WriteSettings {
  const { excel = false, quote = '"' } = options;
  return {
    delimiter: options.delimiter ?? ",",
    quote,
    escape: options.escape ?? quote,
    eol: options.eol ?? (excel ? "\r\n" : "\n"),
    finalEol: options.finalEol ?? true,
    bom: options.bom ?? excel,
    quoting: options.quoting ?? "needed",
    quoteEmpty: options.quoteEmpty ?? false,
    nullText: options.nullText ?? "",
    decimal: options.decimal ?? ".",
    trim: options.trim ?? false,
    formulas: options.formulas ?? (excel ? "strict" : "escape"),
    excel,
    exact: options.exact ?? false,
  };
}
