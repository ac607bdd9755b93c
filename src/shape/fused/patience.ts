/** A miss costs about as much as the fused path saves on this many records. */
const COST_OF_MISS = 16;
/** Enough for the shapes of real records to be learnt. */
const FIRST_CREDIT = 200 * COST_OF_MISS;
const MAX_REST = 1 << 20;

/** Lets a fast path step aside where it keeps missing, for longer each time. */
export class Patience {
  /** Records before the first try. A small input never pays for learning. Tests lower it. */
  static firstWait = 200;
  #credit = FIRST_CREDIT;
  #rest = 1024;

  /** How many records the general engine is to take before the next try. `gain` counts records. */
  after(gain: number, hasMissed: boolean): number {
    this.#credit = Math.min(this.#credit + gain - (hasMissed ? COST_OF_MISS : 0), FIRST_CREDIT);
    if (this.#credit > 0) return 1;
    this.#credit = FIRST_CREDIT / 16;
    return this.#rest = Math.min(2 * this.#rest, MAX_REST);
  }
}
