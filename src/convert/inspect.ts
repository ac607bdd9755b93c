import { LinkedTables } from "../export/linked_tables.ts";
import { ANY, pathOf } from "../inspect/route.ts";
import { LINKED, stepsTo } from "../shape/flatten/layout.ts";
import type { LinkedTable } from "../shape/linked/schema.ts";
import { RowstreamError } from "../text/error.ts";
import { Warnings } from "../text/warnings.ts";
import { type ColumnInfo, ColumnStats } from "./column_stats.ts";
import { Conversion } from "./conversion.ts";
import { JsonReading } from "./inputs/json.ts";
import type { InputFormatName, InspectOptions } from "./options.ts";
import type { FileFacts, FoundTable, Reading } from "./reading.ts";
import type { ConvertSource } from "./source.ts";

/** A table that was found. */
export interface TableInfo extends FoundTable {
  /** How many rows it has, or `limit` if that is less. */
  readonly rows: number;
  /** Its columns, in order. */
  readonly columns: readonly ColumnInfo[];
  /** The tables that `tables: "linked"` would make of the arrays in its records. */
  readonly children: readonly ChildTableInfo[];
}

/** An array of objects inside the records of a table, or a map. */
export interface ChildTableInfo {
  /** The name of its sheet or file. */
  readonly name: string;
  /** Where it lies in a record. */
  readonly path: string;
  /** How many rows it has. */
  readonly rows: number;
  /** Its columns, in order. */
  readonly columns: readonly ColumnInfo[];
}

/** What `inspect` finds. */
export interface Inspection extends FileFacts {
  /** The format of the first file. */
  readonly format: InputFormatName;
  /** Its tables. The first is the one that `convert` writes. */
  readonly tables: readonly TableInfo[];
  /** The options that give the first table with nothing guessed. */
  readonly options: InspectOptions;
}

/**
 * Tells what a file holds: its format, its tables and their columns, and what `convert` would guess.
 *
 * @example
 * ```ts
 * import { inspect } from "@rowstream/core/convert";
 *
 * const { tables, options } = await inspect('{"page":1,"items":[{"id":1},{"id":2}]}');
 * tables[0].rows; // => 2
 * options; // => { select: "items.*" }
 * ```
 *
 * @param source Whatever `convert` takes.
 * @param options Whatever is not to be guessed. With `limit`, each table is read only so far.
 * @returns The findings, as plain data.
 * @throws {RowstreamError} For a bad option, or a fault in the first table.
 */
export async function inspect(
  source: ConvertSource,
  options: InspectOptions = {},
): Promise<Inspection> {
  const conversion = await Conversion.open(source, options);
  const inspection = await conversion.guarded(inspectConversion(conversion));
  await conversion.close();
  return inspection;
}

/** It leaves the conversion ready to be written, unless its source is records. */
export async function inspectConversion(conversion: Conversion): Promise<Inspection> {
  const { plan, files: [{ formatName, reading, reopen }] } = conversion;
  await conversion.surveyRows();
  const stats = new ColumnStats(conversion.store.budget);
  await exhaust(conversion.tables({ warnings: plan.warnings, isLast: false }).read(() => stats));
  const [first, ...others] = await reading.tables();
  const tables = [await describe(first, stats, reading, conversion)];
  const { limit, limits, encoding, badRows } = plan.options;
  for (const table of others) {
    const quiet = { warnings: new Warnings(), isLast: false };
    const options = { limit, limits, encoding, badRows, ...table.options, auto: false };
    const stats = new ColumnStats(conversion.store.budget);
    try {
      const other = await reopen!({ ...plan, ...quiet, options });
      await other.survey?.([other]);
      await exhaust(other.rows(stats, quiet));
      tables.push(await describe(table, stats, other, conversion));
    } catch (error) {
      if (!(error instanceof RowstreamError)) throw error;
      plan.warnings.send(
        "skipped",
        `Table ${tables.length + 1} can be read only in part. ${error.message}`,
      );
      tables.push({ ...table, rows: stats.rows, columns: stats.columns, children: [] });
    }
  }
  return { format: formatName, ...reading.facts, tables, options: first.options };
}

async function describe(
  table: FoundTable,
  { rows, columns }: ColumnStats,
  reading: Reading,
  { store }: Conversion,
): Promise<TableInfo> {
  const children: (LinkedTable & { own: string; stats: ColumnStats })[] = [];
  const mayNest = columns.some(({ type }) =>
    type === "array" || type === "object" || type === "mixed"
  );
  if (mayNest && reading instanceof JsonReading && !reading.plan.options.unwind) {
    const plan = { ...reading.plan, warnings: new Warnings() };
    try {
      const linked = await LinkedTables.survey([{ ...reading.json, plan }], "records", false);
      await exhaust(linked.read((own, table) => {
        children.push({ ...table, own, stats: new ColumnStats(store.budget) });
        return children.at(-1)!.stats;
      }, plan.warnings));
    } catch (error) {
      // There are more than a limit allows. The table itself is sound.
      if (!(error instanceof RowstreamError && error.code === "limit")) throw error;
      children.length = 0;
    }
  }
  return {
    ...table,
    rows,
    columns,
    children: children.slice(1).map(({ own, field, stats }) => ({
      name: own,
      path: pathOf(stepsTo(field.parent!).map((step) => step === LINKED ? ANY : step)),
      rows: stats.rows,
      columns: stats.columns,
    })),
  };
}

async function exhaust(pauses: AsyncIterable<void>): Promise<void> {
  for await (const _ of pauses);
}
