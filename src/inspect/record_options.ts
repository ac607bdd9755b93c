/** Guesses at what lies inside the records: keys that are data, and typed wrappers. */
import { isExtendedKey } from "../json/values/extended.ts";
import { TYPE_TAGS } from "../json/values/typed.ts";
import type { JsonRewriteOptions, TableOptions } from "../shape/flatten/options.ts";
import { areData } from "./keys.ts";
import type { Node } from "./node.ts";
import { ANY, pathOf, type Route } from "./route.ts";

export type RecordGuesses = Pick<
  TableOptions & JsonRewriteOptions,
  "maps" | "extendedJson" | "typedJson"
>;

export function guessRecordOptions(record: Node): RecordGuesses {
  const maps: string[] = [];
  const seen = { extended: false, misusedKey: false, typed: false };

  function visit(node: Node, route: Route): void {
    const keys = [...node.members.keys()];
    if (route.length > 0 && keys.some(isExtendedKey)) {
      const total = [...node.members.values()].reduce((sum, { count }) => sum + count, 0);
      const isWrapper = keys.every((key) => key[0] === "$") &&
        (total === node.objects || keys.includes("$binary"));
      return void (isWrapper ? seen.extended = true : seen.misusedKey = true);
    }
    if (keys.length > 0 && [...node.members.values()].every(isTypedValue)) {
      return void (seen.typed = true);
    }
    if (route.length > 0 && hasDataKeys(node)) {
      maps.push(pathOf(route));
      return visit(node.values, [...route, ANY]);
    }
    for (const [key, child] of node.members) visit(child, [...route, key]);
    if (node.elementCount > 0) visit(node.elements, [...route, ANY]);
  }

  visit(record, []);
  return {
    ...maps.length > 0 && { maps },
    ...seen.extended && !seen.misusedKey && { extendedJson: true },
    ...seen.typed && { typedJson: true },
  };
}

/** Whether each value is an object with one key, which names the type of what it holds. */
export function isTypedValue({ members, objects, count }: Node): boolean {
  let total = 0;
  for (const [tag, child] of members) {
    const holds = TYPE_TAGS.get(tag)?.holds;
    if (holds === undefined || child[holds] < child.count) return false;
    total += child.count + child.nulls;
  }
  return objects > 0 && objects === count && total === objects;
}

/** Whether objects have few keys each out of many, with the same kind of value under all. */
function hasDataKeys(node: Node): boolean {
  const { keyCount, objects, values, members } = node;
  if (objects < 3 || keyCount < 8) return false;
  const fullness = (values.count + values.nulls) / (objects * keyCount);
  const isOneType = Math.max(values.strings, values.numbers, values.booleans, values.arrays) >=
      0.95 * values.count ||
    (values.kind === "object" && values.likeness >= 0.5);
  if (fullness > 0.35) return false;
  if (keyCount > 500 || areData([...members.keys()])) return true;
  // Optional fields come back again and again. Keys that are data keep being new.
  const rare = [...members.values()].filter(({ count }) => count <= Math.max(1, 0.02 * objects));
  return isOneType && keyCount >= 16 && rare.length >= 0.4 * members.size;
}
