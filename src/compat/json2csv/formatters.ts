/** The formatters of `@json2csv/formatters`. */
import { needingQuotes, quoteText } from "../../csv/write/quote_text.ts";
import { textOfObject } from "./object_text.ts";
import type { Formatter } from "./options.ts";

/** How strings are quoted. */
export interface StringFormatterOptions {
  /** The default is `'"'`. With `""`, nothing is quoted. */
  quote?: string;
  /** What stands for a quote in a string. The default is two of them. */
  escapedQuote?: string;
}

/** Writes a value as a template literal does, and nothing for null and undefined. */
export default function defaultFormatter(value: unknown): string {
  return `${value ?? ""}`;
}

/** Writes numbers with a fixed number of `decimals`, or with another decimal `separator`. */
export function number(options: { separator?: string; decimals?: number } = {}): Formatter<number> {
  const { separator, decimals } = options;
  return (value) => {
    const text = decimals === undefined ? `${value}` : value.toFixed(decimals);
    return separator ? text.replace(".", () => separator) : text;
  };
}

/** Quotes every string. */
export function string(options: StringFormatterOptions = {}): Formatter<string> {
  const quote = options.quote ?? '"';
  const escaped = options.escapedQuote ?? quote + quote;
  return quote === escaped ? (value) => value : (value) => quoteText(value, quote, escaped);
}

/** Quotes a string if it holds the quote, the `separator` of cells or a line end. */
export function stringQuoteOnlyIfNecessary(
  options: StringFormatterOptions & { separator?: string; eol?: string } = {},
): Formatter<string> {
  const special = needingQuotes(
    options.quote ?? '"',
    options.separator ?? ",",
    options.eol ?? "\n",
  );
  const quoted = string(options);
  return (value) => special.test(value) ? quoted(value) : value;
}

/** Writes a string as the formula `="text"`, which Excel does not take for a number or a date. */
export function stringExcel(value: string): string {
  return quoteText(`=${quoteText(value)}`);
}

/** Writes the description of a symbol as a string. */
export function symbol(options: { stringFormatter?: Formatter<string> } = {}): Formatter<symbol> {
  const { stringFormatter = string() } = options;
  return (value) => stringFormatter(value.description ?? "");
}

/** Writes JSON as a string. What has a string for its JSON, as a date does, is that string. */
export function object(options: { stringFormatter?: Formatter<string> } = {}): Formatter<unknown> {
  const { stringFormatter = string() } = options;
  return (value) => {
    const text = textOfObject(value);
    return text === undefined ? "" : stringFormatter(text);
  };
}
