import { normalize, tooDeep } from "../../json/values/normalize.ts";
import { NumberText } from "../../json/values/numbers.ts";
import { Progress } from "../../path/automaton.ts";
import { isContainer, setOwn } from "../../path/own.ts";
import type { Field, Layout } from "./layout.ts";

/**
 * The value of a JSON cell without what `exclude` names inside it, or undefined if that is
 * nothing. A path need not mention arrays: `items.cost` is the cost in each element of `items`.
 */
export function prune(value: unknown, field: Field, layout: Layout, maxDepth: number): unknown {
  const { rules, separator } = layout;
  const ancestors: unknown[] = [];
  let isChanged = false;

  function without(original: unknown, name: string, progress: Progress): unknown {
    const value = isContainer(original) ? normalize(original) : original;
    if (!isContainer(value) || value instanceof NumberText) return original;
    if (ancestors.push(original) > Math.min(maxDepth, MAX_RECURSION)) {
      throw tooDeep(ancestors, Math.min(maxDepth, MAX_RECURSION));
    }
    const isArray = Array.isArray(value);
    const kept = isArray ? [] : {};
    for (const [key, child] of Object.entries(value)) {
      const childName = isArray ? name : name + separator + key;
      const states = isArray ? [...progress.child(+key), ...progress.live] : progress.child(key);
      const next = new Progress([...new Set(states)], false);
      const rule = layout.rulesAt(childName, next).here.find(({ role }) => role === "exclude");
      if (rule) layout.used.add(rule);
      if (rule || rules.matchesExcludePattern(childName)) isChanged = true;
      else setOwn(kept, Array.isArray(kept) ? kept.length : key, without(child, childName, next));
    }
    ancestors.pop();
    return kept;
  }

  const pruned = without(value, field.name, field.progress);
  return isChanged ? pruned : undefined;
}

const MAX_RECURSION = 1000;
