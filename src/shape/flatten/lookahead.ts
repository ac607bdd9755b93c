import * as taped from "../../json/scan/tape.ts";
import { Tape } from "../../json/scan/tape.ts";
import type { Plan } from "../plan.ts";
import type { TableOptions } from "./options.ts";
import type { Survey } from "./survey.ts";

const { END, ENTRY_SIZE, NEXT, START } = taped;

/** Unless its size is given, the look-ahead lasts until this many times the last new key's offset. */
const PATIENCE = 8;
export const MAX_LOOKAHEAD = 32 * 1024 * 1024;
/** Records with more bytes than this between them are copied one by one. */
const MAX_BETWEEN = 16;

/** Decides how many records the columns are chosen from, and keeps those until they are. */
export class Lookahead {
  readonly held: Tape[] = [];
  readonly #survey: Survey;
  readonly #grows: boolean;
  #size = 0;
  #wanted: number;
  #records: number;

  constructor(survey: Survey, size: number, { options }: Plan<TableOptions>) {
    this.#survey = survey;
    this.#wanted = size;
    this.#grows = size > 0 && (options.lookahead ?? options.lateColumns) === undefined;
    this.#records = options.emptyRecords === "drop" ? Infinity : options.limit ?? Infinity;
  }

  /** Whether there are enough records for the header. */
  get isFull(): boolean {
    return this.#size >= this.#wanted || this.#records <= 0;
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
    this.#records--;
  }

  /** Copies the records of a tape up to the entry `end`, but not the input that a path skips. */
  hold(tape: Tape, end: number): void {
    const { entries } = tape;
    const copy = new Tape();
    for (let first = 0, last = 0; last < end;) {
      const next = entries[last + NEXT];
      if (next === end || entries[next + START] - entries[last + END] > MAX_BETWEEN) {
        copy.append(tape, first, last);
        first = next;
      }
      last = next;
    }
    this.held.push(copy);
  }
}
