import { NEXT, type Tape } from "../json/scan/tape.ts";
import type { Skipping } from "../rows/checkpoint.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import type { Core } from "../rows/core.ts";
import { Layout } from "../shape/flatten/layout.ts";
import { type Sightings, Survey } from "../shape/flatten/survey.ts";
import type { Plan } from "../shape/plan.ts";
import type { Chunk } from "../text/decoder.ts";
import { Warnings } from "../text/warnings.ts";
import { withGuesses } from "./auto.ts";
import { jsonSource } from "./record_sources.ts";

/** A first pass that only looks at the keys. It is silent: the second pass has the warnings. */
export class JsonSurvey {
  /** False if the options name every column, so that this pass can be left out. */
  isNeeded = true;
  readonly #tapes: Core<Chunk, Tape>;
  #survey!: Survey;
  #recordsLeft: number;
  #records = 0;

  constructor(plan: Plan<JsonToCsvOptions>) {
    const { limit = Infinity, emptyRecords } = plan.options;
    this.#recordsLeft = emptyRecords === "drop" ? Infinity : Math.max(limit, 1);
    this.#tapes = withGuesses({ ...plan, warnings: new Warnings() }, (plan) => {
      const layout = new Layout(plan);
      this.isNeeded = layout.discoversColumns;
      this.#survey = new Survey(layout);
      return jsonSource(layout, plan).source;
    });
  }

  /** Whether it has seen as many records as `limit` can need. */
  get isDone(): boolean {
    return this.#recordsLeft === 0;
  }

  /** Present if other surveys may look at parts of its input. */
  get skipping(): Skipping | undefined {
    const source = this.#recordsLeft === Infinity ? this.#tapes.skipping : undefined;
    return source && {
      checkpoint: () => {
        const own = source.checkpoint();
        return own && { ...own, records: this.#records, learnt: this.#survey.tags.length };
      },
      skip: (stretch) => {
        source.skip(stretch);
        this.#records += stretch.records;
      },
    };
  }

  write(chunk: Chunk): void {
    this.#observe(this.#tapes.write(chunk));
  }

  end(): Sightings {
    this.#observe(this.#tapes.end());
    return this.#survey.toJSON();
  }

  #observe(tapes: Iterable<Tape>): void {
    for (const tape of this.isDone ? [] : tapes) {
      let end = 0;
      for (; end < tape.complete && !this.isDone; end = tape.entries[end + NEXT]) {
        this.#recordsLeft--;
        this.#records++;
      }
      this.#survey.observe(tape, 0, end);
      if (this.isDone) break;
    }
  }
}
