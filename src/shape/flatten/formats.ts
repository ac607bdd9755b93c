/** Turns the formats that are plain data into functions. */
import { isDate } from "../../text/builtins.ts";
import { NumberText } from "../../json/values/numbers.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Format, Formatter, Formatters } from "./options.ts";

/** Text that a spreadsheet has to show as it is. */
export class Literal {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type FormatFunction = (value: unknown) => unknown;

const DAY_LENGTH = "2000-01-01".length;
const ISO_DATE = /^\d{4}-\d\d-\d\d(?:$|[T ].*(?:Z|[+-]\d\d:?\d\d)$)/;

export function typeOf(value: unknown): Exclude<keyof Formatters, "header"> {
  const type = typeof value;
  if (type === "string" || type === "boolean") return type;
  if (type === "number" || type === "bigint" || value instanceof NumberText) return "number";
  return isDate(value) ? "date" : "json";
}

/** `mark` is the decimal mark of the dialect, which a format has unless it names its own. */
export function toFunction(formatter: Formatter, mark: Format["decimal"]): FormatFunction {
  if (typeof formatter === "function") return formatter as FormatFunction;
  try {
    const number = numberFormat(formatter, mark);
    const date = dateFormat(formatter);
    const day = formatter.timeZone ? dateFormat({ ...formatter, timeZone: "UTC" }) : date;
    return (value) => {
      const moment = asDate(value, formatter);
      // A date without a time is in no zone.
      const format = typeof value === "string" && value.length === DAY_LENGTH ? day : date;
      const result = moment ? format(moment) : typeOf(value) === "number" ? number(value) : value;
      return formatter.excelText && typeOf(result) !== "json"
        ? new Literal(String(result))
        : result;
    };
  } catch (error) {
    throw new RowstreamError("invalid-option", `Unusable format: ${(error as Error).message}`);
  }
}

function numberFormat(given: Format, mark: Format["decimal"]): FormatFunction {
  const { decimals, locale, excelText } = given;
  // A number that stays a number gets its mark from the writer.
  const { decimal = decimals !== undefined || excelText ? mark : undefined } = given;
  if (decimals === undefined && locale === undefined) {
    const isText = decimal === "," || (decimal === "." && mark === ",");
    return (value) => isText ? String(value).replace(".", decimal!) : value;
  }
  const format = new Intl.NumberFormat(locale ?? "en-US", {
    useGrouping: locale !== undefined,
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals ?? 20,
  });
  // Given text, Intl rounds the decimal digits themselves and not the nearest double.
  return (value) => {
    const text = format.format(String(value) as `${number}`);
    return decimal === "," && locale === undefined ? text.replace(".", ",") : text;
  };
}

function dateFormat({ date, locale, timeZone }: Format): (date: Date) => string {
  if (date === undefined && locale === undefined && timeZone === undefined) {
    return (value) => value.toISOString();
  }
  // Swedish is the locale that writes ISO 8601 dates and a 24-hour clock.
  const format = new Intl.DateTimeFormat(locale ?? "sv-SE", {
    timeZone: timeZone ?? "UTC",
    ...date !== "time" && { year: "numeric", month: "2-digit", day: "2-digit" },
    ...date !== "date" && { hour: "2-digit", minute: "2-digit", second: "2-digit" },
  });
  return (value) => format.format(value);
}

/** Text counts only with a zone or without a time, so that the machine's zone plays no part. */
function asDate(value: unknown, { date }: Format): Date | undefined {
  const isTime = date !== undefined &&
    (typeof value === "number" || (typeof value === "string" && isIsoDate(value)));
  const moment = isTime ? new Date(value) : value;
  return isDate(moment) && !Number.isNaN(moment.getTime()) ? moment : undefined;
}

/** `Date` would take February 30 for a day in March. */
function isIsoDate(text: string): boolean {
  const day = text.slice(0, DAY_LENGTH);
  return ISO_DATE.test(text) && new Date(day).toJSON()?.startsWith(day);
}
