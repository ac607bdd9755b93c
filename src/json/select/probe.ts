import { setOwn } from "../../path/own.ts";
import { Shape, SKIPPED } from "../scan/shape.ts";
import * as taped from "../scan/tape.ts";
import type { Tape } from "../scan/tape.ts";
import type { ValueReader } from "../values/value_reader.ts";

const { ENTRY_SIZE, KIND_BITS, NEXT, OBJECT, TAG } = taped;

/**
 * Lets a filter decide from the members that it names. The scanner tapes only those, and the filter
 * is given an object that has nothing else, so a candidate that fails is never built.
 */
export class Probe {
  readonly shape: Shape;
  /** By the id of a shape below the candidate. */
  readonly #names: string[] = [];

  /** `id` is the candidate's. `reads` are the keys down to each member. */
  constructor(id: number, reads: readonly (readonly string[])[]) {
    this.shape = this.#shapeOf(id, reads);
  }

  /** The named members of the object at an entry. */
  build(tape: Tape, object: number, values: ValueReader): Record<string, unknown> {
    const { entries } = tape;
    const members = {};
    for (
      let entry = object + ENTRY_SIZE;
      entry < entries[object + NEXT];
      entry = entries[entry + NEXT]
    ) {
      const value = tape.kind(entry) === OBJECT
        ? this.build(tape, entry, values)
        : values.readEntry(tape, entry);
      setOwn(members, this.#names[entries[entry + TAG] >> KIND_BITS], value);
    }
    return members;
  }

  #shapeOf(id: number, reads: readonly (readonly string[])[]): Shape {
    const whole = new Shape(id, true);
    if (reads.some(({ length }) => length === 0)) return whole;
    const children = new Map<string, Shape>();
    for (const name of new Set(reads.map(([first]) => first))) {
      const below = reads.filter(([first]) => first === name).map((keys) => keys.slice(1));
      children.set(name, this.#shapeOf(this.#names.push(name) - 1, below));
    }
    const shape = new Shape(id, true, {
      member: (name) => children.get(name) ?? SKIPPED,
      element: () => SKIPPED,
    });
    shape.asArray = whole;
    return shape;
  }
}
