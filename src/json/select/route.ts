import { Progress, type State } from "../../path/automaton.ts";
import type { Step } from "../../path/form.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import { Shape, SKIPPED } from "../scan/shape.ts";
import { KIND_BITS } from "../scan/tape.ts";
import { Probe } from "./probe.ts";

/** Distinct sets of states. Only a path made to explode has this many. */
const MAX_SHAPES = 10_000;
const KEYS_NAMED = 12;

/**
 * Steers a scanner along paths: each set of states becomes one shape, the first time that the
 * input leads to it. The scanner passes through values that lie on the way, and tapes those where
 * a path ends or needs the value.
 */
export class Route {
  readonly root: Shape;
  /** Whether a top-level value was an array with something in it. */
  sawArray = false;
  /** Whether the input had a value for the first path, even an empty array of records. */
  reached = false;
  readonly #record: Shape | undefined;
  readonly #shapes = new Map<string, Shape>();
  readonly #ids = new Map<State, number>();
  /** The states of each shape that is taped, by its id. */
  readonly #captured: State[][] = [];
  readonly #probes: (Probe | undefined)[] = [];
  /** The keys at the deepest place that the paths got to. */
  #deepest = { depth: -1, keys: new Set<string>() };

  /** With `record`, matches are taped in that shape. No path may then need a value. */
  constructor(start: State[], record?: Shape) {
    this.#record = record;
    this.root = this.#shapeOf(start, 0);
  }

  statesOf(tag: number): State[] {
    return this.#captured[tag >> KIND_BITS];
  }

  /** Set if the one state of a tag is a filter that names what it reads. */
  probeOf(tag: number): Probe | undefined {
    return this.#probes[tag >> KIND_BITS];
  }

  warnOfNoMatch(path: string, warnings: Warnings): void {
    const keys = [...this.#deepest.keys].map(show);
    if (keys.length > KEYS_NAMED) keys[KEYS_NAMED] = "…";
    const found = keys.length > 0
      ? `. The keys where it stopped are ${keys.join(", ")}`
      : this.sawArray
      ? ". The input is an array"
      : "";
    warnings.send("no-match", `Path ${show(path)} matched nothing${found}`);
  }

  #shapeOf(states: State[], depth: number): Shape {
    const ids = this.#ids;
    const key = states.map((state) => ids.get(state) ?? ids.set(state, ids.size).size - 1).join();
    let shape = this.#shapes.get(key);
    if (shape !== undefined) return shape;
    if (this.#shapes.size === MAX_SHAPES) {
      throw new RowstreamError(
        "limit",
        "Path has too many ways to match to be followed in a stream",
      );
    }
    const other = this.#shapeFor(states, false, depth);
    const array = this.#shapeFor(states, true, depth);
    shape = other === array ? other : other.withArray(array);
    this.#shapes.set(key, shape);
    return shape;
  }

  #shapeFor(states: State[], isArray: boolean, depth: number): Shape {
    const progress = new Progress(states, isArray);
    if (progress.accepted.length > 0 || progress.needsValue) {
      if (this.#record) return isArray ? this.#record.asArray : this.#record;
      const id = this.#captured.push(states) - 1;
      const [{ segment, position }] = states;
      const reads = states.length === 1 && !position && segment?.kind === "where" && segment.reads;
      return reads && !isArray
        ? (this.#probes[id] = new Probe(id, reads)).shape
        : new Shape(id, true);
    }
    if (progress.live.length === 0) return SKIPPED;
    const child = (step: Step) => {
      const states = progress.child(step);
      this.reached ||= typeof step === "string" && states.some(endsHere);
      return this.#shapeOf(states, depth + 1);
    };
    const isUniform = !progress.dependsOnIndex;
    const { dependsOnName } = progress;
    // A map may have millions of keys, and matching each would leave garbage behind.
    let everyMember: Shape | undefined;
    const shape: Shape = new Shape(0, false, {
      member: (name) => {
        this.#note(name, depth);
        return dependsOnName ? child(name) : everyMember ??= child(name);
      },
      element: (index) => {
        this.sawArray ||= depth === 0;
        return isUniform ? shape.everyElement = child(index) : child(index);
      },
    });
    return shape;
  }

  #note(name: string, depth: number): void {
    if (depth > this.#deepest.depth) this.#deepest = { depth, keys: new Set() };
    const { keys } = this.#deepest;
    if (depth === this.#deepest.depth && keys.size <= KEYS_NAMED) keys.add(name);
  }
}

function endsHere(state: State): boolean {
  const last = state.segment?.kind === "spread" ? state.next! : state;
  return last.path === 0 && last.segment === undefined;
}
