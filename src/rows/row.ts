import type { Position } from "../text/error.ts";
import { Cell } from "./cell.ts";

/**
 * The current row of a source. A source uses one object for all of its rows, and may use one
 * {@link Cell} for all cells: a sink copies what it wants to keep before it asks for the next.
 */
export abstract class Row {
  /** The number of the record that it comes from, from 1. */
  abstract readonly record: number;
  /** How many cells the source had. It can be more or fewer than there are columns. */
  abstract readonly count: number;

  /** The cell in any of the table's columns, or beyond them up to `count`. */
  abstract cell(column: number): Cell;

  /** Whether the source leaves keys out, so that an array without elements is left out too. */
  get omits(): boolean {
    return false;
  }

  /** Whether the source had nothing at all there. */
  isEmpty(column: number): boolean {
    return this.cell(column).isBlank;
  }

  /** The text of a cell before it was given a type. */
  text(column: number): string {
    return this.cell(column).text();
  }

  /** Where a cell stands in the input. */
  locate(_column: number): Position {
    return { record: this.record };
  }
}

/** Some columns of another row, in another order. */
export class PickedRow extends Row {
  record = 0;
  readonly count: number;
  readonly #columns: readonly number[];
  readonly #missing = new Cell();
  #row!: Row;

  /** `columns` has for each cell a column of the other row, or -1 for a missing cell. */
  constructor(columns: readonly number[]) {
    super();
    this.#columns = columns;
    this.count = columns.length;
  }

  of(row: Row): this {
    this.#row = row;
    this.record = row.record;
    return this;
  }

  cell(column: number): Cell {
    return this.#columns[column] < 0 ? this.#missing : this.#row.cell(this.#columns[column]);
  }

  override text(column: number): string {
    return this.#columns[column] < 0 ? "" : this.#row.text(this.#columns[column]);
  }

  override locate(column: number): Position {
    return this.#row.locate(Math.max(this.#columns[column], 0));
  }
}
