import type { CompiledPath } from "../../path/compile.ts";
import { type Container, isData, setOwn, type Step } from "../../path/own.ts";
import { shallowCopy } from "./extended.ts";
import { tooDeep } from "./normalize.ts";

const MAX_DEPTH = 1000;

type Change = (value: unknown) => unknown;

/** A copy with `change` applied from the top down. What that replaces is not looked into. */
export function rewrite(value: unknown, change: Change, ancestors: unknown[] = []): unknown {
  const changed = change(value);
  if (changed !== value || !isData(value)) return changed;
  if (ancestors.push(value) > MAX_DEPTH) throw tooDeep(ancestors, MAX_DEPTH);
  const copy = shallowCopy(value);
  for (const [key, child] of Object.entries(copy)) {
    setOwn(copy, key, rewrite(child, change, ancestors));
  }
  ancestors.pop();
  return copy;
}

/** A copy with `change` applied to the matches of each path in turn. */
export function rewriteAt(
  record: unknown,
  paths: readonly CompiledPath[],
  change: Change,
): unknown {
  const top = [record];
  const copies = new Set<unknown>([top]);
  for (const path of paths) {
    // From the last to the first, so that a match inside another is changed before that is.
    for (const { path: steps } of path.matches(top[0]).reverse()) {
      let parent = top as unknown as Container;
      let step: Step = 0;
      for (const next of steps) {
        if (!copies.has(parent[step])) setOwn(parent, step, shallowCopy(parent[step] as object));
        copies.add(parent = parent[step] as Container);
        step = next;
      }
      setOwn(parent, step, change(parent[step]));
    }
  }
  return top[0];
}
