/** The options that make a reader do what it did, with nothing left to guess. */
import { formatLineRanges } from "../line_ranges.ts";
import type { ColumnType, CsvInputOptions } from "../read/options.ts";
import type { CsvReader } from "../read/reader.ts";

/** For a reader that has read all of its input. */
export function pinnedOptions({ layout, cells, encoding, survey }: CsvReader): CsvInputOptions {
  const { dialect, options } = layout!;
  const { columns, rows } = cells!;
  const { header = true, eol, comment, nullText, exact } = options;
  const { delimiter, quote, escape = quote || undefined, aligned, sqlText } = dialect;
  const only = <Value>(values: Value[]) => new Set(values).size === 1 ? values[0] : undefined;
  /** The columns of a type whose cells would read differently with another mark or order. */
  const open = (wanted: string) =>
    columns.filter(({ type }, i) => {
      const form = survey!.forms[i];
      const isSettled = form && !form.firstOpen &&
        (wanted === "date" ? form.orders : form.marks).length > 1;
      return type === wanted && !isSettled;
    });
  const types = Object.fromEntries(
    columns.map(({ name, type }) => [name, (type === "empty" ? "string" : type) as ColumnType]),
  );
  const hasGivenText = columns.some(({ type, isGiven }) => isGiven && type === "string");
  const pinned: CsvInputOptions = {
    encoding,
    delimiter,
    quote,
    escape,
    trim: dialect.trim,
    trimStart: (dialect.trimStart && !dialect.trim) || undefined,
    aligned: aligned || undefined,
    sqlText: sqlText || undefined,
    strayQuotes: dialect.keepsStrayQuotes ? "keep" : undefined,
    eol,
    comment,
    skipLines: dialect.skipLines,
    header,
    headerRows: header === true ? options.headerRows ?? 1 : undefined,
    unitRows: options.unitRows,
    dropLines: formatLineRanges(rows.droppedLines),
    excelText: options.excelText || undefined,
    nullText,
    exact,
    types: exact ? undefined : types,
    empty: exact ? undefined : options.empty ?? (hasGivenText ? undefined : "null"),
    // Where columns differ in these, each shows its own.
    decimal: options.decimal ?? only(open("number").map(({ mark }) => mark)),
    dateOrder: options.dateOrder ?? only(open("date").map(({ order }) => order)),
  };
  return Object.fromEntries(Object.entries(pinned).filter(([, value]) => value !== undefined));
}
