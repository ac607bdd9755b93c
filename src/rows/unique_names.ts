import { show } from "../text/error.ts";
import type { Warnings } from "../text/warnings.ts";

/** Gives every column a name of its own: a blank one is `column_3`, and a second `n` is `n_2`. */
export function uniqueNames(
  given: readonly string[],
  exact: boolean,
  warnings: Warnings,
): string[] {
  const isBlank = (name: string) => name === "" && !exact;
  const taken = new Set(given);
  if (taken.size === given.length && !given.some(isBlank)) return [...given];
  /** The last suffix that each name got. */
  const suffixes = new Map<string, number>();
  return given.map((name, column) => {
    let suffix = suffixes.get(name) ?? 0;
    if (suffix === 0 && !isBlank(name)) {
      suffixes.set(name, 1);
      return name;
    }
    const stem = isBlank(name) ? `column_${column + 1}` : name;
    let unique = stem;
    for (suffix ||= 1; taken.has(unique);) unique = `${stem}_${++suffix}`;
    if (!isBlank(name)) suffixes.set(name, suffix);
    taken.add(unique);
    const fault = isBlank(name) ? "has no name" : `repeats the name ${show(name)}`;
    const found = `Column ${column + 1} ${fault}, and is called ${show(unique)}`;
    warnings.sendForColumn("header", isBlank(name) ? "blank" : "repeat", unique, found);
    return unique;
  });
}
