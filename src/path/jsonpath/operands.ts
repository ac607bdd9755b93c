/** What a JSONPath filter is made of: queries, comparisons and the five functions. */
import { CHARACTERS_PER_STEP, equal, less } from "../compare.ts";
import { singularSelector, stepInto, subquery } from "../evaluate.ts";
import type { Expression, Segment } from "../form.ts";
import { matchesPattern } from "./iregexp.ts";
import { isContainer } from "../own.ts";
import type { Run } from "../run.ts";
import { countOf, namesOf } from "../walk.ts";

/**
 * An expression, compiled once for each of the RFC's three types that it can be used as. To check
 * a type is to look whether that form is there.
 */
export interface Operand {
  /** ValueType, with undefined for Nothing. */
  readonly value?: Expression<unknown>;
  /** NodesType. */
  readonly nodes?: Expression<unknown[]>;
  /** LogicalType. */
  readonly test?: Expression<boolean>;
}

/** Reads the next argument of a function, as the given type. */
export type Argument = <T extends keyof Operand>(type: T) => NonNullable<Operand[T]>;

export const COMPARISONS: Record<string, (a: unknown, b: unknown, run: Run) => boolean> = {
  "==": equal,
  "!=": (a, b, run) => !equal(a, b, run),
  "<": less,
  ">": (a, b, run) => less(b, a, run),
  "<=": (a, b, run) => less(a, b, run) || equal(a, b, run),
  ">=": (a, b, run) => less(b, a, run) || equal(a, b, run),
};

export const FUNCTIONS: Record<string, (argument: Argument) => Operand> = {
  length(argument) {
    const subject = argument("value");
    return { value: (value, run) => lengthOf(subject(value, run), run) };
  },
  count(argument) {
    const nodes = argument("nodes");
    return { value: (value, run) => nodes(value, run).length };
  },
  value(argument) {
    const nodes = argument("nodes");
    return {
      value(value, run) {
        const found = nodes(value, run);
        return found.length === 1 ? found[0] : undefined;
      },
    };
  },
  match: (argument) => patternTest(argument("value"), argument("value"), false),
  search: (argument) => patternTest(argument("value"), argument("value"), true),
};

/** A query of the candidate or, if `absolute`, of the root. */
export function queryOperand(segments: readonly Segment[], absolute: boolean): Operand {
  const relative: Expression<unknown[]> = (value, run) => subquery(segments, value, run);
  const nodes: Expression<unknown[]> = absolute ? (_, run) => run.ofRoot(relative) : relative;
  const selectors = segments.map(singularSelector);
  if (selectors.includes(undefined)) {
    return { nodes, test: (value, run) => nodes(value, run).length > 0 };
  }
  // Most filters hold only singular queries, and those need no lists.
  const value: Expression<unknown> = (candidate, run) => {
    let node = absolute ? run.root : candidate;
    run.spend(1);
    for (let i = 0; i < selectors.length; i++) {
      if (!isContainer(node)) return undefined;
      const step = stepInto(node, selectors[i]!);
      if (step === undefined) return undefined;
      node = node[step];
    }
    return node;
  };
  return { nodes, value, test: (candidate, run) => value(candidate, run) !== undefined };
}

function lengthOf(value: unknown, run: Run): number | undefined {
  if (isContainer(value)) {
    const names = namesOf(value);
    run.spend(names?.length ?? 0);
    return countOf(value, names);
  }
  if (typeof value !== "string") return undefined;
  run.spend(value.length / CHARACTERS_PER_STEP);
  let length = 0;
  for (let i = 0; i < value.length; i += value.codePointAt(i)! > 0xffff ? 2 : 1) length++;
  return length;
}

function patternTest(
  subject: Expression<unknown>,
  pattern: Expression<unknown>,
  anywhere: boolean,
): Operand {
  return {
    test(value, run) {
      const text = subject(value, run);
      const wanted = pattern(value, run);
      if (typeof text !== "string" || typeof wanted !== "string") return false;
      return matchesPattern(text, wanted, anywhere, run);
    },
  };
}
