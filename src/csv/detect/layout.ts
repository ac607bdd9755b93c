/** Applies the region finder to CSV text: which lines are the header, and where the records are. */
import { countOf, isLabelled, isNames, type RowSummary } from "../../rows/regions/summary.ts";
import {
  columnNames,
  findTables,
  mainTable,
  type Table,
  tableFrom,
} from "../../rows/regions/tables.ts";
import { joinNames } from "../../rows/regions/header.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Dialect } from "../dialect.ts";
import { type CsvInputOptions, findsRegions } from "../read/options.ts";

/** How a text is to be read. */
export interface Layout {
  readonly dialect: Dialect;
  /** The caller's options, with what was guessed about the header in the place of what they lack. */
  readonly options: CsvInputOptions;
  /** The rows of the sample, and what the region finder made of them. Empty if it was not asked. */
  readonly rows: readonly RowSummary[];
  readonly tables: readonly Table[];
  /** The table that is read. */
  readonly table?: Table;
  /** Whether the columns get made-up names, as many as the longest row needs. */
  readonly isHeadless?: boolean;
  /** The last line that looks like units, but is a record by the caller's `unitRows`. */
  readonly keptLine?: number;
}

/** Without `auto`: the table that is read, and the row that is taken for its header. */
export function literalStart(
  rows: readonly RowSummary[],
  tables: readonly Table[],
): [table: Table, header: number] {
  const main = mainTable(tables);
  const isWidest = tables.every((table) =>
    table.top >= main.top || table.profile.reach < main.profile.reach
  );
  const table = isWidest ? main : tables[0];
  const { header, profile: { reach } } = table;
  const [first] = rows;
  // A first row that can be the header stays that, unless a blank line parts it from the table.
  const canName = isNames(first) && !isLabelled(first) && first.cells.length >= reach &&
    (table.isCertain ? first.filled >= reach : 2 * first.filled > reach) &&
    first.cells[0][0] !== "#";
  const isApart = countOf(rows, (row, i) => i > 0 && i <= header && row.followsBlank) > 0;
  return [table, canName && !isApart ? 0 : header];
}

/** The layout of a text whose first rows, in `dialect`, are `rows`. */
export function findLayout(
  rows: readonly RowSummary[],
  dialect: Dialect,
  options: CsvInputOptions,
): Layout {
  const tables = findTables(rows);
  const { table: wanted, header, headerRows, unitRows, skipLines } = options;
  if (wanted !== undefined && !tables[wanted - 1] && rows.length > 0) {
    throw new RowstreamError(
      "not-found",
      `There is no table ${wanted}: the look-ahead has ${tables.length}`,
      {},
      (option) => `Set ${option("table", ...tables.slice(0, 9).map((_, i) => i + 1))}`,
    );
  }
  if (rows.length === 0) return { dialect, options, rows, tables };
  const isAuto = findsRegions(options);
  const [literal, start] = literalStart(rows, tables);
  let table = wanted
    ? tables[wanted - 1]
    : !isAuto
    ? literal
    : skipLines === undefined
    ? mainTable(tables)
    : tables[0];
  let top = isAuto ? table.top : start;
  if (headerRows !== undefined) {
    // Rows above the names belong to the header, unless they are set apart or are a title.
    const isTitle = (row: RowSummary) => row.reach === 1 && row.cells.length === 1;
    top = table.header;
    while (
      top > table.header - headerRows + 1 && top > 0 && !rows[top].followsBlank &&
      !isTitle(rows[top - 1])
    ) top--;
  }
  const hasNames = (header ?? true) === true;
  if ((skipLines !== undefined && !wanted) || (!hasNames && !isAuto)) top = 0;
  const from = (index: number): Dialect =>
    index > 0 ? { ...dialect, skipLines: rows[index].line - 1 } : dialect;
  if (!isAuto) return { dialect: from(top), options, rows, tables, table };

  if (!hasNames) table = tableFrom(rows, top, 0);
  else if (top !== table.top || headerRows !== undefined || (header && !table.names)) {
    table = tableFrom(rows, top, headerRows);
  }
  const found = { dialect: from(top), rows, tables, table };
  if (!hasNames) return { ...found, options };
  if (!table.names) return { ...found, options: { ...options, header: false }, isHeadless: true };
  const { units } = table;
  const body = units + (unitRows ?? table.body - units);
  const kept = { ...found, keptLine: body < table.body ? rows[table.body - 1].line : undefined };
  const names = columnNames(table, rows);
  const written = joinNames(rows.slice(top, units).map(({ cells }) => cells));
  if (names.join() === written.join() || body >= rows.length) {
    return { ...kept, options: { ...options, headerRows: units - top, unitRows: body - units } };
  }
  const given = { ...options, header: names, headerRows: undefined, unitRows: undefined };
  return { ...kept, dialect: from(body), options: given };
}
