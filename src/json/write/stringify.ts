import type { Position } from "../../text/error.ts";
import { isMissing, normalize, tooDeep } from "../values/normalize.ts";
import { NumberText } from "../values/numbers.ts";

/** A cycle is looked for at every this many levels, so that ordinary values pay nothing for it. */
const CYCLE_CHECK = 64;

/** An array or object that is being written. */
interface Open {
  readonly value: Record<string, unknown>;
  readonly keys: string[] | undefined;
  readonly length: number;
  next: number;
  isEmpty: boolean;
}

/**
 * `JSON.stringify`, but a bigint or NumberText is written as its digits, a Map or Set as what it
 * holds, and a cycle or too deep a value is a `RowstreamError`. What is missing is `null`.
 */
export function stringifyJson(root: unknown, maxDepth: number, indent = "", at?: Position): string {
  const stack: Open[] = [];
  const originals: unknown[] = [];
  const newLine = () => indent && `\n${indent.repeat(stack.length)}`;
  let text = "";
  let lead = "";
  let original = root;
  for (;;) {
    const value = typeof original === "object" && original !== null
      ? normalize(original)
      : original;
    let open = stack.at(-1);
    if (!isMissing(value) || open?.keys === undefined) {
      if (open) {
        text += (open.isEmpty ? "" : ",") + newLine() + lead;
        open.isEmpty = false;
      }
      if (typeof value !== "object" || value === null || value instanceof NumberText) {
        text += scalarText(value);
      } else {
        const keys = Array.isArray(value) ? undefined : Object.keys(value);
        const { length } = keys ?? value as unknown[];
        stack.push(open = { value: value as Open["value"], keys, length, next: 0, isEmpty: true });
        text += keys ? "{" : "[";
        const depth = originals.push(original);
        if (depth > maxDepth || (depth % CYCLE_CHECK === 0 && new Set(originals).size < depth)) {
          throw tooDeep(originals, maxDepth, at);
        }
      }
    }
    for (; open && open.next === open.length; open = stack.at(-1)) {
      stack.pop();
      originals.pop();
      text += (open.isEmpty ? "" : newLine()) + (open.keys ? "}" : "]");
    }
    if (open === undefined) return text;
    const key = open.keys?.[open.next];
    lead = key === undefined ? "" : JSON.stringify(key) + (indent ? ": " : ":");
    original = open.value[key ?? open.next];
    open.next++;
  }
}

function scalarText(value: unknown): string {
  if (typeof value === "number") {
    return Object.is(value, -0) ? "-0" : Number.isFinite(value) ? String(value) : "null";
  }
  if (typeof value === "string") return JSON.stringify(value);
  return isMissing(value) ? "null" : String(value);
}
