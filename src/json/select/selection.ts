import { heldBackBy, State } from "../../path/automaton.ts";
import { inSlice, selectMatches } from "../../path/evaluate.ts";
import type { Predicate, Segment, Slice, Step } from "../../path/form.ts";
import type { Limits } from "../../text/limits.ts";
import { Holdback } from "./holdback.ts";
import { Route } from "./route.ts";
import { Outline, spanOf } from "../scan/spans.ts";
import { NEXT, OBJECT, TAG, type Tape } from "../scan/tape.ts";
import type { ValueReader } from "../values/value_reader.ts";

/** A match in a stream. Its text is valid until the scanner moves on. */
export interface Found {
  /** Which of the paths matched. */
  readonly path: number;
  /** The number of the document and the steps into it, if locations are kept. */
  readonly location: readonly Step[];
  readonly text: Outline;
  /** The value, if matching had to build it. */
  readonly value?: unknown;
}

/** A value that the scanner taped, with the states that reach it. */
interface Candidate extends Found {
  readonly states: readonly State[];
}

/** A JSPath position, and the segments after it up to the next one. */
interface Stage {
  readonly slice: Slice;
  readonly rest: Segment[];
  readonly held: Holdback<Found>;
}

const NOWHERE: readonly Step[] = [];

/**
 * Finds the matches of paths in a stream, in document order. The scanner follows a path as far as
 * keys decide. From there one candidate at a time is built and given to the evaluator.
 */
export class Selection {
  readonly route: Route;
  /** Whether the scanner has to keep locations for the paths' own sake. */
  readonly needsLocations: boolean;
  readonly #values: ValueReader;
  readonly #maxDepth: number;
  /** Set if the one candidate is the whole document, and the order is the evaluator's. */
  readonly #keepsOrder: boolean;
  /** Elements that wait to learn how far from the end of their array they are. */
  readonly #elements: Holdback<Candidate>;
  readonly #stages: Stage[] = [];
  #document: Step = 0;

  constructor(paths: (readonly Segment[])[], values: ValueReader, limits: Required<Limits>) {
    this.#values = values;
    this.#maxDepth = limits.depth;
    this.#elements = new Holdback(limits.recordSize);
    const isWhole = needsWholeDocument(paths);
    this.#keepsOrder = isWhole && paths.length === 1;
    const start = paths.map((segments, path) =>
      State.of(path, isWhole ? [WHOLE, ...segments] : this.#splitOffStages(segments, limits))
    );
    this.route = new Route(start);
    this.needsLocations = this.#stages.length > 0 || paths.flat().some(countsFromEnd);
  }

  /** Adds the matches among the records of a tape to `found`. */
  read(tape: Tape, locations: Step[][] | undefined, found: Found[]): void {
    const { entries, complete } = tape;
    for (let entry = 0, i = 0; entry < complete; entry = entries[entry + NEXT], i++) {
      let states = this.route.statesOf(entries[entry + TAG]);
      const probe = tape.kind(entry) === OBJECT
        ? this.route.probeOf(entries[entry + TAG])
        : undefined;
      if (probe) {
        const [{ segment, next }] = states;
        const members = probe.build(tape, entry, this.#values);
        states = (segment as Predicate).test(members, members) ? [next!] : [];
        if (states.length === 0 && !this.needsLocations) continue;
      }
      const location = locations?.[i] ?? NOWHERE;
      const candidate = {
        path: states[0]?.path ?? 0,
        location,
        text: new Outline(spanOf(tape, entry)),
        states,
      };
      if (!this.needsLocations) this.#evaluate(candidate, states, found);
      else this.#queue(candidate, found);
    }
  }

  /** Adds the matches that were waiting for the end. */
  end(found: Found[]): void {
    this.#elements.close();
    this.#releaseElements(found);
    for (const [i, { held }] of this.#stages.entries()) {
      held.close();
      this.#releaseStage(i, found);
    }
  }

  #queue(candidate: Candidate, found: Found[]): void {
    const { location, states } = candidate;
    const wait = Math.max(0, ...states.map(({ position }) => position ? heldBackBy(position) : 0));
    if (location[0] !== this.#document) this.end(found);
    this.#document = location[0];
    // Every element of such an array is a candidate, so any other candidate shows that it ended.
    if (wait === 0 || location.at(-1) === 0) {
      this.#elements.close();
      this.#releaseElements(found);
    }
    if (wait === 0) return this.#evaluate(candidate, states, found);
    this.#elements.push(candidate, wait);
    this.#releaseElements(found);
  }

  #releaseElements(found: Found[]): void {
    for (const [candidate, index, length] of this.#elements.release()) {
      const states = candidate.states
        .filter(({ position }) => !position || inSlice(position, index, length));
      this.#evaluate(candidate, states, found);
    }
  }

  #evaluate(candidate: Found, states: readonly State[], found: Found[]): void {
    if (states.length === 1 && states[0].segment === undefined) {
      return this.#pass({ ...candidate, path: states[0].path }, 0, found);
    }
    if (states.length === 0) return;
    const built = { ...candidate, value: this.#values.read(candidate.text) };
    const matches = states.flatMap((state) => this.#below(built, state.segments(), state.path));
    if (!this.#keepsOrder && this.#stages.length === 0) {
      matches.sort((a, b) => a.text.start - b.text.start);
    }
    for (const match of matches) this.#pass(match, 0, found);
  }

  #below(from: Found, segments: Segment[], path: number): Found[] {
    if (segments.length === 0) return [{ ...from, path }];
    const root = from.value === undefined ? this.#values.read(from.text) : from.value;
    return selectMatches(segments, root, root, this.#maxDepth).map(({ value, path: steps }) => (
      { path, location: [...from.location, ...steps], text: from.text.find(steps)!, value }
    ));
  }

