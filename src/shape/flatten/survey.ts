import * as taped from "../../json/scan/tape.ts";
import type { Tape } from "../../json/scan/tape.ts";
import type { Step } from "../../path/form.ts";
import { newBytes } from "../../text/slab.ts";
import { type Field, type Layout, stepsTo } from "./layout.ts";

const { ENTRY_SIZE, KIND_BITS, KIND_MASK, TAG } = taped;

/**
 * Which kinds of value were seen at which places, in the order of first sight. It is plain JSON,
 * and the lists of consecutive parts of an input, joined, stand for the whole.
 */
export type Sightings = [steps: Step[], kind: number][];

/** Collects the sightings from which the columns are chosen. */
export class Survey {
  /** Tags, in the order of first sight. */
  readonly tags: number[] = [];
  readonly fields: Set<Field> = new Set();
  readonly #layout: Layout;
  #seen: Uint8Array = new Uint8Array(0);

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  /** Looks at the entries of a tape from `start` up to `end`. */
  observe({ entries }: Tape, start: number, end: number): void {
    const seen = this.#room();
    for (let entry = start; entry < end; entry += ENTRY_SIZE) {
      const tag = entries[entry + TAG];
      if (seen[tag] === 0) this.#add(tag);
    }
  }

  toJSON(): Sightings {
    return this.tags.map((tag) => [stepsTo(this.#layout.fieldOf(tag)), tag & KIND_MASK]);
  }

  /** Adds what another survey saw, of a table with the same options. */
  adopt(sightings: Sightings): void {
    const layout = this.#layout;
    for (const [steps, kind] of sightings) {
      const field = steps.reduce<Field | undefined>(
        (field, step) => field && layout.child(field, step),
        layout.root,
      );
      const tag = field && field.id << KIND_BITS | kind;
      if (tag !== undefined && this.#room()[tag] === 0) this.#add(tag);
    }
  }

  #add(tag: number): void {
    this.#seen[tag] = 1;
    this.tags.push(tag);
    this.fields.add(this.#layout.fieldOf(tag));
  }

  #room(): Uint8Array {
    const { tagCount } = this.#layout;
    if (this.#seen.length >= tagCount) return this.#seen;
    const seen = newBytes(tagCount * 2);
    seen.set(this.#seen);
    return this.#seen = seen;
  }
}
