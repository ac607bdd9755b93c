import * as ascii from "../../text/bytes.ts";

const { copy, fourTimes } = ascii;

/** The cells of a row that came before their turn, and wait in the spare part of the output. */
export class WaitingCells {
  /** A bit for each column, so that a run of blanks is passed over at once. */
  readonly #marks: Int32Array;
  readonly #spans: Int32Array;
  readonly #delimiters: number = 0;
  #count = 0;

  constructor(width: number, delimiter: number) {
    this.#marks = new Int32Array((width >> 5) + 2);
    this.#spans = new Int32Array(2 * width);
    this.#delimiters = fourTimes(delimiter);
  }

  has(column: number): boolean {
    return (this.#marks[column >> 5] >> column & 1) === 1;
  }

  add(column: number, start: number, end: number): void {
    this.#marks[column >> 5] |= 1 << column;
    this.#spans[2 * column] = start;
    this.#spans[2 * column + 1] = end;
    this.#count++;
  }

  clear(): void {
    this.#marks.fill(0);
    this.#count = 0;
  }

  /** Writes the columns from `column` up to `end`, each blank unless its cell is waiting. */
  catchUp(column: number, end: number, out: DataView, to: number): number {
    const marks = this.#marks;
    const delimiters = this.#delimiters;
    // No cell waits before `column`. The delimiter after a cell is written as one more blank.
    for (let word = column >> 5;;) {
      while (this.#count > 0 && marks[word] === 0 && word << 5 < end) word++;
      const lowest = this.#count > 0 ? marks[word] & -marks[word] : 0;
      const next = lowest === 0 ? end : Math.min((word << 5) + 31 - Math.clz32(lowest), end);
      for (let i = 0; i < next - column; i += 4) out.setInt32(to + i, delimiters, true);
      to += next - column;
      if (next === end) return to;
      to = copy(out, this.#spans[2 * next], this.#spans[2 * next + 1], out, to);
      marks[word] ^= lowest;
      this.#count--;
      column = next;
    }
  }
}
