import { type LineRange, parseLineRanges } from "../../csv/line_ranges.ts";

/** The lines that `dropLines` names, for a reader that asks about them in order. */
export class LineSet {
  readonly #ranges: readonly LineRange[];
  #next = 0;
  #lastAsked = 0;

  constructor(text = "") {
    this.#ranges = parseLineRanges(text);
  }

  has(line: number): boolean {
    const ranges = this.#ranges;
    if (line < this.#lastAsked) this.#next = 0;
    this.#lastAsked = line;
    while (this.#next < ranges.length && ranges[this.#next][1] < line) this.#next++;
    return this.#next < ranges.length && ranges[this.#next][0] <= line;
  }
}
