/** The line or two in which `rowstream convert` says what it chose. */
import type { Conversion } from "../../convert/conversion.ts";
import type { InspectOptions } from "../../convert/options.ts";
import { asWord, count } from "../messages.ts";
import { asFlags, describeFormat, describePlace, pinsOf } from "./choice.ts";
import type { Source } from "./sources.ts";

/** Pins that are longer, as the types of a wide table make them, are left to `inspect`. */
const LONGEST_PINS = 300;

/** `written` is such as `CSV to out.csv`, and `given` has the options that the user typed. */
export function reportOf(
  { files, isLinked }: Conversion,
  sources: readonly Source[],
  given: InspectOptions,
  written: string,
): string[] {
  const distinct = (words: (file: typeof files[number]) => string) => [
    ...new Set(files.map(words)),
  ];
  const formats = distinct(({ formatName, reading }) => describeFormat(formatName, reading.facts));
  const places = distinct(({ reading }) => describePlace(reading.table));
  const format = formats.length <= 2 ? formats.join(" and ") : "several formats";
  const place = places.length === 1 && places[0] ? ` (${places[0]})` : "";
  const read = files.length === 1 ? format : `${count(files.length, "file")} of ${format}`;
  const lines = [`Read ${read}${place}, and wrote ${written}`];

  const hasGuessed = files.some(({ reading }) => Object.keys(reading.table.options).length > 0);
  // The pins of one table would leave out the others of its document.
  if (!hasGuessed || given.auto === false || isLinked) return lines;
  const pins = distinct(({ formatName, reading }) =>
    pinsOf(formatName, reading.table, given).join(" ")
  );
  const layouts = distinct(({ reading }) => {
    const { types: _, empty: _empty, ...layout } = reading.table.options;
    return asFlags(layout, given).join(" ");
  });
  if (files.some(({ reading }) => reading.table.options.dropLines) && !given.dropLines) {
    lines.push("For a file of another length, leave --drop-lines and --no-auto out of the pins");
  }
  const fits = (all: string[]) => all.length === 1 && all[0].length <= LONGEST_PINS;
  const how = given.table === undefined ? "add" : "replace --table with";
  if (fits(pins)) return [...lines, `To pin that, ${how}: ${pins[0]}`];
  if (fits(layouts) && layouts[0]) {
    return [
      ...lines,
      `To pin all but the types, which rowstream inspect has, ${how}: ${layouts[0]}`,
    ];
  }
  const file = sources.length === 1 ? asWord(sources[0].path) : "FILE";
  return [...lines, `For the flags that pin that, run: rowstream inspect ${file}`];
}
