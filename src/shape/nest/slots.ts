/** What the two emitters share: the rules for a row whose record is not the same shape as all. */
import type { CellReader } from "../../csv/read/cell_reader.ts";
import { CELL_SIZE, END, FLAGS, START } from "../../csv/read/cells.ts";
import type { RowReader } from "../../csv/read/rows.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Slot } from "./nest.ts";

/** Whether no cell at or below a slot has anything in it. */
export function isVacant(slot: Slot, rows: RowReader): boolean {
  const { cells } = rows;
  const cell = slot.column * CELL_SIZE;
  if (cell >= 0 && (cells[cell + END] > cells[cell + START] || cells[cell + FLAGS] !== 0)) {
    return false;
  }
  return slot.children.every((child) => isVacant(child, rows));
}

/** How many elements an array has in this row: the columns of longer ones stay empty. */
export function lengthOf(array: Slot, rows: RowReader): number {
  return array.children.findLastIndex((child) => !isVacant(child, rows)) + 1;
}

/** Whether a slot takes its value from its own column, and not from its children. */
export function isCell(slot: Slot, { rows, columns }: CellReader): boolean {
  if (slot.children.length === 0 || slot.column < 0) return slot.column >= 0;
  if (slot.children.every((child) => isVacant(child, rows))) return true;
  if (isVacant({ ...slot, children: [] }, rows)) return false;
  const found = `Column ${show(columns[slot.column].name)} and one inside it both have a value`;
  throw new RowstreamError("conflict", found, rows.locate(slot.column));
}

/** The key for the cells that a row has beyond the header. */
export function surplusKey({ children }: Slot): string {
  let key = "_extra";
  while (children.some((child) => child.key === key)) key = `_${key}`;
  return key;
}
