/** Records to rows of any format. The cores here put out nothing but pauses: the sink is full. */
import type { RecordSource } from "../json/select/records.ts";
import type { Tape } from "../json/scan/tape.ts";
import { Layout } from "../shape/flatten/layout.ts";
import type { TableOptions } from "../shape/flatten/options.ts";
import { type Sightings, Survey } from "../shape/flatten/survey.ts";
import { type RowSink, Table } from "../shape/flatten/table.ts";
import type { Chunk } from "../text/decoder.ts";
import { Warnings } from "../text/warnings.ts";
import type { Core } from "../rows/core.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import { jsonSource, ValueSource } from "./record_sources.ts";
import type { Settings } from "../options/resolve.ts";
import { WrapperWatch } from "./wrapper_watch.ts";

const NO_PAUSES: readonly void[] = [];

export function valueRows(
  sink: RowSink,
  options: TableOptions,
  settings: Settings,
): Core<Iterable<unknown>, void> {
  const table = new Table(sink, options, settings.lookahead, settings.limits, settings.warnings);
  return feed(new ValueSource(table.layout.root.shape, options, settings), table);
}

/** Like {@link valueRows} for one record at a time, where no reader waits for each row. */
export function gatheredRows(
  sink: RowSink,
  options: TableOptions,
  settings: Settings,
): Core<unknown, void> {
  const table = new Table(sink, options, settings.lookahead, settings.limits, settings.warnings);
  const source = new ValueSource(table.layout.root.shape, options, settings);
  return {
    write(record) {
      const tapes = source.gather(record);
      return tapes ? add(tapes, table, false) : NO_PAUSES;
    },
    end: () => add(source.end(), table, true),
  };
}

/** With the `sightings` of a {@link JsonSurvey} of the same input, no key can come late. */
export function jsonRows(
  sink: RowSink,
  options: JsonToCsvOptions,
  settings: Settings,
  sightings?: Sightings,
): Core<Chunk, void> {
  const { lookahead, limits, warnings } = settings;
  const table = new Table(sink, options, lookahead, limits, warnings);
  if (sightings) table.adopt(sightings);
  const { source, text } = jsonSource(table.layout.root.shape, options, settings);
  const isShaped = options.select !== undefined || options.unwind || options.columns;
  if (isShaped || source !== text || !options.onWarning) return feed(source, table);
  return feed(new WrapperWatch(text, table.layout, warnings), table);
}

function feed<Input>(source: RecordSource<Input>, table: Table): Core<Input, void> {
  return {
    write: (input) => add(source.write(input), table, false),
    end: () => add(source.end(), table, true),
  };
}

function* add(tapes: Iterable<Tape>, table: Table, isLast: boolean): Generator<void> {
  for (const tape of tapes) yield* table.add(tape);
  if (isLast) yield* table.end();
}

/** A first pass that only looks at the keys. It is silent: the second pass has the warnings. */
export class JsonSurvey {
  /** False if the options name every column, so that this pass can be left out. */
  readonly isNeeded: boolean;
  readonly #source: RecordSource<Chunk>;
  readonly #survey: Survey;

  constructor(options: JsonToCsvOptions, settings: Settings) {
    const layout = new Layout(options, settings.limits);
    const quiet = { ...settings, warnings: new Warnings() };
    this.isNeeded = layout.discoversColumns;
    this.#source = jsonSource(layout.root.shape, options, quiet).source;
    this.#survey = new Survey(layout);
  }

  write(chunk: Chunk): void {
    this.#observe(this.#source.write(chunk));
  }

  end(): Sightings {
    this.#observe(this.#source.end());
    return this.#survey.toJSON();
  }

  #observe(tapes: Iterable<Tape>): void {
    for (const tape of tapes) this.#survey.observe(tape, 0, tape.complete);
  }
}
