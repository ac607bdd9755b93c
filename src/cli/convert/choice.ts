/** Words for what a conversion guessed, and the flags that leave it nothing to guess. */
import type { InputFormatName, InspectOptions } from "../../convert/options.ts";
import type { FileFacts, FoundTable } from "../../convert/reading.ts";
import { INSPECT } from "../../convert/schema.ts";
import { optionsToText, toKebabCase } from "../../options/from_text.ts";
import { show } from "../../text/error.ts";
import { alternatives } from "../../text/option_check.ts";
import { asFlag, asWord } from "../messages.ts";

const DELIMITERS = new Map([[",", "commas"], [";", "semicolons"], ["\t", "tabs"], ["|", "pipes"]]);

export const FORMAT_NAMES: Readonly<Record<string, string>> = {
  csv: "CSV",
  tsv: "TSV",
  json: "JSON",
  ndjson: "NDJSON",
  xlsx: "XLSX",
  zip: "ZIP",
};

/** Such as `CSV with semicolons, in windows-1252`. */
export function describeFormat(format: InputFormatName, { encoding, dialect }: FileFacts): string {
  const delimiter = dialect && (DELIMITERS.get(dialect.delimiter) ?? show(dialect.delimiter));
  return FORMAT_NAMES[format] + (delimiter ? ` with ${delimiter}` : "") +
    (encoding && encoding !== "utf-8" ? `, in ${encoding}` : "");
}

/** Such as `sheet "May", rows 3 to 80`. It is empty for a table that is the whole document. */
export function describePlace({ path, sheet, lines }: FoundTable): string {
  if (path !== undefined) return path === "$" ? "" : `the records at ${show(path)}`;
  const range = lines && `${sheet === undefined ? "lines" : "rows"} ${lines[0]} to ${lines[1]}`;
  return [sheet !== undefined && `sheet ${show(sheet)}`, range].filter(Boolean).join(", ");
}

/** The flags for these options as words of a shell, but for those that were `given` already. */
export function asFlags(options: InspectOptions, given: object = {}): string[] {
  const typed = new Map(optionsToText(INSPECT, pick(given, options)));
  return optionsToText(INSPECT, options).flatMap(([name, text]) => {
    const value = options[name as keyof InspectOptions];
    if (typed.get(name) === text || (name === "header" && value === true)) return [];
    if (typeof value === "boolean") return [asFlag(name, value)];
    // A flag that can stand alone might take the next word for a file.
    const mayStandAlone = alternatives(INSPECT[name as keyof InspectOptions]).includes("boolean");
    return [mayStandAlone ? `--${toKebabCase(name)}=${asWord(text)}` : asFlag(name, text)];
  });
}

/** The flags that read a table with nothing guessed. */
export function pinsOf(format: InputFormatName, table: FoundTable, given: object = {}): string[] {
  return asFlags({ from: format, auto: false, ...table.options }, given);
}

function pick(from: object, names: object): object {
  return Object.fromEntries(Object.entries(from).filter(([name]) => Object.hasOwn(names, name)));
}
