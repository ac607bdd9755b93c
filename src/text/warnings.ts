import {
  type Advice,
  type CellIssue,
  type Position,
  remember,
  word,
  type Wording,
} from "./error.ts";

/** What was guessed, repaired or passed over. docs/limits-and-errors.md explains each code. */
export type WarningCode =
  | "encoding"
  | "dialect"
  | "skipped"
  | "bad-row"
  | "short-row"
  | "header"
  | "mixed-types"
  | "ambiguous"
  | "precision"
  | "formula"
  | "duplicate-key"
  | "late-column"
  | "no-match"
  | "wrapped-records"
  | "replaced";

/** A guess or a repair. Each kind is reported once per column, but every bad row is. */
export interface Warning extends Position {
  /** The kind, for programs to branch on. */
  readonly code: WarningCode;
  /** What was found, where, and the option that changes what happens. */
  readonly message: string;
  /** The whole text of a bad row, so that it can be saved and mended. */
  readonly text?: string;
  /** For a row that fails `schema`, all that is wrong with it. */
  readonly issues?: readonly CellIssue[];
}

/** Sends warnings to the caller, without repeats. */
export class Warnings {
  readonly #listener: ((warning: Warning) => void) | undefined;
  #sent: Map<WarningCode, Set<unknown>> | undefined;

  constructor(listener?: (warning: Warning) => void) {
    this.#listener = listener;
  }

  /** Whether anybody listens. Work that only leads to a warning can be spared if not. */
  get isHeard(): boolean {
    return this.#listener !== undefined;
  }

  /** True the first time that it is asked about a kind and a subject, if anybody listens. */
  isNew(code: WarningCode, subject?: unknown): boolean {
    if (this.#listener === undefined) return false;
    const subjects = (this.#sent ??= new Map()).get(code) ?? new Set();
    if (subjects.has(subject)) return false;
    this.#sent.set(code, subjects.add(subject));
    return true;
  }

  /** What {@link isNew} would say, without counting as asked. */
  wouldBeNew(code: WarningCode, subject?: unknown): boolean {
    return this.#listener !== undefined && !this.#sent?.get(code)?.has(subject);
  }

  send(code: WarningCode, found: string, at: Position = {}, advice?: Advice, text?: string): void {
    this.#emit(code, { found, at, advice }, text);
  }

  /** Sends a warning about one column. A digest merges those of the same `kind` and advice. */
  sendForColumn(
    code: WarningCode,
    kind: string,
    column: string,
    found: string,
    at: Position = {},
    advice?: Advice,
  ): void {
    this.#emit(code, { found, at, advice, about: { kind, column } });
  }

  #emit(code: WarningCode, wording: Wording, text?: string): void {
    if (this.#listener === undefined) return;
    const { at } = wording;
    const warning = { code, message: word(wording), ...at, ...(text !== undefined && { text }) };
    remember(warning, wording);
    this.#listener(warning);
  }

  /** Sends a warning unless one with the same words was sent before. */
  once(code: WarningCode, found: string, at?: Position, advice?: Advice): void {
    if (this.isNew(code, found)) this.send(code, found, at, advice);
  }
}
