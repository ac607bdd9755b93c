/** What the two emitters share: the rules for a row whose record is not the same shape as all. */
import type { Row } from "../../rows/row.ts";
import { RowstreamError, show } from "../../text/error.ts";
import { unusedName } from "../choose.ts";
import type { Root, Slot } from "./nest.ts";

/** Whether no cell at or below a slot has anything in it. */
export function isVacant({ column, children }: Slot, row: Row): boolean {
  return (column < 0 || row.isEmpty(column)) && children.every((child) => isVacant(child, row));
}

/** Whether a nested object is null in this row. Where keys are left out, it is left out too. */
export function isNull(slot: Slot, row: Row, { nullsEmpty }: Root): boolean {
  return nullsEmpty && !slot.isArray && !row.omits && isVacant(slot, row);
}

/** How many elements an array has in this row: the columns of longer ones stay empty. */
export function lengthOf(array: Slot, row: Row): number {
  return array.children.findLastIndex((child) => !isVacant(child, row)) + 1;
}

/** Whether a slot takes its value from its own column, and not from its children. */
export function isCell({ column, children }: Slot, row: Row, { names }: Root): boolean {
  if (children.length === 0 || column < 0) return column >= 0;
  if (children.every((child) => isVacant(child, row))) return true;
  if (row.isEmpty(column)) return false;
  const found = `Column ${show(names[column])} and one inside it both have a value`;
  throw new RowstreamError("conflict", found, row.locate(column));
}

/** The elements of a cell in which an array was joined. They stay text. */
export function split({ column, separator }: Slot, row: Row): string[] {
  const text = row.text(column);
  return text === "" ? [] : text.split(separator!);
}

/** The key for the cells that a row has beyond the header. */
export function surplusKey({ children }: Slot): string {
  return unusedName("_extra", (name) => children.some(({ key }) => key === name));
}
