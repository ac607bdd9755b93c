/** Records, as values or as JSON text, as sources of rows. */
import { CsvWriter } from "../csv/write/writer.ts";
import type { Skipping } from "../rows/checkpoint.ts";
import type { Tape } from "../json/scan/tape.ts";
import type { RecordSource } from "../json/select/records.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import type { Core } from "../rows/core.ts";
import type { RowSink } from "../rows/sink.ts";
import type { TableOptions } from "../shape/flatten/options.ts";
import type { Sightings } from "../shape/flatten/survey.ts";
import { Table } from "../shape/flatten/table.ts";
import { FusedJsonToCsv } from "../shape/fused/json_to_csv.ts";
import type { Plan } from "../shape/plan.ts";
import type { Chunk } from "../text/decoder.ts";
import { withGuesses } from "./auto.ts";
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

/** With the `sightings` of a `JsonSurvey` of the same input, no key can come late. */
export function jsonRows(
  sink: RowSink,
  plan: Plan<JsonToCsvOptions>,
  sightings?: Sightings,
): Core<Chunk, void> {
  return withGuesses(plan, (plan) => {
    const { select, unwind, columns, transpose, auto } = plan.options;
    const table = new Table(sink, plan, sightings);
    table.isOfText = true;
    const { source, text } = jsonSource(table.layout, plan);
    const isShaped = select !== undefined || unwind || columns || transpose || auto === false;
    const { scanner } = text;
    const fused = source === text && scanner && sink instanceof CsvWriter
      ? new FusedJsonToCsv(scanner, table, sink, plan)
      : undefined;
    return feed(
      isShaped || source !== text ? source : new WrapperWatch(text, plan),
      table,
      fused,
    );
  });
}

function feed<Input>(
  source: RecordSource<Input>,
  table: Table,
  fused?: FusedJsonToCsv,
): Core<Input, void> {
  return {
    write: (input) => add(source.write(input), table, false, fused),
    end: () => add(source.end(), table, true, fused),
    isDone: () => table.isDone,
    skipping: source.skipping && skippingOf(source.skipping, table),
  };
}

function skippingOf(source: Skipping, table: Table): Skipping {
  return {
    checkpoint() {
      const records = table.steadyRecords;
      const own = records === undefined ? undefined : source.checkpoint();
      const { tagCount, rules } = table.layout;
      return own && { ...own, records, learnt: own.learnt! + tagCount + rules.used.size };
    },
    skip(stretch) {
      source.skip(stretch);
      table.skipRecords(stretch.records);
    },
  };
}

function* add(
  tapes: Iterable<Tape>,
  table: Table,
  isLast: boolean,
  fused?: FusedJsonToCsv,
): Generator<void> {
  for (const tape of table.isDone ? [] : tapes) {
    yield* table.add(tape);
    if (fused) yield* fused.follow(tape);
    if (table.isDone) break;
  }
  if (isLast) yield* table.end();
}
