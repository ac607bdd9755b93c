import * as taped from "../../json/scan/tape.ts";
import { Tape } from "../../json/scan/tape.ts";
import type { Plan } from "../plan.ts";
import type { TableOptions } from "./options.ts";
import type { Survey } from "./survey.ts";

const { END, ENTRY_SIZE, NEXT, START } = taped;

/** A new key at 1 MiB makes the look-ahead last until 8 MiB, unless its size is given. */
const PATIENCE = 8;
export const MAX_LOOKAHEAD = 32 * 1024 * 1024;
/** Unwinding can make rows far larger than their records. Past this, the look-ahead ends early. */
const MAX_GROWTH = 64;
const MIN_ROOM = MAX_GROWTH * 1024 * 1024;
/** Records with more bytes than this between them are copied one by one. */
const MAX_BETWEEN = 16;
/** A held tape takes further records until it has this size. */
const SMALL_TAPE = 16 * 1024;

/** Decides how many records the columns are chosen from, and keeps those until they are. */
export class Lookahead {
  readonly held: Tape[] = [];
  readonly #survey: Survey;
  readonly #grows: boolean;
  /** Bytes of records: those seen, and those wanted. */
  #size = 0;
  #wanted: number;
  /** How many more records `limit` can need. */
  #recordsLeft: number;

  constructor(survey: Survey, size: number, { options }: Plan<TableOptions>) {
    this.#survey = survey;
    this.#wanted = size;
    this.#grows = size > 0 && (options.lookahead ?? options.lateColumns) === undefined;
    this.#recordsLeft = options.emptyRecords === "drop" ? Infinity : options.limit ?? Infinity;
  }

  /** Whether there are enough records for the header. */
  get isFull(): boolean {
    return this.#size >= this.#wanted || this.#recordsLeft <= 0;
  }

  /** Surveys one record. */
  add(tape: Tape, entry: number): void {
    const { entries } = tape;
    const { fields } = this.#survey;
    const known = fields.size;
    const next = entries[entry + NEXT];
    this.#survey.observe(tape, entry, next);
    if (this.#grows && fields.size > known) {
      this.#wanted = Math.max(this.#wanted, Math.min(PATIENCE * this.#size, MAX_LOOKAHEAD));
    }
    // An empty string that came as a value has no bytes, but it too has to count.
    this.#size += Math.max(
      entries[entry + END] - entries[entry + START],
      (next - entry) / ENTRY_SIZE,
    );
    this.#recordsLeft--;
  }

  /** Takes note of the bytes of the rows that are held in place of their records. */
  holdRows(size: number): void {
    if (size > Math.max(MAX_GROWTH * this.#size, MIN_ROOM) && this.#wanted < Infinity) {
      this.#recordsLeft = 0;
    }
  }

  /** Copies the records of a tape up to the entry `end`, but not the input that a path skips. */
  hold(tape: Tape, end: number): void {
    const { entries } = tape;
    // Records may come one by one, and a tape for each would cost far more than the records.
    let copy = this.held.at(-1);
    if (!copy || copy.source.length + copy.length >= SMALL_TAPE) this.held.push(copy = new Tape());
    for (let first = 0, last = 0; last < end;) {
      const next = entries[last + NEXT];
      if (next === end || entries[next + START] - entries[last + END] > MAX_BETWEEN) {
        copy.append(tape, first, last);
        first = next;
      }
      last = next;
    }
  }
}
