/** What the author of a workbook has marked as a table, which beats a guess from the cells. */
import { fits } from "../../rows/regions/profile.ts";
import type { RowSummary } from "../../rows/regions/summary.ts";
import { type Table, tableFrom } from "../../rows/regions/tables.ts";
import { type CellRange, parseRange } from "../cell_names.ts";
import { readRelations, type Sheet, type Workbook } from "./workbook.ts";
import { readXml } from "./xml.ts";

export interface DeclaredTable extends CellRange {
  /** Whether it is only the range of a filter, whose last row is often out of date. */
  readonly isFilter: boolean;
  readonly hasTotals: boolean;
}

const MAX_TABLES = 100;

/** The ranges that were formatted as tables with a header, and that of the sheet's filter. */
export async function declaredTables(
  { archive }: Workbook,
  sheet: Sheet,
): Promise<DeclaredTable[]> {
  const tables: DeclaredTable[] = [];
  const parts = [...(await readRelations(archive, sheet.path!)).values()]
    .filter(({ kind, path }) => kind === "table" && archive.sizeOf(path));
  for (const { path } of parts.slice(0, MAX_TABLES)) {
    await readXml(archive, path, {
      open(_name, attribute, parent) {
        const range = parent === "" && parseRange(attribute("ref") ?? "");
        if (!range || attribute("headerRowCount") === "0") return;
        tables.push({
          ...range,
          isFilter: false,
          hasTotals: Number(attribute("totalsRowCount")) > 0,
        });
      },
    });
  }
  return sheet.filter ? [...tables, { ...sheet.filter, isFilter: true, hasTotals: false }] : tables;
}

/** A table that was guessed, with the header and the end that were declared for its rows. */
export function asDeclared(
  guess: Table,
  rows: readonly RowSummary[],
  declared: readonly DeclaredTable[],
): Table {
  const firstRecord = rows[Math.min(guess.body, rows.length - 1)].line;
  const around = declared.filter(({ top, bottom }) => top <= firstRecord && firstRecord <= bottom);
  const range = around[0];
  const header = range ? rows.findIndex(({ line }) => line === range.top) : -1;
  if (header < 0) return guess;
  if (range.isFilter) {
    // People also put a filter on a row of units, or on a title.
    const isWhole = rows[header].filled === range.right - range.left + 1;
    const isMissed = guess.names === undefined || guess.header > header;
    return isWhole && isMissed && rows[header].reach >= guess.profile.reach
      ? tableFrom(rows, header)
      : guess;
  }
  // Above a declared header, only a row of a few names in an otherwise clear space groups it.
  const keepsGroups = guess.header === header && guess.top < header &&
    (guess.top === 0 || rows[guess.top].followsBlank);
  const top = keepsGroups ? guess.top : header;
  const table = tableFrom(rows, top, header + 1 - top);
  // Of tables side by side the longest counts, and records may have been added below it.
  const bottom = Math.max(...around.map(({ bottom }) => bottom));
  const isMore = (row: RowSummary) =>
    !range.hasTotals && !row.followsBlank && fits(row, table.profile);
  const after = rows.find(({ line }) => line > bottom);
  if (range.hasTotals && bottom === range.bottom) return { ...table, nextLine: bottom };
  return after && !isMore(after) ? { ...table, nextLine: after.line } : table;
}
