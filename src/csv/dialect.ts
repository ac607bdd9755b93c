import type { CsvInputOptions } from "./read/options.ts";

/** How a CSV file is laid out. It can be passed back as options. */
export interface CsvDialect {
  /** What stands between cells. */
  readonly delimiter: string;
  /** What stands around a quoted cell. */
  readonly quote: string;
  /** What makes the next quote or delimiter text, if the file has such a character. */
  readonly escape: string | undefined;
  /** Whether there are spaces around the cells that are not part of them. */
  readonly trim: boolean;
  /** Lines before the header. */
  readonly skipLines: number;
}

/** All that a scanner has to know. */
export interface Dialect extends CsvDialect {
  /** Set only if rows do not end with LF, CRLF or CR. */
  readonly eol: string | undefined;
  readonly comment: string | undefined;
  /** Whether spaces before a cell are dropped, even if those after it are not. */
  readonly trimStart: boolean;
  readonly aligned: boolean;
  readonly sqlText: boolean;
  readonly keepsStrayQuotes: boolean;
  readonly dropLines: string;
  /** Whether the table stands in a Markdown code block. */
  readonly isFenced: boolean;
  /** Whether the delimiter was chosen for not being in the text. */
  readonly isOneColumn: boolean;
}

/** The dialect that the options give, with RFC 4180 for the rest. */
export function givenDialect(options: CsvInputOptions): Dialect {
  const { aligned = false, sqlText = false, eol, comment, trim = aligned, auto } = options;
  const {
    delimiter = aligned ? " " : sqlText ? "\t" : ",",
    quote = sqlText ? "" : '"',
    escape = sqlText ? "\\" : undefined,
    strayQuotes = auto ? "keep" : "error",
  } = options;
  return {
    delimiter,
    quote,
    escape: escape === quote ? undefined : escape,
    eol: eol === "\n" || eol === "\r\n" || eol === "\r" ? undefined : eol,
    comment,
    trim,
    trimStart: trim || aligned || !!options.trimStart,
    aligned,
    sqlText,
    keepsStrayQuotes: strayQuotes === "keep",
    dropLines: options.dropLines ?? "",
    skipLines: options.skipLines ?? 0,
    isFenced: false,
    isOneColumn: false,
  };
}
