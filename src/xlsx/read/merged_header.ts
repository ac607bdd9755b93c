/** What merged cells say about a header: how many rows it has, and how far each group reaches. */
import { joinNames } from "../../rows/regions/header.ts";
import { isNames, type RowSummary } from "../../rows/regions/summary.ts";
import type { CellRange } from "../cell_names.ts";
import type { TextRow } from "./sample.ts";

/** Rows of a sample: from `top` up to `end`. */
export interface HeaderRows {
  top: number;
  end: number;
}

const MAX_HEADER_ROWS = 6;

const textAt = (row: TextRow, column: number) => row.cells.get(column)?.trim() ?? "";

/** Adds the rows above and below a header that merged cells tie to it. */
export function widenHeader(
  { top, end }: HeaderRows,
  rows: readonly TextRow[],
  summaries: readonly RowSummary[],
  merges: readonly CellRange[],
): HeaderRows {
  const startingIn = (at: number) =>
    merges.filter((merge) => merge.top === rows[at].line && textAt(rows[at], merge.left) !== "");
  /** How many cells with text a row has within the columns of a range. */
  const namesUnder = ({ left, right }: CellRange, row: TextRow) =>
    [...row.cells.keys()].filter((column) => column >= left && column <= right).length;
  const hasGroups = (at: number, merge: CellRange) =>
    merge.bottom + 1 === rows[at + 1].line && namesUnder(merge, rows[at + 1]) > 1;

  for (; end < rows.length - 1 && end - top < MAX_HEADER_ROWS; end++) {
    const next = summaries[end];
    const reachesDown = rows.slice(top, end).some((_, i) =>
      startingIn(top + i).some(({ bottom }) => bottom >= next.line)
    );
    // Below a name that merely has room, such as a wide "Address", come records and not names.
    const isGrouped = isNames(next) && summaries[end + 1].values > next.values &&
      startingIn(end - 1).some((merge) => hasGroups(end - 1, merge));
    if (!reachesDown && !isGrouped) break;
  }
  for (; top > 0 && end - top < MAX_HEADER_ROWS; top--) {
    const above = startingIn(top - 1);
    const first = Math.min(...rows[top].cells.keys());
    // A title is merged too, but stands alone and starts where the table does.
    const isTitle = summaries[top - 1].filled === 1 && above.every(({ left }) => left <= first);
    const reachesDown = above.some(({ bottom }) => bottom >= rows[top].line);
    if (!reachesDown && (isTitle || !above.some((merge) => hasGroups(top - 1, merge)))) break;
  }
  return { top, end };
}

/** The names of `columns`, such as `Sales.North`. A column that has none gets `""`. */
export function headerNames(
  header: readonly TextRow[],
  columns: readonly number[],
  merges: readonly CellRange[],
): string[] {
  const grid = header.map((row) => columns.map((column) => textAt(row, column)));
  const places = new Map(columns.map((column, place) => [column, place]));
  let hasMergedGroups = false;
  for (const [level, row] of header.entries()) {
    for (const { left, right } of merges.filter(({ top }) => top === row.line)) {
      const text = textAt(row, left);
      hasMergedGroups ||= right > left && level < header.length - 1;
      for (let column = left + 1; column <= right && text !== ""; column++) {
        if (places.has(column)) grid[level][places.get(column)!] ||= text;
      }
    }
  }
  if (!hasMergedGroups) return joinNames(grid);
  // A merged group says where it ends, so no column takes the group of the one before it.
  return columns.map((_, place) => {
    const parts = grid.map((texts) => texts[place]).filter(Boolean);
    return parts.filter((part, i) => part !== parts[i - 1]).join(".");
  });
}
