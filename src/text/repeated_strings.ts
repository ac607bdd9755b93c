import type { InputWindow } from "./window.ts";

const SLOTS = 256;
/** After this many more misses than hits, the values are taken to be all different. */
const PATIENCE = 1024;

/**
 * Gives the same string for the same bytes, in a column with few values, such as countries. Keeping
 * a string of its own for each cell alive is what makes the garbage collector the main cost.
 */
export class RepeatedStrings {
  readonly #window: InputWindow;
  readonly #texts: string[] = Array(SLOTS).fill("");
  /** For each slot, where in the whole input its text last stood, and its size. */
  readonly #spans = new Float64Array(2 * SLOTS);
  #slot = 0;
  #credit = PATIENCE;

  constructor(window: InputWindow) {
    this.#window = window;
  }

  get isWorthwhile(): boolean {
    return this.#credit > 0;
  }

  /** The string of a span that is not empty, if it is known. If not, `keep` has to follow. */
  find(start: number, end: number): string | undefined {
    const { view, offset } = this.#window;
    const size = end - start;
    const mask = size < 4 ? (1 << 8 * size) - 1 : -1;
    const last = size < 4 ? 0 : size - 4;
    const tail = view.getInt32(start + last, true) & mask;
    const hash = Math.imul((view.getInt32(start, true) & mask) + size, 0x9e3779b1) ^ tail;
    const slot = this.#slot = Math.imul(hash, 0x85ebca6b) >>> 24;
    const known = this.#spans[2 * slot] - offset;
    const earlier = known | 0;
    let isSame = known >= 0 && this.#spans[2 * slot + 1] === size &&
      (view.getInt32(earlier + last, true) & mask) === tail;
    for (let i = 0; isSame && i < last; i += 4) {
      isSame = view.getInt32(earlier + i, true) === view.getInt32(start + i, true);
    }
    this.#spans[2 * slot] = offset + start;
    this.#spans[2 * slot + 1] = size;
    this.#credit = isSame ? Math.min(this.#credit + 1, PATIENCE) : this.#credit - 1;
    return isSame ? this.#texts[slot] : undefined;
  }

  keep(text: string): string {
    return this.#texts[this.#slot] = text;
  }
}
