import { show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { ReadColumn } from "../read/cell_reader.ts";
import type { Dialect } from "../dialect.ts";
import { type CsvInputOptions, givenType } from "../read/options.ts";
import type { TypeSurvey } from "./type_survey.ts";
import { decide, provenMark } from "./typing.ts";

/** A number that is not a year or a small whole one, as the names of columns can be. */
const DATA = /^(?:-\d+|-?\d+[.,]\d+|\d{5,})$/;

/** Gives each column its type, from the options or the survey, and tells of what is in doubt. */
export function typeColumns(
  names: readonly string[],
  { tallies, quotesAll }: TypeSurvey,
  dialect: Dialect,
  options: CsvInputOptions,
  warnings: Warnings,
): ReadColumn[] {
  const { exact, decimal, types, header = true } = options;
  const proven = decimal ?? provenMark(tallies, quotesAll);
  // Semicolons come from places where 330.000 is a town's population.
  const likely = dialect.delimiter === ";" ? undefined : ".";
  const columns = names.map((name, i): ReadColumn => {
    const type = exact ? "exact" : givenType(options, name);
    const mark = decimal ?? (tallies[i].proves[","] ? "," : proven ?? ".");
    if (type !== "auto") return { name, type, isGiven: true, mark };
    return {
      name,
      isGiven: false,
      ...decide(name, tallies[i], proven ?? likely, quotesAll, warnings),
    };
  });

  const numeric = columns.filter(({ type }) => type === "number");
  if (
    columns.some(({ type, mark }, i) => type === "number" && mark === "," && tallies[i].has[","])
  ) {
    const found = "Commas in numbers were read as decimal marks";
    warnings.send("dialect", found, {}, (option) => `Set ${option("decimal")} if that is wrong`);
  }
  const isData = numeric.some(({ name }) => DATA.test(name)) ||
    (numeric.length > 0 && names.every((name) => /^\d+$/.test(name)));
  if (isData && header === true) {
    const found = "The first row was taken for the header, but looks like data";
    warnings.send("header", found, {}, (option) => `Set ${option("header", false)} if it is`);
  }
  for (const name of typeof types === "object" && names.length > 0 ? Object.keys(types) : []) {
    if (name === "*" || names.includes(name)) continue;
    warnings.send("no-match", `There is no column ${show(name)} to give a type`);
  }
  return columns;
}
