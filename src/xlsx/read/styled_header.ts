/** Finds a header by its looks, where its names are numbers or dates and so pass for a record. */
import { isLabelled, type RowSummary } from "../../rows/regions/summary.ts";
import { type Table, tableFrom } from "../../rows/regions/tables.ts";
import type { TextRow } from "./sample.ts";
import { EMPHASIS } from "./styles.ts";

const MAX_HEADER_ROWS = 3;
/** Of the rows below a header, this share may look like it, as totals do. Stripes are more. */
const MAX_ALIKE = 0.2;

/** The table with the rows at its top that stand out as its header, if those name more columns. */
export function withStyledHeader(
  table: Table,
  rows: readonly TextRow[],
  summaries: readonly RowSummary[],
): Table {
  if (table.body > table.units) return table;
  for (const emphasis of Object.values(EMPHASIS)) {
    const standsOut = (at: number) =>
      summaries[at]?.filled > 1 && rows[at].emphasis & emphasis && !isLabelled(summaries[at]);
    let [top, end] = [table.top, table.top];
    while (standsOut(end) && (end === top || !summaries[end].followsBlank)) end++;
    while (standsOut(top - 1) && !summaries[top].followsBlank) top--;
    const below = rows.slice(end, table.end);
    const alike = below.filter((row) => row.emphasis & emphasis).length;
    const isHeader = end > top && end >= table.units && end - top <= MAX_HEADER_ROWS &&
      2 * summaries[end - 1].filled > table.profile.reach &&
      below.length > 1 && alike <= MAX_ALIKE * below.length;
    if (isHeader && namesMore(summaries.slice(top, end), summaries.slice(table.top, table.units))) {
      return tableFrom(summaries, top, end - top);
    }
  }
  return table;
}

/** The columns before the first name do not count: below such a corner stands a bold "Total". */
function namesMore(header: readonly RowSummary[], found: readonly RowSummary[]): boolean {
  const { cells } = header[0];
  const first = cells.findIndex(Boolean);
  const names = (rows: readonly RowSummary[], column: number) =>
    rows.some(({ cells }) => cells[column]);
  return cells.some((_, i) => i >= first && names(header, i) && !names(found, i));
}
