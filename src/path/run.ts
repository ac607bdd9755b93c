/**
 * A short path can ask for an exponential amount of work: `$[*,*][*,*]...` doubles its list with
 * each segment. So an evaluation has an allowance, which grows in step with the document. The
 * document is measured only once the base allowance is spent, and only as far as needed.
 */
import { RowstreamError } from "../text/error.ts";
import { walk } from "./walk.ts";

/** A compiled part of a filter, as a function of the candidate. */
export type Expression<T> = (value: unknown, run: Run) => T;

/** A test of one candidate. `root` is the whole document, and is read only if `usesRoot`. */
export interface Predicate {
  /** The evaluator passes its `run`, so that nested queries count against one allowance. */
  readonly test: (value: unknown, root: unknown, run?: Run) => boolean;
  readonly usesRoot: boolean;
  /** If it is known: the members that it reads, as keys from the candidate down. None is empty. */
  readonly reads?: readonly (readonly string[])[];
}

const BASE_NODES = 1_000_000;
const NODES_PER_VALUE = 10;
const STEPS_PER_NODE = 20;
const CHARACTERS_PER_VALUE = 8;

/** The state of one evaluation, shared with the queries in its filters. */
export class Run {
  readonly root: unknown;
  readonly maxDepth: number;
  /** How many nodes one list may hold. */
  room = BASE_NODES;
  readonly #start: unknown;
  #steps = 0;
  #known: Map<unknown, unknown> | undefined;

  constructor(start: unknown, root: unknown, maxDepth: number) {
    this.#start = start;
    this.root = root;
    this.maxDepth = maxDepth;
  }

  /** Counts work, in units of about one visit to a node. */
  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > this.room * STEPS_PER_NODE) this.grow(this.#steps / STEPS_PER_NODE);
  }

  /** Makes room for `nodes`, if the document is large enough to explain that many. */
  grow(nodes: number): void {
    // Looking for twice as much keeps the total cost of measuring linear.
    const wanted = 2 * nodes;
    let room = BASE_NODES;
    for (const document of new Set([this.#start, this.root])) {
      walk(document, { maxDepth: this.maxDepth, leaves: true }, (value) => {
        const text = typeof value === "string" ? value.length / CHARACTERS_PER_VALUE : 0;
        room += NODES_PER_VALUE * (1 + text);
        return room < wanted;
      });
    }
    if (room < nodes) {
      const found = "Path visits the same values too many times for a document of this size";
      throw new RowstreamError(
        "limit",
        found,
        {},
        () => 'Use fewer "..", unions or nested filters',
      );
    }
    this.room = room;
  }

  /** The result of a query of the root, which is the same for every candidate of a filter. */
  ofRoot<T>(query: Expression<T>): T {
    this.#known ??= new Map();
    if (!this.#known.has(query)) this.#known.set(query, query(this.root, this));
    return this.#known.get(query) as T;
  }
}

/** Wraps a filter so that it can also be called outside an evaluation, as a stream does. */
export function predicate(
  test: Expression<boolean>,
  usesRoot: boolean,
  maxDepth: number,
): Predicate {
  return {
    test: (value, root, run) => test(value, run ?? new Run(value, root, maxDepth)),
    usesRoot,
  };
}
