/** The first rows of a sheet as text, in the form that the region finder takes. */
import { type RowSummary, summarize } from "../../rows/regions/summary.ts";
import type { StoredRow } from "./stored_row.ts";

/** The text of a row's cells, by their column in the sheet. */
export interface TextRow {
  readonly line: number;
  readonly cells: ReadonlyMap<number, string>;
  /** How the row stands out, as bits of `EMPHASIS`. */
  readonly emphasis: number;
}

const MAX_ROWS = 1000;
/** The finder pads every row to the widest, so a wide sheet gets fewer rows, down to the least. */
const MAX_CELLS = 100_000;
const MIN_ROWS = 30;
/** Enough to judge a cell by. */
const MAX_TEXT = 1000;

export function toTextRow(row: StoredRow): TextRow {
  const cells = new Map<number, string>();
  for (const column of row.columns.subarray(0, row.count)) {
    cells.set(column, row.cell(column).text());
  }
  return { line: row.number, cells, emphasis: row.emphasis() };
}

/** Whether a row has one cell, or is a title that is written again for each printed page. */
function saysOneThing(cells: TextRow["cells"]): boolean {
  const [first] = cells.values();
  return [...cells].every(([column, text]) =>
    text === first && !cells.has(column + 1) && !cells.has(column + 2)
  );
}

export class Sample {
  readonly rows: TextRow[] = [];
  /** The place in a summary of each column of the sheet. Columns without any cell have none. */
  readonly #places = new Map<number, number>();
  #width = 0;
  #size = 0;

  get isFull(): boolean {
    const { length } = this.rows;
    const isLarge = length * this.#places.size > MAX_CELLS || this.#size > MAX_CELLS * 100;
    return length >= MAX_ROWS || (length >= MIN_ROWS && isLarge);
  }

  add(row: TextRow): void {
    this.rows.push(row);
    for (const [column, text] of row.cells) {
      this.#places.set(column, 0);
      this.#size += text.length;
    }
  }

  /** Ends the sample, and summarises its rows. */
  close(): RowSummary[] {
    const columns = [...this.#places.keys()].sort((a, b) => a - b);
    for (const [place, column] of columns.entries()) this.#places.set(column, place);
    this.#width = columns.length;
    let isAbove = true;
    return this.rows.map(({ line, cells }, i) => {
      isAbove &&= saysOneThing(cells);
      const shown = isAbove ? new Map([...cells].slice(0, 1)) : cells;
      return this.summarize({ line, cells: shown }, i > 0 ? this.rows[i - 1].line : 0);
    });
  }

  /** Summarises any row. Cells in columns that the sample lacks go at its end. */
  summarize({ line, cells }: Pick<TextRow, "line" | "cells">, lineBefore: number): RowSummary {
    const texts = new Array<string>(this.#width).fill("");
    // The finder takes no blank row, and this one has spaces or formulas without a value.
    const isBlank = [...cells.values()].every((text) => text.slice(0, MAX_TEXT).trim() === "");
    for (const [column, text] of cells) {
      texts[this.#places.get(column) ?? texts.length] = isBlank ? "-" : text.slice(0, MAX_TEXT);
    }
    return summarize(texts, line, line > lineBefore + 1);
  }
}
