/** The evaluator: it applies segments to a list of nodes, one segment at a time. */
import type { Match, Segment, Selector, SingularSelector, Slice, Step } from "./form.ts";
import { type Container, isContainer } from "./own.ts";
import { Run } from "./run.ts";
import { countOf, namesOf, stepsOf, type Trail, walk } from "./walk.ts";

/** Values, with a trail for each only if the caller asked for locations. */
class NodeList {
  readonly values: unknown[] = [];
  readonly trails: Trail[] | undefined;
  readonly run: Run;

  constructor(run: Run, located: boolean) {
    this.run = run;
    this.trails = located ? [] : undefined;
  }

  /** Adds the node at `trail`, or its child if there is a `step`. Undefined is no value. */
  add(value: unknown, trail: Trail, step?: Step): this {
    if (value === undefined) return this;
    if (this.values.push(value) > this.run.room) this.run.grow(this.values.length);
    this.trails?.push(step === undefined ? trail : { up: trail, step });
    return this;
  }

  /** Adds the elements of an array, or any other value as it is. */
  spread(value: unknown, trail: Trail): void {
    if (!Array.isArray(value)) this.add(value, trail);
    else for (let i = 0; i < value.length; i++) this.add(value[i], trail, i);
  }

  /** Adds the nodes of `list` from `start` up to `end`. */
  copy(list: NodeList, start = 0, end = list.values.length): void {
    for (let i = start; i < end; i++) this.add(list.values[i], list.trails?.[i]);
  }
}

/** The values that `segments` select from `value`. */
export function selectValues(
  segments: readonly Segment[],
  value: unknown,
  root: unknown,
  maxDepth: number,
): unknown[] {
  return subquery(segments, value, new Run(value, root, maxDepth));
}

/** The values that `segments` select from `value`, each with its path from `value`. */
export function selectMatches(
  segments: readonly Segment[],
  value: unknown,
  root: unknown,
  maxDepth: number,
): Match[] {
  const run = new Run(value, root, maxDepth);
  const { values, trails } = applyAll(segments, new NodeList(run, true).add(value, undefined));
  return values.map((value, i) => {
    const path = stepsOf(trails![i]);
    run.spend(path.length);
    return { value, path };
  });
}

/** {@link selectValues} as part of an evaluation that is under way. */
export function subquery(segments: readonly Segment[], value: unknown, run: Run): unknown[] {
  return applyAll(segments, new NodeList(run, false).add(value, undefined)).values;
}

function applyAll(segments: readonly Segment[], list: NodeList): NodeList {
  for (let i = 0; i < segments.length; i++) {
    const next = new NodeList(list.run, list.trails !== undefined);
    applyToList(segments[i], list, next);
    list.run.spend(1 + next.values.length);
    list = next;
  }
  return list;
}

function applyToList(segment: Segment, list: NodeList, out: NodeList): void {
  const { values, trails, run } = list;
  switch (segment.kind) {
    case "take":
      return out.copy(list, ...rangeOf(segment, values.length));
    case "position":
      return out.copy(list, ...rangeOf(segment.bounds(values, run), values.length));
    case "union":
      return segment.branches.forEach((branch) => out.copy(applyAll(branch, list)));
    case "restart":
      return out.spread(segment.from(values, run), undefined);
    default:
      for (let i = 0; i < values.length; i++) applyToNode(segment, values[i], trails?.[i], out);
  }
}

function applyToNode(segment: Segment, value: unknown, trail: Trail, out: NodeList): void {
  switch (segment.kind) {
    case "child":
      return select(segment.selectors, value, trail, out);
    case "spread":
      return out.spread(value, trail);
    case "where":
      if (segment.test(value, out.run.root, out.run)) out.add(value, trail);
      return;
    case "members":
      if (Array.isArray(value)) return out.spread(value, trail);
      if (!isContainer(value)) return;
      for (const step of Object.keys(value)) {
        out.run.spend(1);
        out.spread(value[step], out.trails && { up: trail, step });
      }
      return;
    case "descendant":
    case "subtree":
      return descend(segment.kind === "subtree" ? undefined : segment.selectors, value, trail, out);
  }
}

/** Applies `selectors` to a node and all below it. Without any, takes all that is not an array. */
function descend(
  selectors: readonly Selector[] | undefined,
  start: unknown,
  trail: Trail,
  out: NodeList,
): void {
  const { run } = out;
  const options = { maxDepth: run.maxDepth, leaves: !selectors, located: !!out.trails, trail };
  walk(start, options, (value, trail) => {
    if (selectors) select(selectors, value, trail, out);
    else if (!Array.isArray(value)) out.add(value, trail);
  }, run);
}

function select(selectors: readonly Selector[], value: unknown, trail: Trail, out: NodeList): void {
  if (!isContainer(value)) return;
  const { run } = out;
  run.spend(selectors.length);
  for (let s = 0; s < selectors.length; s++) {
    const selector = selectors[s];
    if (selector.kind === "name" || selector.kind === "index") {
      const step = stepInto(value, selector);
      if (step !== undefined) out.add(value[step], trail, step);
    } else if (selector.kind === "slice") {
      if (!Array.isArray(value)) continue;
      const { step } = selector;
      const [start, end] = rangeOf(selector, value.length);
      for (let i = start; (end - i) * step > 0; i += step) out.add(value[i], trail, i);
    } else {
      const names = namesOf(value);
      const count = countOf(value, names);
      run.spend(count);
      for (let i = 0; i < count; i++) {
        const step = names ? names[i] : i;
        const child = value[step];
        if (
          selector.kind === "wildcard" ||
          (selector.kind === "key" ? selector.test(step) : selector.test(child, run.root, run))
        ) out.add(child, trail, step);
      }
    }
  }
}

/** The step to the child that `selector` picks, if `container` has that child. */
export function stepInto(container: Container, selector: SingularSelector): Step | undefined {
  if (Array.isArray(container)) {
    if (selector.index === undefined) return undefined;
    const index = selector.index < 0 ? container.length + selector.index : selector.index;
    return index >= 0 && index < container.length ? index : undefined;
  }
  const found = selector.kind === "name" && Object.hasOwn(container, selector.name);
  return found ? selector.name : undefined;
}

/** The selector of a segment that picks at most one child of a node. */
export function singularSelector(segment: Segment): SingularSelector | undefined {
  if (segment.kind !== "child" || segment.selectors.length !== 1) return undefined;
  const [selector] = segment.selectors;
  return selector.kind === "name" || selector.kind === "index" ? selector : undefined;
}

/** The first index of a slice, and the one at which it stops (RFC 9535, section 2.3.4.2.2). */
function rangeOf({ start, end, step }: Slice, length: number): [number, number] {
  const low = step < 0 ? -1 : 0;
  const high = length + low;
  const clamp = (bound: number) =>
    Math.min(Math.max(bound < 0 ? length + bound : bound, low), high);
  return [
    start === undefined ? (step < 0 ? high : low) : clamp(start),
    end === undefined ? (step < 0 ? low : high) : clamp(end),
  ];
}

/** Whether `slice` includes `index`. With a positive step, `length` may be Infinity. */
export function inSlice(slice: Slice, index: number, length: number): boolean {
  const { step } = slice;
  const [start, end] = rangeOf(slice, length);
  return (index - start) * step >= 0 && (end - index) * step > 0 && (index - start) % step === 0;
}
