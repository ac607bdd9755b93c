/** Why an operation was refused. docs/limits-and-errors.md explains each code. */
export type ErrorCode =
  | "invalid-option"
  | "invalid-path"
  | "invalid-encoding"
  | "invalid-json"
  | "invalid-csv"
  | "invalid-value"
  | "truncated"
  | "row-too-long"
  | "late-column"
  | "late-context"
  | "schema-mismatch"
  | "conflict"
  | "not-found"
  | "storage"
  | "limit";

/** A place in the input. Each field is present where it applies. */
export interface Position {
  /** The line, from 1. */
  readonly line?: number;
  /** The character in that line, from 1. */
  readonly column?: number;
  /** Bytes of UTF-8 before the place; in a path, characters. */
  readonly offset?: number;
  /** The record, from 1. A header is not a record. */
  readonly record?: number;
}

/** One thing that a schema finds wrong with a row, at the place of its cell. */
export interface CellIssue extends Position {
  /** The name in the header, or the key that no column fills. Absent for a fault of the whole row. */
  readonly columnName?: string;
  /** The text of the cell, before it was given a type. Absent if there is no such cell. */
  readonly text?: string;
  /** The schema's own message. */
  readonly message: string;
}

/**
 * Names an option, and values for it, the way the reader of a message would type them.
 *
 * @internal
 */
export type Spelling = (option: string, ...values: (string | number | boolean)[]) => string;

/**
 * The way out of a problem. It is a function so that a CLI can say `--bad-rows skip`.
 *
 * @internal
 */
export type Advice = (option: Spelling) => string;

const asProperty: Spelling = (option, ...values) =>
  values.length === 0 ? option : `${option} to ${values.map(show).join(" or ")}`;

/** The parts of a message. */
export interface Wording {
  readonly found: string;
  readonly at: Position;
  readonly advice?: Advice;
  /** For a warning that can repeat over columns: which kind it is, and the column's name. */
  readonly about?: { readonly kind: string; readonly column: string };
}

const wordings = new WeakMap<object, Wording>();

/** Words a problem as "what (where). what to do". */
export function word({ found, at, advice }: Wording, spelling: Spelling = asProperty): string {
  const place = at.line === undefined
    ? at.record === undefined ? "" : ` (record ${at.record})`
    : ` (line ${at.line}${at.column === undefined ? "" : `, column ${at.column}`})`;
  return found + place + (advice ? `. ${advice(spelling)}` : "");
}

/** Keeps the parts of the message of an error or a warning, for {@link wordingOf}. */
export function remember(problem: object, wording: Wording): void {
  wordings.set(problem, wording);
}

export function wordingOf(problem: { readonly message: string }): Wording {
  return wordings.get(problem) ?? { found: problem.message, at: {} };
}

/** The message of an error or a warning, with its options in another spelling. */
export function respell(problem: { readonly message: string }, spelling: Spelling): string {
  return word(wordingOf(problem), spelling);
}

/** Quotes users' text for a message: on one line, without control characters, and short. */
export function show(value: string | number | boolean): string {
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 79)}…` : value)
    .replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

/** Marks the errors of every copy of the class: the ES module's, CommonJS's and lite's. */
const BRAND = Symbol.for("rowstream.error");

/**
 * Thrown for every bad input and option. The message names the cause and the way out.
 *
 * @example
 * ```ts
 * import { jsonToCsv, RowstreamError } from "@rowstream/core";
 *
 * try {
 *   jsonToCsv('{"id":1}\n{"id":}');
 * } catch (error) {
 *   if (!(error instanceof RowstreamError)) throw error;
 *   console.log(error.code, error.line); // => invalid-json 2
 * }
 * ```
 */
export class RowstreamError extends Error implements Position {
  /** Always `"RowstreamError"`. */
  override readonly name = "RowstreamError";
  /** The kind of failure, for programs to branch on. */
  readonly code: ErrorCode;
  /** The line of the input, from 1. */
  declare readonly line?: number;
  /** The character in that line, from 1. */
  declare readonly column?: number;
  /** Bytes of UTF-8 before the fault; in a path, characters. */
  declare readonly offset?: number;
  /** The record, from 1. A header is not a record. */
  declare readonly record?: number;
  /** For a row that fails `schema`, all that is wrong with it. */
  declare readonly issues?: readonly CellIssue[];

  /**
   * Builds the message from what was found, where, and what to do about it.
   *
   * @param code The kind of failure.
   * @param found What was found, as a sentence without its full stop.
   * @param at Where it was found.
   * @param advice Words the way out.
   */
  constructor(code: ErrorCode, found: string, at: Position = {}, advice?: Advice) {
    const wording = { found, at, advice };
    super(word(wording));
    this.code = code;
    // JavaScriptCore gives every error the line and column of the script.
    for (const key of ["line", "column"]) Reflect.deleteProperty(this, key);
    Object.assign(this, at);
    Object.defineProperty(this, BRAND, { value: true });
    remember(this, wording);
  }

  /** Makes `instanceof` hold for an error from any entry point, imported or required. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === RowstreamError ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }
}
