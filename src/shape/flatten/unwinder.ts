import * as taped from "../../json/scan/tape.ts";
import type { Field, Layout } from "./layout.ts";

const { ARRAY, ENTRY_SIZE, KIND_MASK, NEXT, TAG } = taped;

/** An unwound array, standing at one of its elements. */
export interface Cursor {
  readonly array: number;
  readonly field: Field;
  /** The index of the element. */
  index: number;
  /** The entry of the element, or -1 once an array that lies beside longer ones has run out. */
  element: number;
  /** The unwound arrays in that element. */
  inner: Cursor[];
  /** Whether the element is new in this row. */
  isFresh: boolean;
}

/** Steps through the rows of one record like an odometer, without building any. */
export class Unwinder {
  /** The unwound arrays of the record that are in no other. */
  cursors: Cursor[] = [];
  /** The first two arrays that were met side by side with several rows each. */
  multiplied: [Field, Field] | undefined;
  readonly #layout: Layout;
  readonly #sideBySide: boolean;
  #entries: Int32Array = new Int32Array(0);

  constructor(layout: Layout, sideBySide: boolean) {
    this.#layout = layout;
    this.#sideBySide = sideBySide;
  }

  /** Goes to the first row of a record, and returns how many it has. */
  start(entries: Int32Array, record: number): number {
    this.#entries = entries;
    this.cursors = this.#cursorsIn(record);
    return this.#countRows(record);
  }

  /** Goes to the next row, if there is one. */
  next(): boolean {
    clearFresh(this.cursors);
    return this.#advance(this.cursors);
  }

  #advance(cursors: Cursor[]): boolean {
    if (this.#sideBySide) {
      let moved = false;
      for (const cursor of cursors) {
        if (cursor.element >= 0 && this.#step(cursor)) moved = true;
        else cursor.element = -1;
      }
      return moved;
    }
    for (let i = cursors.length - 1; i >= 0; i--) {
      if (!this.#step(cursors[i])) continue;
      for (let later = i + 1; later < cursors.length; later++) {
        this.#moveTo(cursors[later], cursors[later].array + ENTRY_SIZE);
      }
      return true;
    }
    return false;
  }

  #step(cursor: Cursor): boolean {
    if (this.#advance(cursor.inner)) return true;
    const next = this.#entries[cursor.element + NEXT];
    if (next === this.#entries[cursor.array + NEXT]) return false;
    this.#moveTo(cursor, next);
    return true;
  }

  #moveTo(cursor: Cursor, element: number): Cursor {
    cursor.index = element === cursor.array + ENTRY_SIZE ? 0 : cursor.index + 1;
    cursor.element = element;
    cursor.inner = this.#cursorsIn(element);
    cursor.isFresh = true;
    return cursor;
  }

  #cursorsIn(value: number): Cursor[] {
    const cursors: Cursor[] = [];
    for (let array = this.#find(value, value); array >= 0; array = this.#after(array, value)) {
      const field = this.#layout.fieldOf(this.#entries[array + TAG]);
      const cursor = { array, field, index: 0, element: -1, inner: cursors, isFresh: true };
      cursors.push(this.#moveTo(cursor, array + ENTRY_SIZE));
    }
    return cursors;
  }

  #countRows(value: number): number {
    const entries = this.#entries;
    let rows = 1;
    let before: Field | undefined;
    for (let array = this.#find(value, value); array >= 0; array = this.#after(array, value)) {
      let sum = 0;
      for (let at = array + ENTRY_SIZE; at < entries[array + NEXT]; at = entries[at + NEXT]) {
        sum += this.#countRows(at);
      }
      rows = this.#sideBySide ? Math.max(rows, sum) : rows * sum;
      if (sum < 2 || this.#sideBySide) continue;
      const field = this.#layout.fieldOf(entries[array + TAG]);
      if (before) this.multiplied ??= [before, field];
      before = field;
    }
    return rows;
  }

  #after(array: number, value: number): number {
    return this.#find(this.#entries[array + NEXT], value);
  }

  /** The first unwound array from the entry `from` on that is part of `value`, or -1. */
  #find(from: number, value: number): number {
    const entries = this.#entries;
    for (let entry = from; entry < entries[value + NEXT]; entry += ENTRY_SIZE) {
      const tag = entries[entry + TAG];
      // An array has no entries after it if all of its elements are excluded.
      const hasElements = (tag & KIND_MASK) === ARRAY && entries[entry + NEXT] > entry + ENTRY_SIZE;
      if (hasElements && this.#layout.fieldOf(tag).arrays === "unwind") return entry;
    }
    return -1;
  }
}

/** The arrays whose element is new in this row, or that have run out. */
export function movedArrays(cursors: readonly Cursor[]): Field[] {
  return cursors.flatMap(({ field, isFresh, element, inner }) =>
    isFresh || element < 0 ? field : movedArrays(inner)
  );
}

function clearFresh(cursors: Cursor[]): void {
  for (const cursor of cursors) {
    cursor.isFresh = false;
    clearFresh(cursor.inner);
  }
}
