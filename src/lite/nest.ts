/** From the names in a header to the keys of a record. */
import { RowstreamError, show } from "./error.ts";
import { type Column, pathAndTitle } from "./options.ts";
import { MAX_DEPTH } from "./values.ts";

/** The keys of an object, each with the column that fills it or with keys of its own. */
export type Shape = Map<string, number | Shape>;

type Chosen = [name: string, column: number];

/** A key as programs make them. `pm2.5`, `Qty.` and `No. of items` are names with a dot in them. */
const IDENTIFIER = /^[\p{L}_$@#][\p{L}\p{M}\p{N}_$@#:-]*( [\p{L}\p{M}\p{N}_-]+)*$/u;

/** Gives every column a name of its own: a blank one is `column_3`, and a second `n` is `n_2`. */
export function uniqueNames(given: readonly string[]): string[] {
  const taken = new Set(given);
  const suffixes = new Map<string, number>();
  return given.map((name, column) => {
    const stem = name || `column_${column + 1}`;
    let unique = stem;
    let suffix = suffixes.get(name) ?? 1;
    const needsName = !name || suffixes.has(name);
    while (needsName && taken.has(unique)) unique = `${stem}_${++suffix}`;
    if (name) suffixes.set(name, suffix);
    taken.add(unique);
    return unique;
  });
}

/** The columns that the caller has asked for, under their titles. */
export function choose(names: string[], columns?: readonly Column[]): Chosen[] {
  const all = names.map((name, column): Chosen => [name, column]);
  return columns?.map(pathAndTitle).flatMap(([path, title]) => {
    const isExact = names.includes(path);
    const found = all.filter(([name]) => isExact ? name === path : name.startsWith(`${path}.`));
    if (found.length === 0) {
      throw new RowstreamError(
        "not-found",
        `There is no column ${show(path)}`,
        `There are ${show(names)}`,
      );
    }
    return found.map(([name, column]): Chosen => [title + name.slice(path.length), column]);
  }) ?? all;
}

/** `car.make` becomes `{ car: { make } }`, but `cost.tax` stays whole beside a column `cost`. */
export function shapeOf(chosen: Chosen[]): Shape {
  const names = new Set(chosen.map(([name]) => name));
  const root: Shape = new Map();
  for (const [name, column] of chosen) {
    const keys = keysOf(name, names);
    const last = keys.pop()!;
    let shape = root;
    for (const key of keys) {
      if (!shape.has(key)) shape.set(key, new Map());
      shape = shape.get(key) as Shape;
    }
    if (shape.has(last)) {
      const found = `Two columns have the name ${show(name)}`;
      throw new RowstreamError("conflict", found, "Change columns");
    }
    shape.set(last, column);
  }
  return root;
}

function keysOf(name: string, names: Set<string>): string[] {
  const keys = name.split(".");
  // `Cur._2` is the second `Cur.`, and has no key `_2`.
  const nests = keys.length <= MAX_DEPTH && !names.has(name.match(/.*\.(?=_\d+$)/)?.[0]!) &&
    keys.every((key, i) => IDENTIFIER.test(key) && !(i && names.has(keys.slice(0, i).join("."))));
  return nests ? keys : [name];
}

/** A function that builds an object of this shape from the values of a row. */
export function builderOf(shape: Shape): (values: unknown[]) => object {
  const keys = [...shape.keys()];
  const parts = [...shape.values()].map((part) =>
    typeof part === "number" ? part : builderOf(part)
  );
  // A copy has `__proto__` as an own key if the template has, so that assigning to it is safe.
  const template = Object.fromEntries(keys.map((key) => [key, null as unknown]));
  return (values) => {
    const object = { ...template };
    for (let i = 0; i < keys.length; i++) {
      const part = parts[i];
      object[keys[i]] = typeof part === "number" ? values[part] : part(values);
    }
    return object;
  };
}
