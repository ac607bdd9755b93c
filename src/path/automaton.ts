/**
 * Matches paths from keys alone, on the way down a document, before the values have been seen.
 * A state is what is left of one path, and a node's progress is the set of states that reach it.
 */
import { inSlice } from "./evaluate.ts";
import type { Segment, Selector, Slice, Step } from "./form.ts";

const SPREAD: Segment = { kind: "spread" };

/** What is left of one path. */
export class State {
  /** Which of the paths it belongs to. */
  readonly path: number;
  readonly segment: Segment | undefined;
  readonly next: State | undefined;
  /** Set if the state holds only for an element in this slice, which counts from the end. */
  readonly position: Slice | undefined;
  #detours: Map<unknown, State> | undefined;

  constructor(path: number, segment?: Segment, next?: State, position?: Slice) {
    this.path = path;
    this.segment = segment;
    this.next = next;
    this.position = position;
  }

  static of(path: number, segments: readonly Segment[]): State {
    return segments.reduceRight((next, segment) => new State(path, segment, next), new State(path));
  }

  /** The segments that are left, for the evaluator. */
  segments(): Segment[] {
    const segments = this.segment ? [this.segment] : [];
    for (let state = this.next; state?.segment; state = state.next) segments.push(state.segment);
    return segments;
  }

  /** The state that a child is in if `selector` may pick it. */
  after(selector: Selector, step: Step): State | undefined {
    const next = this.next!;
    if (selector.kind === "wildcard") return next;
    if (selector.kind === "key") return selector.test(step) ? next : undefined;
    if (selector.kind === "filter") {
      return this.detour(
        selector,
        () => new State(this.path, { ...selector, kind: "where" }, next),
      );
    }
    if (typeof step === "string") {
      return selector.kind === "name" && selector.name === step ? next : undefined;
    }
    const slice = sliceOf(selector);
    if (slice === undefined) return undefined;
    if (heldBackBy(slice) === 0) return inSlice(slice, step, Infinity) ? next : undefined;
    return this.detour(selector, () => new State(this.path, next.segment, next.next, slice));
  }

  /** A state that is made once, so that equal sets of states can be recognised. */
  detour(key: unknown, make: () => State): State {
    const detours = this.#detours ??= new Map();
    return detours.get(key) ?? detours.set(key, make()).get(key);
  }
}

function sliceOf(selector: Selector): Slice | undefined {
  if (selector.kind === "slice") return selector.step === 0 ? undefined : selector;
  const index = "index" in selector ? selector.index : undefined;
  if (index === undefined) return undefined;
  return { start: index, end: index === -1 ? undefined : index + 1, step: 1 };
}

/** How many items have to follow one before it is known whether `slice` includes it. */
export function heldBackBy({ start = 0, end = 0, step }: Slice): number {
  return step < 0 ? Infinity : Math.max(-start, -end, 0);
}

/** Whether keys alone decide what a segment picks, and it picks nothing twice. */
export function isDecidedByKeys(segment: Segment): boolean {
  if (segment.kind !== "child" && segment.kind !== "descendant") return false;
  return segment.selectors.every((selector) => {
    const slice = sliceOf(selector);
    return selector.kind !== "filter" && (slice === undefined || heldBackBy(slice) === 0);
  });
}

function selectorsOf({ segment }: State): readonly Selector[] {
  return segment?.kind === "child" || segment?.kind === "descendant" ? segment.selectors : [];
}

/** The states at one node, once it is known whether the node is an array. */
export class Progress {
  /** States whose path ends here. */
  readonly accepted: State[] = [];
  /** States that go on into the children. */
  readonly live: State[] = [];
  /** Whether keys are not enough here, so that the evaluator has to take over with the value. */
  readonly needsValue: boolean;
  /** States that wait for one name, by that name, and the others. Wide tables have many. */
  #index: { byName: Map<string, State[]>; others: State[] } | undefined;

  constructor(states: readonly State[], isArray: boolean) {
    let needsValue = new Set(states).size < states.length;
    for (let state of states) {
      needsValue ||= state.position !== undefined;
      while (!isArray && state.segment?.kind === "spread") state = state.next!;
      const kind = state.segment?.kind;
      (kind === undefined ? this.accepted : this.live).push(state);
      needsValue ||= !(kind === undefined || kind === "child" || kind === "descendant" ||
        kind === "spread" || kind === "members");
    }
    this.needsValue = needsValue;
  }

  /** Whether elements of an array can be in different states. */
  get dependsOnIndex(): boolean {
    return this.live.some((state) =>
      selectorsOf(state).some((selector) => selector.kind === "key" || sliceOf(selector))
    );
  }

  /** Whether members of an object can be in different states. */
  get dependsOnName(): boolean {
    return this.live.some((state) =>
      selectorsOf(state).some(({ kind }) => kind === "key" || kind === "name")
    );
  }

  /** The states of the child at `step`. */
  child(step: Step): State[] {
    const { byName, others } = this.#index ??= this.#indexByName();
    const states: State[] = [];
    for (const state of [...byName.get(String(step)) ?? [], ...others]) {
      const { kind } = state.segment!;
      if (kind === "spread" || (kind === "members" && typeof step === "number")) {
        states.push(state.next!);
      } else if (kind === "members") {
        states.push(state.detour(kind, () => new State(state.path, SPREAD, state.next)));
      }
      for (const selector of selectorsOf(state)) {
        const next = state.after(selector, step);
        if (next) states.push(next);
      }
      if (kind === "descendant") states.push(state);
    }
    return states;
  }

  /** The states that every element of an array is in, whatever its index. */
  anyElement(): State[] {
    return this.live
      .filter((state) => selectorsOf(state).some(({ kind }) => kind === "wildcard"))
      .map((state) => state.next!);
  }

  #indexByName(): { byName: Map<string, State[]>; others: State[] } {
    const byName = new Map<string, State[]>();
    const others: State[] = [];
    for (const state of this.live) {
      const [first, ...more] = state.segment!.kind === "child" ? selectorsOf(state) : [];
      const isPlain = first?.kind === "name" && more.length === 0 &&
        (first.index === undefined || (first.index >= 0 && String(first.index) === first.name));
      if (!isPlain) others.push(state);
      else if (!byName.get(first.name)?.push(state)) byName.set(first.name, [state]);
    }
    return { byName, others };
  }
}
