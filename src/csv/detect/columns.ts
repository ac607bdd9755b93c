/** Gives each column its type, from the options or the survey, and tells of what is in doubt. */
import type { DecimalMark } from "../../rows/regions/amounts.ts";
import { type Advice, show } from "../../text/error.ts";
import { Warnings } from "../../text/warnings.ts";
import type { ReadColumn } from "../read/cell_reader.ts";
import type { Dialect } from "../dialect.ts";
import { type CsvInputOptions, givenType, ifWrong, setAuto } from "../read/options.ts";
import type { Example } from "./forms.ts";
import type { TypeSurvey } from "./type_survey.ts";
import { decide, provenMark } from "./typing.ts";

/** A number that is not a year or a small whole one, as the names of columns can be. */
const DATA = /^(?:-\d+|-?\d+[.,]\d+|\d{5,})$/;
const VERSION = /(?:(?<!con|in)version|(?<![a-z])(?:ver|release|firmware))\W*$/i;

export function typeColumns(
  names: readonly string[],
  { tallies, forms, quotesAll, quotesBody }: TypeSurvey,
  { delimiter }: Dialect,
  options: CsvInputOptions,
  warnings: Warnings,
): ReadColumn[] {
  const { auto, exact, decimal, dateOrder, types, header = true } = options;
  const proven = decimal ?? provenMark(tallies, quotesAll);
  // Semicolons, and numbers such as 1.700.000, come from places where 330.000 is a town's population.
  const likely = delimiter === ";" || tallies.some((tally) => tally.groupsByDots) ? undefined : ".";
  const shown = new Set(
    names.map((name, i) => forms[i]?.isAmounts(name, true) && forms[i].ownMark),
  );
  const fileMark = shown.has(".") === shown.has(",") ? undefined : shown.has(".") ? "." : ",";
  const open = forms.reduce(
    (sum, form) => sum + (form?.firstOpen && form.marks.length > 1 ? form.count : 0),
    0,
  );

  const columns = names.map((name, i): ReadColumn => {
    const form = forms[i];
    const type = exact ? "exact" : givenType(options, name);
    const warn = (kind: string, found: string, { at }: Example, advice: Advice) =>
      warnings.sendForColumn("ambiguous", kind, name, `Column ${show(name)} ${found}`, at, advice);
    const isAmounts = type === "number" || (type === "auto" && form?.isAmounts(name, quotesBody));
    const isDates = type === "date" || (type === "auto" && !isAmounts && form?.isDates(name));
    const amountMark = isAmounts ? form?.markIn(name, fileMark, delimiter, open) : undefined;
    const mark: DecimalMark = decimal ?? amountMark ?? proven ?? ".";
    const order = isDates ? dateOrder ?? form?.order : undefined;
    const cell = form?.firstOpen ?? form?.first ?? form?.firstMissing;
    const readsForms = auto || type !== "auto";

    if (isDates && !order && cell && readsForms) {
      const found = `stays text, because the order of day and month in ${show(cell.text)} is open`;
      const orders = form!.firstOpen && form!.orders.length > 1
        ? form!.orders
        : [...form!.orders, "ymd"];
      warn("order", found, cell, (option) => `Set ${option("dateOrder", ...orders)}`);
      return { name, type: "string", isGiven: false, mark };
    }
    if (type !== "auto") return { name, type, isGiven: true, mark, order };
    // Version 1.10 is not version 1.1.
    if (auto && tallies[i].has["."] && VERSION.test(name)) {
      return { name, type: "string", isGiven: false, mark };
    }
    if (auto && (order || amountMark)) {
      if (amountMark && form!.currency) {
        const found = `was read as numbers, without its ${show(form!.currency)}`;
        warn(
          "currency",
          found,
          cell!,
          (option) => `Set ${option("types", "string")} to keep the text`,
        );
      }
      if (
        amountMark && form!.firstOpen && !form!.ownMark && !fileMark &&
        !cell!.text.includes(amountMark)
      ) {
        const found = `was read with the separator in ${show(cell!.text)} as grouping thousands`;
        const other = amountMark === "." ? "," : ".";
        warn(
          "thousands",
          found,
          cell!,
          ifWrong("decimal", other),
        );
      }
      if (form!.firstMissing) {
        const { text } = form!.firstMissing;
        const keep: Advice = (option) => `Set ${option("types", "string")} to keep the text`;
        warn("missing", `has ${show(text)}, which was read as null`, form!.firstMissing, keep);
      }
      return { name, type: order ? "date" : "number", isGiven: true, isGuessed: true, mark, order };
    }
    if (auto && isAmounts) {
      const found = `stays text, because ${show(cell!.text)} could have decimals or thousands`;
      warn("mark", found, cell!, (option) => `Set ${option("decimal", ".", ",")}`);
      return { name, type: "string", isGiven: false, mark };
    }

    // With `auto`, digits that got here are codes, and nobody will wonder why they are text.
    const heard = auto && tallies[i].texts === 0 && tallies[i].firstDoubtful
      ? new Warnings()
      : warnings;
    const found = decide(name, tallies[i], proven ?? likely, quotesAll, !!amountMark, heard);
    const isUnread = found.type === "string" && !found.wasReported && cell;
    if (isUnread && (amountMark || (order && form!.isRewritten))) {
      const what = order ? "dates" : "amounts";
      const like = cell === form!.firstMissing ? `${what} with gaps` : what;
      warn(what, `stays text, but looks like ${like}, such as ${show(cell.text)}`, cell, setAuto);
    } else if (isUnread && cell.text.startsWith('="')) {
      const advice: Advice = (option) =>
        `Set ${option("excelText", true)} to read the text in them`;
      warn("excel", `has formulas such as ${show(cell.text)}`, cell, advice);
    }
    // With `auto`, a column reads as it does once its type is pinned.
    const isGiven = !!auto && found.type !== "string" && found.type !== "empty";
    return { name, type: found.type, mark: found.mark, isGiven, isGuessed: isGiven };
  });

  const numeric = columns.filter(({ type }) => type === "number");
  const hasCommas = ({ type, mark }: ReadColumn, i: number) =>
    type === "number" && mark === "," && (tallies[i].has[","] || forms[i]?.ownMark === ",");
  if (!decimal && columns.some(hasCommas)) {
    const found = "Commas in numbers were read as decimal marks";
    warnings.send(
      "dialect",
      found,
      {},
      ifWrong("decimal", "."),
    );
  }
  const isData = numeric.some(({ name }) => DATA.test(name)) ||
    (numeric.length > 0 && names.every((name) => /^\d+$/.test(name)));
  if (isData && header === true && warnings.isNew("header", "data")) {
    const found = "The first row was taken for the header, but looks like data";
    warnings.send("header", found, {}, (option) => `Set ${option("header", false)} if it is`);
  }
  for (const name of typeof types === "object" && names.length > 0 ? Object.keys(types) : []) {
    if (name === "*" || names.includes(name)) continue;
    warnings.send("no-match", `There is no column ${show(name)} to give a type`);
  }
  return columns;
}
