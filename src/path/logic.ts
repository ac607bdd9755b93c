import type { Expression } from "./form.ts";

/** `a || b || ...`. It loops, so that a long chain does not deepen the call stack. */
export function anyOf(tests: readonly Expression<boolean>[]): Expression<boolean> {
  return chain(tests, true);
}

/** `a && b && ...`. */
export function allOf(tests: readonly Expression<boolean>[]): Expression<boolean> {
  return chain(tests, false);
}

function chain(tests: readonly Expression<boolean>[], decisive: boolean): Expression<boolean> {
  if (tests.length === 1) return tests[0];
  return (value, run) => {
    run.spend(tests.length);
    for (let i = 0; i < tests.length; i++) if (tests[i](value, run) === decisive) return decisive;
    return !decisive;
  };
}
