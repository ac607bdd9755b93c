import * as cellReader from "../../csv/read/cell_reader.ts";
import type { CellReader } from "../../csv/read/cell_reader.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import type { Root, Slot } from "../nest/nest.ts";

/** How a cell is read, beside the shortcuts of {@link CellReader}. */
export const LEFT_OUT = 4;

/**
 * What is written for one column: the gap before its value, and how its cell is read. Each field
 * starts with a value of its type, or V8 would check the type at every read.
 */
export class Step {
  next: Step = this;
  isLast = true;
  column = 0;
  mode: number = LEFT_OUT;
  /** Whether an empty cell is null. */
  takesNull = false;
  /** Whether an empty cell may make the object around it null. */
  mayVacate = false;
  /** The gap, by eight bytes. Valid UTF-8 spells no NaN, so doubles carry it whole. */
  length = 0;
  first = 0.5;
  second = 0.5;
  rest: Float64Array = new Float64Array(0);
  /** In the current row: where the text of the cell starts, and where its value goes. */
  at = 0;
  to = 0;

  setGap({ bytes }: ByteBuffer, start: number, end: number): void {
    this.length = end - start;
    const padded = new Uint8Array(Math.max(this.length + 7 & ~7, 16));
    padded.set(bytes.subarray(start, end));
    const view = new DataView(padded.buffer);
    const eights = new Float64Array(padded.length / 8).map((_, i) => view.getFloat64(8 * i, true));
    this.first = eights[0];
    this.second = eights[1];
    this.rest = eights.subarray(2);
  }
}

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
  readonly steps: readonly Step[];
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
    const steps = this.steps = reader.columns.map(() => new Step());
    for (const [column, step] of steps.entries()) {
      step.column = column;
      step.isLast = column === steps.length - 1;
      if (!step.isLast) step.next = steps[column + 1];
    }
    for (const [i, column] of columns.entries()) {
      const step = steps[column];
      if (this.isInOrder) step.setGap(gaps, ends[i - 1] ?? 0, ends[i]);
      step.mode = reader.shortcuts[column] ?? cellReader.NO_SHORTCUT;
      step.mayVacate = root.nullsEmpty && this.#vacating.has(column);
      step.takesNull = reader.isEmptyNull && !step.mayVacate;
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
