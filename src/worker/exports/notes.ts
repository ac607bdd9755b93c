/** Errors and warnings as plain data, moved from their place in a segment to that in the input. */
import { type Position, RowstreamError, word } from "../../text/error.ts";
import type { Warning } from "../../text/warnings.ts";
import type { Job } from "./job.ts";
import { jobWording } from "./parameters.ts";

export interface Note extends Position {
  readonly code: string;
  readonly detail: string;
}

export interface Notes {
  /** The first ones. */
  readonly warnings: readonly Note[];
  readonly warningCount: number;
}

/** A stretch of input: a segment, or all that lies before one. */
export interface Span {
  readonly bytes: number;
  readonly lineBreaks: number;
  /** Characters after its last line break. */
  readonly characters: number;
  readonly records: number;
  readonly rows: number;
}

export const NO_SPAN: Span = { bytes: 0, lineBreaks: 0, characters: 0, records: 0, rows: 0 };
export const MAX_WARNINGS = 100;
export const INTERNAL: Note = {
  code: "internal",
  detail: "The job failed on the server. Its log has the cause",
};

/** Ends a job for a reason that lies in what was asked for, so that no retry can help. */
export class Fault extends Error {
  readonly note: Note;

  constructor(note: Note) {
    super(note.detail);
    this.note = note;
  }
}

/** Gathers the warnings of one step. */
export class NoteLog {
  readonly notes = { warnings: [] as Note[], warningCount: 0 };

  readonly add = (warning: Warning): void => {
    if (this.notes.warningCount++ < MAX_WARNINGS) this.notes.warnings.push(toNote(warning));
  };
}

function toNote(problem: Position & { code: string; message: string }): Note {
  const { code, line, column, offset, record } = problem;
  return { code, detail: jobWording(problem), line, column, offset, record };
}

/** The note of a fault. Any other error is thrown on, for the step to be tried again. */
export function faultOf(error: unknown): Note {
  if (error instanceof Fault) return error.note;
  if (error instanceof RowstreamError && error.code !== "storage") return toNote(error);
  throw error;
}

export function joinSpans(first: Span, second: Span): Span {
  return {
    bytes: first.bytes + second.bytes,
    lineBreaks: first.lineBreaks + second.lineBreaks,
    characters: second.characters + (second.lineBreaks === 0 ? first.characters : 0),
    records: first.records + second.records,
    rows: first.rows + second.rows,
  };
}

/** Of extracted records only the number is known. Their lines are not those of the input. */
export function relocate(note: Note, before: Span, { input }: Job): Note {
  const add = (own: number | undefined, more: number) => own === undefined ? own : own + more;
  const at = input.holds ? { record: add(note.record ?? note.line, before.records) } : {
    line: add(note.line, before.lineBreaks),
    column: add(note.column, note.line === 1 ? before.characters : 0),
    offset: add(note.offset, before.bytes),
    record: add(note.record, before.records),
  };
  // The last such words are the place. Earlier ones would be quoted from the input.
  const place = word({ found: "", at: note });
  const index = note.detail.lastIndexOf(place);
  const detail = note.detail.slice(0, index).replace(/^Record \d+ /, `Record ${at.record} `) +
    word({ found: "", at }) + note.detail.slice(index + place.length);
  return { code: note.code, detail, ...at };
}
