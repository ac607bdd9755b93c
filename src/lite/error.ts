/** Why an operation was refused. docs/limits-and-errors.md explains each code. */
export type ErrorCode =
  | "invalid-option"
  | "invalid-value"
  | "invalid-csv"
  | "truncated"
  | "row-too-long"
  | "not-found"
  | "conflict";

/** The mark that the full import's class has too, so that either class recognises both. */
const BRAND = Symbol.for("rowstream.error");

/**
 * Thrown for every bad input and option. The message names the cause and the way out.
 *
 * @example
 * ```ts
 * import { parseCsv, RowstreamError } from "@rowstream/core/lite";
 *
 * try {
 *   parseCsv("a,b\n1,2,3\n");
 * } catch (error) {
 *   if (error instanceof RowstreamError) console.log(error.line); // => 2
 * }
 * ```
 */
export class RowstreamError extends Error {
  /** Always `"RowstreamError"`. */
  override readonly name = "RowstreamError";
  /** The kind of failure, for programs to branch on. */
  declare readonly code: ErrorCode;
  /** The line of the input, from 1, if the fault is in CSV text. */
  declare readonly line?: number;

  /** Builds the message from what was found, what to do about it, and where. */
  constructor(code: ErrorCode, found: string, advice: string, line?: number) {
    super(`${found}${line ? ` (line ${line})` : ""}. ${advice}`);
    Object.assign(this, { code, line });
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** Makes `instanceof` hold for an error from any entry point, imported or required. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === RowstreamError ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }
}

/** The error for what the full import can do and this one cannot. */
export function lacking(code: ErrorCode, what: string): RowstreamError {
  const found = `@rowstream/core/lite does not take ${what}`;
  return new RowstreamError(code, found, 'The full import is "@rowstream/core"');
}

/** Quotes users' text for a message. */
export const show: (text: string | string[]) => string = JSON.stringify;
