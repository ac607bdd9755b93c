/** JSON text, with long integers kept exact. */
import { indentOf } from "../json/write/list_writer.ts";
import { parseJson } from "../json/values/parse.ts";
import { stringifyJson } from "../json/write/stringify.ts";
import { RowstreamError } from "../text/error.ts";
import { type Limits, withDefaultLimits } from "../text/limits.ts";
import type { Warning } from "../text/warnings.ts";
import { checkOptions } from "./options.ts";
import { copyJson } from "./value.ts";

/** Options for reading JSON. */
export interface ParseOptions {
  /** Bounds on the input. */
  limits?: Limits;
  /** Hears of a value that could not be kept as it was written. */
  onWarning?: (warning: Warning) => void;
}

/** Options for writing JSON. */
export interface StringifyOptions {
  /**
   * One level of indentation, or its number of spaces. Without any, the text is one line.
   * @default {""}
   */
  indent?: string | number;
  /** Bounds on the value. */
  limits?: Limits;
}

/**
 * Parses one JSON document. An integer too long for a number becomes a `bigint`, and a fault is a
 * `RowstreamError` with its line and column.
 */
export function parse(text: string | Uint8Array, options: ParseOptions = {}): unknown {
  const checked = checkOptions(options, ["limits", "onWarning"]);
  return parseJson(text, { ...checked, bigNumbers: "bigint" });
}

/** The error that {@link parse} would throw for this text, or `null` if it is valid. */
export function validate(
  text: string | Uint8Array,
  options: ParseOptions = {},
): RowstreamError | null {
  try {
    parse(text, options);
    return null;
  } catch (error) {
    if (error instanceof RowstreamError && error.code !== "invalid-option") return error;
    throw error;
  }
}

/** Writes JSON, with a `bigint` as its digits. What JSON cannot hold is refused, not dropped. */
export function stringify(value: unknown, options: StringifyOptions = {}): string {
  const { limits } = checkOptions(options, ["indent", "limits"]);
  const { depth } = withDefaultLimits(limits);
  return stringifyJson(copyJson(value, depth), depth, indentOf(options));
}

/** Writes JSON over several lines, indented by tabs unless told otherwise. */
export function prettify(value: unknown, indent: string | number = "\t"): string {
  return stringify(value, { indent });
}
