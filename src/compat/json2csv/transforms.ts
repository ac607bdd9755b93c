/** The transforms of `@json2csv/transforms`. */
import type { Untyped } from "../common.ts";
import { arrayPaths, flattener, isBranch, REMOVED, unwindRecord } from "./reshape.ts";

/** Options for {@link unwind}. */
export interface UnwindOptions {
  /** The arrays, outer ones first. Without it, all of them. */
  paths?: string | readonly string[];
  /** Leaves blank what a row would repeat. */
  blankOut?: boolean;
}

/** Options for {@link flatten}. */
export interface FlattenOptions {
  /** Whether the keys of objects become columns. The default is true. */
  objects?: boolean;
  /** Whether the indexes of arrays become columns. */
  arrays?: boolean;
  /** What joins the keys. The default is `"."`. */
  separator?: string;
}

/** Gives a row for each element of some arrays. */
export function unwind<Input extends object = Untyped, Output = Untyped>(
  { paths, blankOut = false }: UnwindOptions = {},
): (record: Input) => Output[] {
  const given = paths ? [paths].flat() : undefined;
  return (record: Untyped) =>
    unwindRecord(record, given ?? arrayPaths(record), blankOut, REMOVED) as Output[];
}

/** Lifts nested values to the top of a record. */
export function flatten<Input extends object = Untyped, Output = Untyped>(
  { objects = true, arrays = false, separator = "." }: FlattenOptions = {},
): (record: Input) => Output {
  const enters = (value: object) => Array.isArray(value) ? arrays : objects && isBranch(value);
  return flattener(separator, enters) as (record: Input) => Output;
}
