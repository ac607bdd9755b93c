/**
 * The one compiled form of a path. Every syntax becomes a list of segments, and each segment turns
 * a list of nodes into the next list, as in RFC 9535, whose vocabulary this follows.
 */
import type { Step } from "./own.ts";
import type { Expression, Predicate } from "./run.ts";

export type { Expression, Predicate, Step };

/** Python-style bounds. Negative ones count from the end. */
export interface Slice {
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly step: number;
}

/** Picks among the children of one object or array. */
export type Selector =
  /** A member of an object. A dot path's `a.0` also has the `index` that it means in an array. */
  | { readonly kind: "name"; readonly name: string; readonly index?: number }
  | { readonly kind: "index"; readonly index: number }
  | ({ readonly kind: "slice" } & Slice)
  | { readonly kind: "wildcard" }
  /** Children whose name or index passes a test: a RegExp or function in a segment array. */
  | { readonly kind: "key"; readonly test: (key: Step) => boolean }
  | ({ readonly kind: "filter" } & Predicate);

/** A selector that picks at most one child. */
export type SingularSelector = Extract<Selector, { kind: "name" | "index" }>;

/** Turns each node of a list into zero or more nodes. */
export type Segment =
  | { readonly kind: "child"; readonly selectors: readonly Selector[] }
  /** The selectors, applied to the node and to everything below it. */
  | { readonly kind: "descendant"; readonly selectors: readonly Selector[] }
  /** An array becomes its elements, one level deep. Any other node stays. */
  | { readonly kind: "spread" }
  /** Keeps the nodes that pass: JSPath's `{...}`. */
  | ({ readonly kind: "where" } & Predicate)
  /** Keeps a range of the whole list, not of each node: JSPath's `[...]`. The step is 1. */
  | ({ readonly kind: "take" } & Slice)
  | JsPathSegment;

/** The rest of JSPath. One that `usesRoot` needs the root or the whole list, not just one node. */
export type JsPathSegment =
  /** `.*`: in an array a wildcard, and in an object a wildcard followed by a spread. */
  | { readonly kind: "members"; readonly usesRoot: false }
  /** A bare `..`: the node and everything below it, in document order, except arrays. */
  | { readonly kind: "subtree"; readonly usesRoot: false }
  /** `(a | b)`: all that the first branch makes of the list, then all that the second does. */
  | { readonly kind: "union"; readonly usesRoot: true; readonly branches: readonly Segment[][] }
  /** `^` and `$name`: replaces the list with one value. */
  | { readonly kind: "restart"; readonly usesRoot: true; readonly from: Expression<unknown> }
  /** `[.i]`: a take whose bounds are computed from the list. */
  | { readonly kind: "position"; readonly usesRoot: true; readonly bounds: Expression<Slice> };

/** A node of a document, with the steps that lead to it. */
export interface Match {
  /** The matched value itself, not a copy. */
  readonly value: unknown;
  /** Member names and array indexes from the root down to the value. */
  readonly path: Step[];
}
