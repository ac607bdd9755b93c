/**
 * The operators of JSPath. They coerce as JavaScript's do, but never call a method of the data,
 * where `toString` is an ordinary key.
 */
import { isDate } from "../../text/builtins.ts";
import { CHARACTERS_PER_STEP, identical, isNumeric, like } from "../compare.ts";
import { isContainer } from "../own.ts";
import type { Run } from "../run.ts";
import { walk } from "../walk.ts";

type Operator<T> = (a: unknown, b: unknown, run: Run) => T;

/** What JavaScript makes of `value` when it needs a primitive. Typed for the operators' sake. */
export function primitive(value: unknown, run: Run): number {
  if (isContainer(value) && !isDate(value)) {
    const texts: string[] = [];
    walk(value, { maxDepth: run.maxDepth, leaves: true }, (item) => {
      if (Array.isArray(item) && item.length > 0) return true;
      texts.push(
        isContainer(item) ? Array.isArray(item) ? "" : "[object Object]" : `${item ?? ""}`,
      );
      return false;
    }, run);
    value = texts.join();
  }
  if (typeof value === "string") run.spend(value.length / CHARACTERS_PER_STEP);
  return value as number;
}

function coercing<T>(apply: (a: number, b: number) => T): Operator<T> {
  return (a, b, run) => apply(primitive(like(a, b), run), primitive(like(b, a), run));
}

const looselySame = coercing((a, b) => a == b);
const sameButForCase = coercing((a, b) => lower(a) === lower(b));

function looselyEqual(a: unknown, b: unknown, run: Run): boolean {
  return isContainer(a) && isContainer(b) ? a === b : looselySame(a, b, run);
}

function lower(value: unknown): string {
  return `${value}`.toLowerCase();
}

/** The four spellings of one test of text: `^==` is strict, `^=` is not, `==^` and `=^` swap. */
function textTests(sign: string, method: "startsWith" | "endsWith" | "includes") {
  const exactly = coercing((a, b) => `${a}`[method](`${b}`));
  const roughly = coercing((a, b) => lower(a)[method](lower(b)));
  const strict: Operator<boolean> = (a, b, run) =>
    typeof a === "string" && typeof b === "string" && exactly(a, b, run);
  const loose: Operator<boolean> = (a, b, run) => a != null && b != null && roughly(a, b, run);
  return {
    [`${sign}==`]: strict,
    [`${sign}=`]: loose,
    [`==${sign}`]: (a, b, run) => strict(b, a, run),
    [`=${sign}`]: (a, b, run) => loose(b, a, run),
  } satisfies Record<string, Operator<boolean>>;
}

export const EQUALITY: Record<string, Operator<boolean>> = {
  "===": identical,
  "!==": (a, b) => !identical(a, b),
  "==": (a, b, run) =>
    (typeof a === "string" && typeof b === "string" ? sameButForCase : looselyEqual)(a, b, run),
  "!=": (a, b, run) => !looselyEqual(a, b, run),
  ...textTests("^", "startsWith"),
  ...textTests("$", "endsWith"),
  ...textTests("*", "includes"),
};

export const ORDER: Record<string, Operator<boolean>> = {
  "<": coercing((a, b) => a < b),
  ">": coercing((a, b) => a > b),
  "<=": coercing((a, b) => a <= b),
  ">=": coercing((a, b) => a >= b),
};

/** Arithmetic that stays exact between a bigint and an integer, and never mixes the two types. */
function arithmetic(
  apply: (a: number, b: number) => number,
  exact = (_right: unknown) => true,
): Operator<unknown> {
  const isInteger = (value: unknown) => typeof value === "bigint" || Number.isInteger(value);
  const double = (value: unknown, run: Run) =>
    isNumeric(value) ? Number(value) : primitive(value, run);
  return (a, b, run) => {
    const big = typeof a === "bigint" || typeof b === "bigint";
    if (big && isInteger(a) && isInteger(b) && exact(b)) {
      return apply(BigInt(a as number) as never, BigInt(b as number) as never);
    }
    return apply(double(a, run), double(b, run));
  };
}

export const SUMS: Record<string, Operator<unknown>> = {
  "+": arithmetic((a, b) => a + b),
  "-": arithmetic((a, b) => a - b),
};

export const PRODUCTS: Record<string, Operator<unknown>> = {
  "*": arithmetic((a, b) => a * b),
  "/": arithmetic((a, b) => a / b, () => false),
  "%": arithmetic((a, b) => a % b, (divisor) => divisor != 0),
};