  #pass(match: Found, stage: number, found: Found[]): void {
    if (stage === this.#stages.length) return void found.push(match);
    const { slice, held } = this.#stages[stage];
    held.push(match, heldBackBy(slice));
    this.#releaseStage(stage, found);
  }

  #releaseStage(stage: number, found: Found[]): void {
    const { slice, rest, held } = this.#stages[stage];
    for (const [match, index, length] of held.release()) {
      if (!inSlice(slice, index, length)) continue;
      for (const next of this.#below(match, rest, match.path)) this.#pass(next, stage + 1, found);
    }
  }

  /** Returns the segments before the first position. */
  #splitOffStages(segments: readonly Segment[], limits: Required<Limits>): Segment[] {
    const head: Segment[] = [];
    for (const segment of segments) {
      if (segment.kind !== "take") (this.#stages.at(-1)?.rest ?? head).push(segment);
      else this.#stages.push({ slice: segment, rest: [], held: new Holdback(limits.recordSize) });
    }
    return head;
  }
}

/** A first segment that changes nothing but needs the value, so that the root is the candidate. */
const WHOLE: Segment = { kind: "where", test: () => true, usesRoot: true };

function needsWholeDocument(paths: (readonly Segment[])[]): boolean {
  const segments = paths.flat();
  const usesRoot = segments.some((segment) =>
    "selectors" in segment
      ? segment.selectors.some((selector) => selector.kind === "filter" && selector.usesRoot)
      : "usesRoot" in segment && segment.usesRoot
  );
  // A position counts in the evaluator's order, which below a descent is not the document's.
  const take = segments.findIndex(({ kind }) => kind === "take");
  const descends = segments.slice(0, take).some(({ kind }) => kind === "descendant");
  return usesRoot || (take >= 0 && (descends || paths.length > 1));
}

function countsFromEnd(segment: Segment): boolean {
  return "selectors" in segment &&
    segment.selectors.some((selector) =>
      selector.kind === "slice"
        ? heldBackBy(selector) > 0
        : "index" in selector && selector.index! < 0
    );
}
