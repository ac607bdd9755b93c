/** How a spreadsheet names its cells, and how many it has. */

export const EXCEL_LIMITS = { rows: 1_048_576, columns: 16_384, cellLength: 32_767 } as const;

/** The letters of a column, counted from 0: A to Z, then AA. */
export function columnName(column: number): string {
  const last = String.fromCharCode(0x41 + column % 26);
  return column < 26 ? last : columnName(Math.floor(column / 26) - 1) + last;
}

/** A block of cells, with its ends included. Rows count from 1 and columns from 0. */
export interface CellRange {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

/** Reads a name such as `B7`. */
export function parseCellName(name: string): { column: number; row: number } | undefined {
  const [, letters, row] = /^\$?([A-Z]{1,3})\$?(\d*)$/i.exec(name) ?? [];
  if (letters === undefined) return undefined;
  let column = 0;
  for (const letter of letters) column = column * 26 + parseInt(letter, 36) - 9;
  return { column: column - 1, row: Number(row) };
}

/** Reads a range such as `A1:C2`. */
export function parseRange(text: string): CellRange | undefined {
  const [first, last] = text.split(":", 2).map(parseCellName);
  return first && last &&
    { top: first.row, left: first.column, bottom: last.row, right: last.column };
}
