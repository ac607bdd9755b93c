/** How a spreadsheet names its cells, and how many it has. */

export const EXCEL_LIMITS = { rows: 1_048_576, columns: 16_384, cellLength: 32_767 } as const;

/** The letters of a column, counted from 0: A to Z, then AA. */
export function columnName(column: number): string {
  const last = String.fromCharCode(0x41 + column % 26);
  return column < 26 ? last : columnName(Math.floor(column / 26) - 1) + last;
}
