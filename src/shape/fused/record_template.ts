import * as cellReader from "../../csv/read/cell_reader.ts";
import type { CellReader } from "../../csv/read/cell_reader.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import type { Root, Slot } from "../nest/nest.ts";

/** A step has this many integers: where its gap starts and ends, and how its cell is read. */
export const STEP_SIZE = 3;

/** How a cell is read, beside the shortcuts of {@link CellReader}. */
export const LEFT_OUT = 4;
/** Added where an empty cell may make the object around it null. */
export const MAY_VACATE = 8;

/**
 * The text of a record without its values, where every record has the same keys. In
 * `{"id":1,"geo":{"x":5}}` the gaps are `{"id":`, `,"geo":{"x":` and `}}`.
 */
export class RecordTemplate {
  /** Whether every record has the same keys. If not, the rest means nothing. */
  readonly isFixed: boolean;
  readonly gaps: ByteBuffer = new ByteBuffer();
  /** For each value, its column. */
  readonly columns: number[] = [];
  /** For each gap, its end. There is one more than there are values. */
  readonly ends: number[] = [];
  /** Whether the values come in the order of the columns. */
  readonly isInOrder: boolean;
  /** For each column, how deep its value lies. */
  readonly depths: number[] = [];
  /** A step for each column. They have gaps only if the values are in order. */
  readonly steps: Int32Array;
  readonly #indent: string;
  readonly #vacating = new Set<number>();

  /** `before` and `after` frame the record in its list. */
  constructor(root: Root, reader: CellReader, indent: string, before: string, after: string) {
    const { columns, ends, gaps } = this;
    this.#indent = indent;
    gaps.writeText(before);
    this.isFixed = !reader.omits && this.#add(root, 1);
    gaps.writeText(after);
    ends.push(gaps.length);
    this.isInOrder = columns.every((column, i) => i === 0 || column > columns[i - 1]);
    this.steps = new Int32Array(reader.columns.length * STEP_SIZE);
    for (const column of reader.columns.keys()) this.steps[column * STEP_SIZE + 2] = LEFT_OUT;
    for (const [i, column] of columns.entries()) {
      const mayVacate = root.nullsEmpty && this.#vacating.has(column);
      if (this.isInOrder) this.steps.set([ends[i - 1] ?? 0, ends[i]], column * STEP_SIZE);
      this.steps[column * STEP_SIZE + 2] = (reader.shortcuts[column] ?? cellReader.NO_SHORTCUT) +
        (mayVacate ? MAY_VACATE : 0);
    }
  }

  /** False if the shape of the slot depends on the row. */
  #add({ column, children, isArray, separator }: Slot, depth: number): boolean {
    const { gaps, columns } = this;
    if (column >= 0) {
      this.ends.push(gaps.length);
      this.depths[column] = depth;
      columns.push(column);
      return separator === undefined;
    }
    const indent = this.#indent;
    const newLine = (depth: number) => indent && `\n${indent.repeat(depth)}`;
    const first = columns.length;
    gaps.writeText(isArray ? "[" : "{");
    const isFixed = children.every((child, i) => {
      const key = isArray ? "" : JSON.stringify(child.key) + (indent ? ": " : ":");
      gaps.writeText((i > 0 ? "," : "") + newLine(depth + 1) + key);
      return !child.isArray && this.#add(child, depth + 1);
    });
    gaps.writeText(newLine(depth) + (isArray ? "]" : "}"));
    if (depth > 1) this.#vacating.add(columns[first]);
    return isFixed && children.length > 0;
  }
}
