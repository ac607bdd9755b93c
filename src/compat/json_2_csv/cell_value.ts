import { parseKeepingIntegers } from "../integers.ts";
import { type Csv2JsonOptions, marksOf } from "./options.ts";

/** All that `JSON.parse` takes and little else, because an exception costs a hundred cells. */
const MAY_BE_JSON =
  /^\s*(?:[[{"]|(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)\s*$)/;
const DATE = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d.\d{3}Z/;
const UNPARSED = Symbol("unparsed");

/** Makes the value of a cell: what its text parses as or, failing that, the text. */
export function cellReader(options: Csv2JsonOptions): (cell: string) => unknown {
  const { wrap } = marksOf(options);
  const { trimFieldValues, parseValue } = options;
  const parse = typeof parseValue === "function" ? parseValue : parseAsJson;

  function parsed(text: string): unknown {
    // Text that is still in quotes is text, but for a date that was written as JSON.
    if (text[0] === wrap && text.endsWith(wrap) && !DATE.test(text)) return UNPARSED;
    try {
      const value = parse(text);
      if (value === Infinity || value === -Infinity || value instanceof Error) return UNPARSED;
      if (!trimFieldValues || !Array.isArray(value)) return value;
      const canTrim = value.every((item) => item === null || typeof item === "string");
      return canTrim ? value.map((item) => item && item.trim()) : UNPARSED;
    } catch {
      return UNPARSED;
    }
  }

  return (cell) => {
    const text = trimFieldValues ? cell.trim() : cell;
    const value = parsed(text);
    return value !== UNPARSED ? value : text === "undefined" ? undefined : text;
  };
}

function parseAsJson(text: string): unknown {
  return MAY_BE_JSON.test(text) ? parseKeepingIntegers(text) : UNPARSED;
}
