/** JSON text, with long integers kept exact. */
import { indentOf } from "../json/write/list_writer.ts";
import { parseJson } from "../json/values/parse.ts";
import { RowstreamError } from "../text/error.ts";
import { type Limits, withDefaultLimits } from "../text/limits.ts";
import type { Warning } from "../text/warnings.ts";
import { checkOptions } from "./options.ts";
import { plainStyle, print } from "./source/print.ts";
import { copyJson } from "./value.ts";

/** Options for reading JSON. */
export interface ParseOptions {
  /**
   * The encoding of bytes or a file, as a WHATWG label such as `"shift_jis"`. A BOM overrules it.
   * @default UTF-8, UTF-16 or Windows-1252, whichever the bytes are in.
   */
  encoding?: string;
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
 * Parses one JSON document. An integer too long for a number becomes a `bigint`.
 *
 * @param text The document, as text or bytes.
 * @param options The encoding, limits, and a listener for warnings.
 * @returns Its value.
 * @throws {RowstreamError} With the line and column, if the text is not JSON or exceeds a limit.
 *
 * @example
 * ```ts
 * import { parse } from "@rowstream/core/tree";
 *
 * parse('{"id":9007199254740993}'); // => { id: 9007199254740993n }
 * ```
 */
export function parse(text: string | Uint8Array, options: ParseOptions = {}): unknown {
  const checked = checkOptions(options, ["encoding", "limits", "onWarning"]);
  return parseJson(text, { ...checked, bigNumbers: "bigint" });
}

/**
 * Checks whether a text is one JSON document.
 *
 * @param text The document, as text or bytes.
 * @param options As for {@link parse}.
 * @returns The error that {@link parse} would throw, or `null` if the text is valid.
 * @throws {RowstreamError} `invalid-option` for a bad option.
 *
 * @example
 * ```ts
 * import { validate } from "@rowstream/core/tree";
 *
 * validate("[1, 2]"); // => null
 * validate("[1, ?]")?.column; // => 5
 * ```
 */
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

/**
 * Writes JSON that {@link parse} reads back as the same value. A `bigint` is written as its digits,
 * so a number of 2^53 or more gets an exponent.
 *
 * @param value What to write. `toJSON` is honoured.
 * @param options The indentation, and limits.
 * @returns The text.
 * @throws {RowstreamError} `invalid-value` for what JSON cannot hold, such as `undefined` or `NaN`.
 *
 * @example
 * ```ts
 * import { stringify } from "@rowstream/core/tree";
 *
 * stringify([10n ** 18n, 1e18]); // => "[1000000000000000000,1e+18]"
 * ```
 */
export function stringify(value: unknown, options: StringifyOptions = {}): string {
  const { limits } = checkOptions(options, ["indent", "limits"]);
  const { depth } = withDefaultLimits(limits);
  return print(copyJson(value, depth), plainStyle(indentOf(options)));
}

/**
 * Writes JSON over several lines.
 *
 * @param value What to write.
 * @param indent One level of indentation, or its number of spaces. By default a tab.
 * @returns The text.
 * @throws {RowstreamError} What {@link stringify} throws.
 *
 * @example
 * ```ts
 * import { prettify } from "@rowstream/core/tree";
 *
 * prettify({ a: 1 }, 2); // => '{\n  "a": 1\n}'
 * ```
 */
export function prettify(value: unknown, indent: string | number = "\t"): string {
  return stringify(value, { indent });
}
