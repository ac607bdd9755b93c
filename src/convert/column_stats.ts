import type { Budget } from "../export/block_store.ts";
import type { Row } from "../rows/row.ts";
import type { RowSink } from "../rows/sink.ts";
import { OPEN_BRACKET } from "../text/bytes.ts";

/** What a column holds. `"empty"` has only null and missing values. */
export type ColumnKind =
  | "string"
  | "number"
  | "boolean"
  | "date"
  | "array"
  | "object"
  | "mixed"
  | "empty";

/** A column of a table. */
export interface ColumnInfo {
  /** Its name in the header. */
  readonly name: string;
  /** The type of its values. */
  readonly type: ColumnKind;
  /** The share of the rows that have a value in it, from 0 to 1. */
  readonly fullness: number;
  /** The text of its first value, cut to 80 characters. */
  readonly example?: string;
}

const EXAMPLE_LENGTH = 80;

/** The sink that counts what each column holds. */
export class ColumnStats implements RowSink {
  readonly isFull = false;
  rows = 0;
  #columns: { name: string; type: ColumnKind; filled: number; example?: string }[] = [];
  readonly #budget: Budget | undefined;

  /** Each cell costs the `budget` a byte, as it would in CSV. */
  constructor(budget?: Budget) {
    this.#budget = budget;
  }

  get columns(): ColumnInfo[] {
    return this.#columns.map(({ filled, ...column }) => ({
      ...column,
      fullness: filled / Math.max(this.rows, 1),
    }));
  }

  start(names: readonly string[]): void {
    this.#columns = names.map((name) => ({ name, type: "empty", filled: 0 }));
  }

  row(row: Row): void {
    this.rows++;
    this.#budget?.spend?.(this.#columns.length);
    for (let i = 0; i < this.#columns.length; i++) {
      const cell = row.cell(i);
      const { type: own, source, start, end } = cell;
      if (own === "null" || own === "missing" || start === end) continue;
      const column = this.#columns[i];
      const container = source.bytes[start] === OPEN_BRACKET ? "array" : "object";
      const type = own === "json"
        ? container
        : own === "formatted" || own === "literal"
        ? "string"
        : own;
      if (column.filled++ > 0) column.type = column.type === type ? type : "mixed";
      else {Object.assign(column, {
          type,
          example: cell.text().slice(0, EXAMPLE_LENGTH).toWellFormed(),
        });}
    }
  }
}
