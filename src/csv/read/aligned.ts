/** Where columns are aligned with spaces, an empty cell leaves no trace but a wider gap. */
import { CELL_SIZE, END, START } from "./cells.ts";
import type { CsvScanner } from "./scanner.ts";

/** From one character of a line to another. */
export type Span = [start: number, end: number];

/** Where each cell of the current row stands. */
export function spansOf({ cells, count, rowStart, window }: CsvScanner): Span[] {
  let index = rowStart;
  let place = 0;
  const placeOf = (next: number) => place += window.countCharacters(index, index = next);
  return Array.from(
    { length: count },
    (_, i) => [placeOf(cells[i * CELL_SIZE + START]), placeOf(cells[i * CELL_SIZE + END])],
  );
}

/** Moves each cell of a padded row below the name that it overlaps. False if any has none. */
export function placeCells(scanner: CsvScanner, names: readonly Span[]): boolean {
  let next = 0;
  const columns = spansOf(scanner).map(([start, end]) => {
    while (next < names.length && names[next][1] <= start) next++;
    return names[next]?.[0] < end ? next++ : -1;
  });
  if (columns.includes(-1)) return false;
  for (let i = columns.length - 1; i >= 0 && columns[i] > i; i--) {
    const cell = i * CELL_SIZE;
    scanner.cells.copyWithin(columns[i] * CELL_SIZE, cell, cell + CELL_SIZE);
    scanner.cells.fill(0, cell, cell + CELL_SIZE);
  }
  scanner.count = names.length;
  return true;
}
