/** Reading, writing and listing the values of a document by their names. */
import { isObject, setOwn } from "../path/own.ts";
import { isRegExp } from "../text/builtins.ts";
import { RowstreamError, show } from "../text/error.ts";
import type { Notation } from "./notation.ts";
import type { Cursor } from "./pattern.ts";
import { type Branch, childOf, describe, isEqual, namesOf, toIndex } from "./value.ts";

/** What happened at one place. `undefined` stands for no value. */
export interface Edit {
  readonly names: readonly string[];
  readonly value: unknown;
  readonly previous: unknown;
}

/** The value that `names` lead to, if there is one. */
export function valueAt(root: unknown, names: readonly string[]): unknown {
  return names.reduce(childOf, root);
}

/** Sets a value, creating the objects that lead to it. A refusal changes nothing. */
export function setValue(root: Branch, names: string[], value: unknown, notation: Notation): Edit {
  if (names.length === 0) {
    const advice = () => "Name a key, or replace the whole tree with setTree";
    throw new RowstreamError("invalid-path", "The key is empty", {}, advice);
  }
  const previous = valueAt(root, names);
  let parent: unknown = root;
  let depth = 0;
  while (depth < names.length - 1 && childOf(parent, names[depth]) !== undefined) {
    parent = childOf(parent, names[depth++]);
  }
  const child = names.slice(depth + 1).reduceRight((inner, name) => ({ [name]: inner }), value);
  const index = toIndex(names[depth]) ?? Infinity;

  if (isObject(parent)) setOwn(parent, names[depth], child);
  else if (Array.isArray(parent) && index <= parent.length) parent[index] = child;
  else {
    const [key, obstacle] = [names, names.slice(0, depth)].map((at) => show(notation.format(at)));
    const advice = Array.isArray(parent)
      ? `Use an index from 0 to ${parent.length}`
      : "Replace or delete that value first";
    const found = `Cannot set ${key} because ${obstacle} is ${describe(parent)}`;
    throw new RowstreamError("conflict", found, {}, () => advice);
  }
  return { names, value, previous };
}

/** Deletes a value. The elements after a deleted one move up, so that edit is to their array. */
export function deleteValue(root: Branch, names: string[]): Edit | undefined {
  const previous = valueAt(root, names);
  if (names.length === 0 || previous === undefined) return undefined;
  const above = names.slice(0, -1);
  const parent = valueAt(root, above) as Branch | unknown[];
  const name = names[above.length];
  if (!Array.isArray(parent)) {
    delete parent[name];
    return { names, value: undefined, previous };
  }
  const elements = [...parent];
  parent.splice(Number(name), 1);
  return { names: above, value: parent, previous: elements };
}

/** The places below `root` that match and whose value passes, parents before their children. */
export function select(
  root: unknown,
  pattern: Cursor,
  passes: (value: unknown) => boolean = () => true,
  limit = Infinity,
): string[][] {
  const found: string[][] = [];
  const names: string[] = [];
  function visit(parent: unknown, above: Cursor): void {
    for (const name of namesOf(parent)) {
      if (found.length === limit) return;
      const cursor = above.enter(name);
      if (!cursor) continue;
      const value = childOf(parent, name);
      names.push(name);
      if (cursor.matches && passes(value)) found.push([...names]);
      visit(value, cursor);
      names.pop();
    }
  }
  visit(root, pattern);
  return found;
}

/** What a watcher hears of an edit: the edited key, and each key below it whose value differs. */
export function affected(edit: Edit, pattern: Cursor): Edit[] {
  const found: Edit[] = [];
  function visit({ names, value, previous }: Edit, cursor: Cursor | undefined): void {
    if (!cursor) return;
    if (cursor.matches && (names === edit.names || !isEqual(value, previous))) {
      found.push({ names, value, previous });
    }
    for (const name of new Set([...namesOf(value), ...namesOf(previous)])) {
      const child = { value: childOf(value, name), previous: childOf(previous, name) };
      visit({ names: [...names, name], ...child }, cursor.enter(name));
    }
  }
  visit(edit, edit.names.reduce<Cursor | undefined>((above, name) => above?.enter(name), pattern));
  return found;
}

/** The test that `JsonTree.test` applies, where `equals` is its last resort. */
export function satisfies(
  value: unknown,
  test: unknown,
  equals: (expected: unknown) => (value: unknown) => boolean,
): boolean {
  const type = typeof value;
  if (typeof test === "string") return type === test;
  if (typeof test === "function") return Boolean(test(value));
  if (!isRegExp(test)) return equals(test)(value);
  return type !== "object" && type !== "undefined" && String(value).search(test) >= 0;
}
