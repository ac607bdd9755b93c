/** Where versions 4 and 7 of json2csv differ. Everything else is one implementation. */
import { NumberText } from "../../json/values/numbers.ts";
import { quoteText } from "../../csv/write/quote_text.ts";
import * as builtIn from "./formatters.ts";
import { textOfObject } from "./object_text.ts";
import type { ParserOptions, Transform, V4Options } from "./options.ts";
import { flattener, isBranch, unwindRecord } from "./reshape.ts";

/** A major version of json2csv. */
export type Version = 4 | 7;

export interface Rules {
  readonly version: Version;
  readonly transforms: readonly Transform[];
  readonly title: (label: string) => string;
  /** `isQuoted` is a field's `stringify`. */
  readonly cell: (value: unknown, isQuoted: boolean) => string | undefined;
  /** The cell that does not keep a row from being empty. */
  readonly blank: "" | undefined;
}

const V4_NAMES: (keyof V4Options)[] = [
  "unwind",
  "unwindBlank",
  "flatten",
  "flattenSeparator",
  "quote",
  "doubleQuote",
  "excelStrings",
];

/** Options that only one version has show which the caller means. Without any it is `usual`. */
export function rulesFor(options: ParserOptions, usual: Version): Rules {
  if (options.transforms || options.formatters) return v7Rules(options);
  const isV4 = usual === 4 || V4_NAMES.some((name) => options[name] !== undefined);
  return isV4 ? v4Rules(options) : v7Rules(options);
}

function v7Rules({ transforms, formatters: given }: ParserOptions): Rules {
  const stringFormatter = given?.string ?? builtIn.string();
  const objectFormatter = builtIn.object({ stringFormatter });
  const {
    header = stringFormatter,
    number = builtIn.default,
    object = objectFormatter,
    ...others
  } = {
    undefined: builtIn.default,
    boolean: builtIn.default,
    bigint: builtIn.default,
    symbol: builtIn.symbol({ stringFormatter }),
    function: objectFormatter,
    ...given,
  };
  return {
    version: 7,
    transforms: transforms ?? [],
    title: header,
    blank: "",
    cell(value) {
      if (typeof value === "string") return stringFormatter(value);
      if (typeof value === "number") return number(value);
      if (typeof value !== "object") return others[typeof value as "boolean"](value);
      return value instanceof NumberText ? others.bigint(BigInt(value.text)) : object(value);
    },
  };
}

function v4Rules(options: ParserOptions): Rules {
  const { unwind, unwindBlank = false, flatten, flattenSeparator, excelStrings } = options;
  const quote = typeof options.quote === "string" ? options.quote : '"';
  const doubled = typeof options.doubleQuote === "string" ? options.doubleQuote : quote + quote;
  const paths = unwind ? [unwind].flat() : [];
  const transforms: Transform[] = [];
  if (paths.length > 0) transforms.push((row) => unwindRecord(row, paths, unwindBlank, undefined));
  if (flatten) {
    const enters = (value: object) => isBranch(value) && Object.keys(value).length > 0;
    transforms.push(flattener(flattenSeparator || ".", enters));
  }

  /** With `stringify: false`, a quote at either end is taken to be the caller's own quoting. */
  function unquoted(text: string): string {
    if (quote === "") return text;
    const start = text.startsWith(quote) ? quote : "";
    const end = text.slice(start.length).endsWith(quote) ? quote : "";
    const inner = quoteText(text.slice(start.length, text.length - end.length), quote, doubled);
    return start + inner.slice(quote.length, -quote.length) + end;
  }

  function string(text: string, isQuoted: boolean): string {
    if (excelStrings && isQuoted && quote === '"') return builtIn.stringExcel(text);
    const cell = isQuoted ? quoteText(text, quote, doubled) : unquoted(text);
    return excelStrings ? `"="${cell}""` : cell;
  }

  return {
    version: 4,
    transforms,
    title: (label) => string(`${label}`, true),
    blank: undefined,
    cell(value, isQuoted) {
      if (typeof value === "string") return string(value, isQuoted);
      const type = typeof value;
      if (type === "number" || type === "boolean" || type === "bigint") return `${value}`;
      const text = textOfObject(value);
      return text === undefined ? undefined : string(text, isQuoted);
    },
  };
}
