/** Records, as values or as JSON text, as sources of rows. */
import { NEXT, type Tape } from "../json/scan/tape.ts";
import type { RecordSource } from "../json/select/records.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import type { Core } from "../rows/core.ts";
import type { RowSink } from "../rows/sink.ts";
import { Layout } from "../shape/flatten/layout.ts";
import type { TableOptions } from "../shape/flatten/options.ts";
import { type Sightings, Survey } from "../shape/flatten/survey.ts";
import { Table } from "../shape/flatten/table.ts";
import type { Plan } from "../shape/plan.ts";
import type { Chunk } from "../text/decoder.ts";
import { Warnings } from "../text/warnings.ts";
import { jsonSource, ValueSource } from "./record_sources.ts";
import { WrapperWatch } from "./wrapper_watch.ts";

const NO_PAUSES: readonly void[] = [];

export function valueRows(sink: RowSink, plan: Plan<TableOptions>): Core<Iterable<unknown>, void> {
  const table = new Table(sink, plan);
  return feed(new ValueSource(table.layout, plan), table);
}

/** Like {@link valueRows} for one record at a time, where no reader waits for each row. */
export function gatheredRows(sink: RowSink, plan: Plan<TableOptions>): Core<unknown, void> {
  const table = new Table(sink, plan);
  const source = new ValueSource(table.layout, plan);
  return {
    ...feed(source, table),
    write(record) {
      const tapes = table.isDone ? undefined : source.gather(record);
      return tapes ? add(tapes, table, false) : NO_PAUSES;
    },
  };
}

/** With the `sightings` of a {@link JsonSurvey} of the same input, no key can come late. */
export function jsonRows(
  sink: RowSink,
  plan: Plan<JsonToCsvOptions>,
  sightings?: Sightings,
): Core<Chunk, void> {
  const { options, warnings } = plan;
  const table = new Table(sink, plan, sightings);
  const { source, text } = jsonSource(table.layout, plan);
  const isShaped = options.select !== undefined || options.unwind || options.columns;
  if (isShaped || source !== text || !options.onWarning) return feed(source, table);
  return feed(new WrapperWatch(text, table.layout, warnings), table);
}

function feed<Input>(source: RecordSource<Input>, table: Table): Core<Input, void> {
  return {
    write: (input) => add(source.write(input), table, false),
    end: () => add(source.end(), table, true),
    isDone: () => table.isDone,
  };
}

function* add(tapes: Iterable<Tape>, table: Table, isLast: boolean): Generator<void> {
  for (const tape of table.isDone ? [] : tapes) {
    yield* table.add(tape);
    if (table.isDone) break;
  }
  if (isLast) yield* table.end();
}

/** A first pass that only looks at the keys. It is silent: the second pass has the warnings. */
export class JsonSurvey {
  /** False if the options name every column, so that this pass can be left out. */
  readonly isNeeded: boolean;
  readonly #source: RecordSource<Chunk>;
  readonly #survey: Survey;
  #recordsLeft: number;

  constructor(plan: Plan<JsonToCsvOptions>) {
    const { limit = Infinity, emptyRecords } = plan.options;
    const layout = new Layout(plan);
    this.isNeeded = layout.discoversColumns;
    this.#source = jsonSource(layout, { ...plan, warnings: new Warnings() }).source;
    this.#survey = new Survey(layout);
    this.#recordsLeft = emptyRecords === "drop" ? Infinity : Math.max(limit, 1);
  }

  /** Whether it has seen as many records as `limit` can need. */
  get isDone(): boolean {
    return this.#recordsLeft === 0;
  }

  write(chunk: Chunk): void {
    this.#observe(this.#source.write(chunk));
  }

  end(): Sightings {
    this.#observe(this.#source.end());
    return this.#survey.toJSON();
  }

  #observe(tapes: Iterable<Tape>): void {
    for (const tape of this.isDone ? [] : tapes) {
      let end = this.#recordsLeft === Infinity ? tape.complete : 0;
      for (; end < tape.complete && !this.isDone; end = tape.entries[end + NEXT]) {
        this.#recordsLeft--;
      }
      this.#survey.observe(tape, 0, end);
      if (this.isDone) break;
    }
  }
}
