/** Choosing and renaming columns by their names, for any source and any sink. */
import { getOwn } from "../path/own.ts";
import { RowstreamError, show } from "../text/error.ts";
import { nearest } from "../text/option_check.ts";
import type { Warnings } from "../text/warnings.ts";
import type { NestOptions } from "./nest/options.ts";

export type ChoiceOptions = Pick<NestOptions, "columns" | "exclude" | "rename" | "keySeparator">;

/** A column of the source, and the name that it gets. */
export interface Chosen {
  readonly column: number;
  readonly name: string;
}

/** The columns that the options keep, in their order and with their new names. */
export function chooseByName(
  names: readonly string[],
  options: ChoiceOptions,
  warnings: Warnings,
): Chosen[] {
  const { columns, exclude = [], rename, keySeparator = "." } = options;
  let chosen = names.map((name, column) => ({ column, name }));
  if (!columns && exclude.length === 0 && !rename) return chosen;
  const isAt = (name: string, path: string) =>
    name === path || name.startsWith(path + keySeparator);
  const all = chosen.filter(({ name }) =>
    !exclude.some((path) => typeof path === "string" ? isAt(name, path) : name.search(path) >= 0)
  );
  for (const path of names.length > 0 ? exclude : []) {
    if (typeof path !== "string" || names.some((name) => isAt(name, path))) continue;
    warnings.send("no-match", `There is no column ${show(path)} to exclude`);
  }
  const byName = new Map(all.map((one) => [one.name, one]));
  const picks = (columns ?? ["*"]).map((choice) => {
    const { path, title = path } = typeof choice === "string" ? { path: choice } : choice;
    if (path === "*" && !byName.has(path)) return undefined;
    const found = byName.has(path)
      ? [byName.get(path)!]
      : all.filter(({ name }) => isAt(name, path));
    if (found.length === 0 && names.length > 0 && !names.includes(path)) throw absent(path, names);
    return found.map(({ column, name }) => ({ column, name: title + name.slice(path.length) }));
  });
  const picked = new Set(picks.flatMap((pick) => pick?.map(({ column }) => column) ?? []));
  chosen = picks.flatMap((pick) => pick ?? all.filter(({ column }) => !picked.has(column)));
  const renamed = renameColumns(chosen.map(({ name }) => name), rename, names.length > 0, warnings);
  if (new Set(renamed).size < renamed.length) {
    throw twice(renamed.find((name, i) => renamed.indexOf(name) < i)!);
  }
  return chosen.map(({ column }, i) => ({ column, name: renamed[i] }));
}

/** The names with `rename` applied. An empty input has no names to miss, so it gets no warning. */
export function renameColumns(
  names: readonly string[],
  rename: ChoiceOptions["rename"] = {},
  hasInput: boolean,
  warnings: Warnings,
): string[] {
  if (typeof rename === "function") return renameEach(names, rename);
  const renamed = names.map((name) => getOwn(rename, name) as string | undefined ?? name);
  for (const name of Object.values(rename)) {
    if (renamed.indexOf(name) !== renamed.lastIndexOf(name)) throw twice(name);
  }
  for (const name of hasInput ? Object.keys(rename) : []) {
    if (!names.includes(name)) {
      warnings.send("no-match", `There is no column ${show(name)} to rename`);
    }
  }
  return renamed;
}

function renameEach(
  names: readonly string[],
  rename: (name: string, index: number) => unknown,
): string[] {
  const sources = new Map<string, string>();
  return names.map((name, index) => {
    const renamed = rename(name, index) ?? name;
    if (typeof renamed !== "string") {
      const found = `The new name of the column ${show(name)} is not a string`;
      throw new RowstreamError("invalid-option", found, {}, (as) => `Change ${as("rename")}`);
    }
    if ((sources.get(renamed) ?? name) !== name) throw twice(renamed);
    sources.set(renamed, name);
    return renamed;
  });
}

/** A name for a column that Rowstream adds: `wanted`, with as many `_` before it as make it new. */
export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  while (isTaken(wanted)) wanted = `_${wanted}`;
  return wanted;
}

export function absent(path: string, names: readonly string[]): RowstreamError {
  const guess = nearest(path, names.slice(0, 1000));
  return new RowstreamError(
    "not-found",
    `There is no column ${show(path)}`,
    {},
    () =>
      guess
        ? `Did you mean ${show(guess)}?`
        : `There are ${names.slice(0, 12).map(show).join(", ")}`,
  );
}

export function twice(name: string): RowstreamError {
  return new RowstreamError(
    "conflict",
    `Two columns would be called ${show(name)}`,
    {},
    (option) => `Change ${option("columns")} or ${option("rename")}`,
  );
}
