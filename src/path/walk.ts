import { pastLimit } from "../text/limits.ts";
import { type Container, isContainer, type Step } from "./own.ts";

/** The way to a node, linked from its last step, so that siblings share the rest. */
export type Trail = { readonly up: Trail; readonly step: Step } | undefined;

/** The steps of a trail, from the top down. */
export function stepsOf(trail: Trail): Step[] {
  const steps: Step[] = [];
  for (; trail; trail = trail.up) steps.push(trail.step);
  return steps.reverse();
}

/** What {@link walk} visits and tells. */
export interface WalkOptions {
  readonly maxDepth: number;
  /** Whether to visit strings, numbers, booleans and null too. */
  readonly leaves?: boolean;
  /** Whether to build trails. They continue `trail`. */
  readonly located?: boolean;
  readonly trail?: Trail;
}

/**
 * Visits a value and all below it in document order, except below a node for which `visit` returns
 * false. It keeps its own stack: depth, and so a cycle, meets the limit and never the call stack.
 */
export function walk(
  start: unknown,
  { maxDepth, leaves, located, trail: top }: WalkOptions,
  visit: (value: unknown, trail: Trail) => boolean | void,
  meter?: { spend(steps: number): void },
): void {
  const pending = [start];
  const depths = [1];
  const trails = [top];
  while (pending.length > 0) {
    const value = pending.pop();
    const depth = depths.pop()!;
    const trail = located ? trails.pop() : undefined;
    if (visit(value, trail) === false || !isContainer(value)) continue;
    if (depth > maxDepth) throw pastLimit("depth", maxDepth);
    const names = namesOf(value);
    const count = countOf(value, names);
    meter?.spend(count);
    for (let i = count - 1; i >= 0; i--) {
      const step = names ? names[i] : i;
      const child = value[step];
      if (leaves ? child === undefined : !isContainer(child)) continue;
      pending.push(child);
      depths.push(depth + 1);
      if (located) trails.push({ up: trail, step });
    }
  }
}

/** The member names of an object. An array has none. */
export function namesOf(container: Container): string[] | undefined {
  return Array.isArray(container) ? undefined : Object.keys(container);
}

/** How many children a container has, given its {@link namesOf}. */
export function countOf(container: Container, names: string[] | undefined): number {
  return (names ?? container).length as number;
}
