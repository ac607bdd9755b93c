/** Finds a header by its looks, where its names are numbers or dates and so pass for a record. */
import type { RowSummary } from "../../rows/regions/summary.ts";
import { type Table, tableFrom } from "../../rows/regions/tables.ts";
import type { TextRow } from "./sample.ts";
import { EMPHASIS } from "./styles.ts";

const MAX_HEADER_ROWS = 3;
/** Of the rows below a header, this share may look like it, as totals do. Stripes are more. */
const MAX_ALIKE = 0.2;

/** A table without a header, with the rows at its top that stand out from the rest as one. */
export function withStyledHeader(
  table: Table,
  rows: readonly TextRow[],
  summaries: readonly RowSummary[],
): Table {
  if (table.names !== undefined) return table;
  for (const emphasis of Object.values(EMPHASIS)) {
    const standsOut = (at: number) => summaries[at]?.filled > 1 && rows[at].emphasis & emphasis;
    let [top, end] = [table.top, table.top];
    while (standsOut(end) && (end === top || !summaries[end].followsBlank)) end++;
    while (standsOut(top - 1) && !summaries[top].followsBlank) top--;
    const below = rows.slice(end, table.end);
    const alike = below.filter((row) => row.emphasis & emphasis).length;
    const isHeader = end > top && end - top <= MAX_HEADER_ROWS &&
      2 * summaries[end - 1].filled > table.profile.reach &&
      below.length > 1 && alike <= MAX_ALIKE * below.length;
    if (isHeader) return tableFrom(summaries, top, end - top);
  }
  return table;
}
