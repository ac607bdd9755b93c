/** Names what the guesses about a sheet have left out, each with the option that overrules it. */
import { linesWere } from "../../csv/line_ranges.ts";
import { ifWrong } from "../../csv/read/options.ts";
import { type Advice, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import { startOf } from "./body_survey.ts";
import type { SheetOptions } from "./options.ts";
import type { SheetTable } from "./survey.ts";

/** The rest of the rows that were left out are counted. */
const MAX_NAMED = 10;

const REASONS = {
  total: "as a total",
  note: "as a note",
  header: "as the header again",
  beyond: "as standing below the table",
};

export function warnOfGuesses(table: SheetTable, options: SheetOptions, warnings: Warnings): void {
  const { sheet, titles, units, dropped, others, top } = table;
  const { headerRows = 0 } = table.options;
  const skipped = (first: number, last: number, reason: string, text: string, advice: Advice) =>
    warnings.send(
      "skipped",
      `${linesWere(first, last)} left out, ${reason}: ${show(text)}`,
      {},
      advice,
    );

  if (table.columns.length === 0) {
    return warnings.send("no-match", `The sheet ${show(sheet.name)} has no cells to read`);
  }
  if (titles.length > 0) {
    const [{ line, cells }] = titles;
    const advice = ifWrong("skipLines", line - 1);
    skipped(line, titles.at(-1)!.line, "as standing above the table", startOf(cells), advice);
  }
  if (headerRows === 0 && options.header === undefined) {
    const found = "The first row is a record, so the names were made up";
    warnings.send("header", found, { line: top }, ifWrong("header", true));
  }
  if (headerRows > 1 && options.headerRows === undefined) {
    const found = `The names of the columns were joined from ${headerRows} rows`;
    warnings.send("header", found, { line: top }, ifWrong("headerRows", 1));
  }
  if (units.length > 0) {
    const [{ line, cells }] = units;
    skipped(line, units.at(-1)!.line, "as units", startOf(cells), ifWrong("unitRows", 0));
  }
  for (const { first, last, role, text } of dropped.slice(0, MAX_NAMED)) {
    skipped(first, last, REASONS[role], text, ifWrong("dropLines", ""));
  }
  if (dropped.length > MAX_NAMED) {
    const found = `Totals, notes or headers were left out in ${
      dropped.length - MAX_NAMED
    } more places`;
    warnings.send("skipped", found, { line: dropped[MAX_NAMED].first }, ifWrong("dropLines", ""));
  }
  for (
    const { line, options: { table: number } } of options.table ? [] : others.slice(0, MAX_NAMED)
  ) {
    const advice: Advice = (option) => `Set ${option("table", number!)} to read it`;
    warnings.send("skipped", `Table ${number} of the sheet was left out`, { line }, advice);
  }
}
