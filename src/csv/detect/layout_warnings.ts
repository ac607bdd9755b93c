/** Tells what a layout leaves out and, without `auto`, what it reads although it looks like clutter. */
import { hasTotalWord, isBareTotal } from "../../rows/regions/profile.ts";
import { isNames, type RowSummary } from "../../rows/regions/summary.ts";
import { TableEnd } from "../../rows/regions/table_end.ts";
import { type Advice, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { InputWindow } from "../../text/window.ts";
import { givenDialect } from "../dialect.ts";
import { linesWere } from "../line_ranges.ts";
import { type CsvInputOptions, findsRegions, ifWrong, setAuto } from "../read/options.ts";
import type { Layout } from "./layout.ts";

/** Tells of each way in which the layout that was found is not the one that `options` give. */
export function warnOfLayout(
  { dialect: found, options: settled, rows, tables, table, isHeadless }: Layout,
  options: CsvInputOptions,
  window: InputWindow,
  warnings: Warnings,
): void {
  const given = givenDialect(options);
  const isSql = found.sqlText && !given.sqlText;
  for (const name of ["delimiter", "quote", "escape"] as const) {
    if (found[name] === given[name] || (isSql && name !== "delimiter")) continue;
    const text = found.isOneColumn
      ? "Input was read as one column, with its commas as text"
      : `Input was read with the ${name} ${show(found[name]!)}`;
    warnings.send("dialect", text, {}, ifWrong(name, given[name] ?? found.quote));
  }
  if (isSql) {
    warnings.send(
      "dialect",
      "Input was read as the text format of a database",
      {},
      ifWrong("sqlText", false),
    );
  }
  if (found.trimStart && !given.trimStart) {
    const advice = ifWrong(found.aligned ? "aligned" : "trim", false);
    warnings.send("dialect", "Spaces beside the delimiters were dropped", {}, advice);
  }
  const start = rows[table?.top ?? 0]?.line;
  const skipped = settled.header === options.header || isHeadless ? found.skipLines : start - 1;
  const [first] = window.text(0, Math.min(window.length, 400)).trimStart().split(/[\r\n]/);
  if (skipped > given.skipLines) {
    const text = `${linesWere(1, skipped)} passed over, as standing above the table: ${
      show(first)
    }`;
    warnings.send("skipped", text, {}, ifWrong("skipLines", 0));
  }
  if (!table) return;
  const lineOf = (at: number) => ({ line: rows[at].line });
  const textOf = (at: number) => show(rows[at].cells.join(found.delimiter));
  const isAuto = findsRegions(options);
  for (const [i, other] of options.table === undefined ? tables.entries() : []) {
    if (other.top === table.top || (other.top < table.end && other.end > table.top)) continue;
    const isLeftOut = isAuto || rows[other.top].line <= found.skipLines;
    const text = `Table ${i + 1} of ${tables.length} ${
      isLeftOut ? "was left out" : "is read as more rows"
    }`;
    warnings.send(
      isLeftOut ? "skipped" : "ambiguous",
      `${text}: ${textOf(other.header)}`,
      lineOf(other.top),
      (option) => `Set ${option("table", i + 1)} to read it${isLeftOut ? "" : " alone"}`,
    );
  }
  if (isHeadless) {
    warnings.send(
      "header",
      "The first row is a record, so the names were made up",
      {},
      ifWrong("header", true),
    );
  }
  if (options.header === false || Array.isArray(options.header)) return;
  const range = (from: number, to: number) => linesWere(rows[from].line, rows[to - 1].line);
  if (table.top < table.header && options.headerRows === undefined) {
    const text = isAuto
      ? `${range(table.top, table.header)} joined with the names below: ${textOf(table.top)}`
      : `${textOf(table.top)} may group the names below it`;
    warnings.send("header", text, lineOf(table.top), isAuto ? ifWrong("headerRows", 1) : setAuto);
  }
  if (table.units < table.body && options.unitRows === undefined) {
    const text = isAuto
      ? `${range(table.units, table.body)} left out as units: ${textOf(table.units)}`
      : `${textOf(table.units)} is a record, but looks like a row of units`;
    const advice = isAuto ? ifWrong("unitRows", 0) : setAuto;
    warnings.send(isAuto ? "skipped" : "ambiguous", text, lineOf(table.units), advice);
  }
  if (
    !isAuto && !table.names && rows[table.top].line > found.skipLines &&
    warnings.isNew("header", "data")
  ) {
    const text = `The ${
      rows.length > 1 ? "first" : "only"
    } row was taken for the header, but looks like data`;
    warnings.send("header", text, {}, (option) => `Set ${option("header", false)} if it is`);
  }
}

/** Without `auto`, tells of the first row of the sample in which `geo.x` and `geo.y` are all empty. */
export function warnOfEmptyObject(
  { rows, table, options }: Layout,
  names: readonly string[],
  warnings: Warnings,
): void {
  const { auto, empty, nest, emptyObjects } = options as CsvInputOptions & Record<string, unknown>;
  if (!table?.names || auto || empty === "omit" || nest === false || emptyObjects) return;
  const parents = names.map((name) => /^[a-z_]\w*(?=\.[a-z_][\w.]*$)/i.exec(name)?.[0]);
  const objects = new Set(parents);
  // A name that is also a column's does not nest.
  for (const name of [undefined, ...names]) objects.delete(name);
  for (const { cells, line } of objects.size > 0 ? rows.slice(table.body, table.end) : []) {
    const filled = new Set(parents.filter((_, i) => cells[i]));
    const vacant = [...objects].find((name) => !filled.has(name));
    if (!vacant) continue;
    const advice: Advice = (option) => `Set ${option("emptyObjects", "null")} to make it null`;
    return warnings.send("ambiguous", `All cells of ${show(vacant)} are empty`, { line }, advice);
  }
}

/**
 * Tells of a record that looks like a total or, without `auto`, like a note. `last` is the last
 * record, which the sample may not reach.
 */
export function warnOfFooter(
  { rows, table, dialect, options }: Layout,
  last: RowSummary,
  warnings: Warnings,
): void {
  if (!table || table.profile.reach < 2) return;
  if (findsRegions(options)) {
    const hasGap = table.profile.columns.some(({ isFull }, i) => isFull && !last.cells[i]);
    if (!isBareTotal(last.cells[0]) && !(hasGap && hasTotalWord(last))) return;
    const { line } = last;
    const text = `${show(last.cells.join(dialect.delimiter))} was kept as a record`;
    return warnings.send(
      "ambiguous",
      text,
      { line },
      (option) => `Set ${option("dropLines", `${line}-`)} if it is a total`,
    );
  }
  const isWhole = last.line <= rows.at(-1)!.line && rows.every(({ weight }) => weight === 1);
  const at = table.roles.findIndex((role, i) =>
    (role === "total" || role === "note" || (role === "header" && table.profile.typed === 0)) &&
    (isWhole || table.body + i < table.end)
  );
  const end = new TableEnd(table);
  end.skip();
  const row = at >= 0
    ? rows[table.body + at]
    : !isWhole && !isNames(last) && end.doubts(last) && last;
  if (!row || row.filled === 0) return;
  const looks = table.roles[at] === "header" ? "the header again" : "a total or a note";
  const text = `${show(row.cells.join(dialect.delimiter))} is a record, but looks like ${looks}`;
  warnings.send("ambiguous", text, { line: row.line }, setAuto);
}
