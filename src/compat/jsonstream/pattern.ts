/**
 * JSONStream's patterns as shapes for the scanner. They are not native paths: `..` takes the first
 * key that fits on the way down and never tries a deeper one, so that matches do not nest.
 */
import { isRegExp } from "../../text/builtins.ts";
import { type ChildShapes, Shape, SKIPPED } from "../../json/scan/shape.ts";
import type { Step } from "../../path/form.ts";
import { isObject } from "../../path/own.ts";
import type { Untyped } from "../common.ts";

/** A key, `true` for any, a test, `..`, or any key with its name or its path beside the value. */
export type PatternItem =
  | string
  | boolean
  | RegExp
  | ((key: Untyped) => unknown)
  | { recurse?: boolean; emitKey?: boolean; emitPath?: boolean };

/** A dotted pattern such as `rows.*.doc`, `docs..value` or `obj.$*`, or its items. */
export type Pattern = string | readonly PatternItem[];

/** The ids of the shapes that are taped. */
export const MATCH = 1;
export const BYSTANDER = 2;

/** One key to find: among the children, or with `isDeep` at any depth. */
interface Stage {
  readonly item: PatternItem | undefined;
  readonly isDeep: boolean;
}

export function stagesOf(pattern: Pattern | null | undefined): Stage[] {
  const items = typeof pattern === "string" ? pattern.split(".").map(itemOf) : pattern ?? [];
  const stages = [];
  for (let i = 0; i < items.length; i++) {
    const isDeep = !items[i] || hasFlag(items[i], "recurse");
    stages.push({ item: items[isDeep ? ++i : i], isDeep });
  }
  return stages;
}

/** The last item that is not sought at any depth says what is emitted. */
export function emits(stages: Stage[], flag: "emitKey" | "emitPath"): boolean {
  return hasFlag(stages.findLast(({ isDeep }) => !isDeep)?.item, flag);
}

/** The root shape. With `tapesBystanders`, values beside the way are taped too. */
export function shapeOf(stages: Stage[], tapesBystanders: boolean): Shape {
  const bystander = tapesBystanders ? new Shape(BYSTANDER, true) : SKIPPED;
  return stages.reduceRight((next, { item, isDeep }) => {
    const child = (step: Step) => fits(item, step) ? next : isDeep ? shape : bystander;
    const isUniform = item === true || isFlags(item) ||
      (typeof item === "string" && Number.isNaN(+item));
    const plan: ChildShapes = {
      member: child,
      element: (index) => isUniform ? shape.everyElement = child(index) : child(index),
    };
    const shape: Shape = new Shape(0, false, plan);
    return shape;
  }, new Shape(MATCH, true));
}

function itemOf(text: string): PatternItem {
  if (text === "$*") return { emitKey: true };
  return text === "" ? { recurse: true } : text === "*" || text;
}

function fits(item: PatternItem | undefined, step: Step): boolean {
  if (!item) return false;
  if (typeof item === "string") return step === (typeof step === "number" ? +item : item);
  if (typeof item === "function") return Boolean(item(step));
  return isRegExp(item) ? `${step}`.search(item) >= 0 : item === true || isFlags(item);
}

function isFlags(item: unknown): item is Record<string, unknown> {
  return isObject(item) && !isRegExp(item);
}

function hasFlag(item: unknown, flag: string): boolean {
  return isFlags(item) && Boolean(item[flag]);
}
