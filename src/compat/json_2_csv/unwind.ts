import { indexOf } from "../../path/dot/parser.ts";
import { getOwn, isContainer, setOwn } from "../../path/own.ts";
import { DEFAULT_LIMITS, pastLimit } from "../../text/limits.ts";
import type { Column } from "./column.ts";

/**
 * Gives a row for each element of every array that a column leads to. Elements bring new columns
 * and maybe new arrays, so it goes round until none is left.
 */
export function unwindAll(
  documents: readonly unknown[],
  columnsOf: (rows: readonly unknown[]) => Column[],
): { rows: unknown[]; columns: Column[] } {
  let columns = columnsOf(documents);
  // The original copies through JSON, and that shows: dates come out in ISO form.
  let rows: unknown[] = JSON.parse(JSON.stringify(documents));
  const maxRows = rows.length + DEFAULT_LIMITS.unwindRows;
  for (let round = 0;; round++) {
    const before = rows;
    for (const { keys } of columns) rows = unwind(rows, keys, maxRows);
    if (rows === before && round > 0) return { rows, columns };
    columns = columnsOf(rows);
  }
}

/** Returns `rows` itself if none of them has an array on the way down `keys`. */
function unwind(rows: unknown[], keys: readonly string[], maxRows: number): unknown[] {
  const isIndex = keys.map((key) => indexOf(key) !== undefined);
  let unwound: unknown[] | undefined;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    let value = row;
    let depth = 0;
    while (depth < keys.length && isContainer(value) && (isIndex[depth] || !Array.isArray(value))) {
      value = getOwn(value, keys[depth++]);
    }
    if (depth === 0 || !Array.isArray(value)) {
      unwound?.push(row);
      continue;
    }
    unwound ??= rows.slice(0, i);
    const path = keys.slice(0, depth);
    for (const item of value.length > 0 ? value : [""]) unwound.push(replaced(row, path, item));
    if (unwound.length > maxRows) throw pastLimit("unwindRows", DEFAULT_LIMITS.unwindRows);
  }
  return unwound ?? rows;
}

/** A copy with `value` at `keys`. What lies beside the path is shared. */
function replaced(container: unknown, keys: readonly string[], value: unknown, depth = 0): unknown {
  if (depth === keys.length) return value;
  const copy = Array.isArray(container) ? [...container] : { ...container as object };
  setOwn(copy, keys[depth], replaced(getOwn(copy, keys[depth]), keys, value, depth + 1));
  return copy;
}
