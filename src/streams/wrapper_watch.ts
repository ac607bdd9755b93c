import { type JsonTable, tablesOf } from "../inspect/findings.ts";
import type { Skipping } from "../rows/checkpoint.ts";
import { Profiler } from "../inspect/profiler.ts";
import { ANY, pathOf } from "../inspect/route.ts";
import { END, OBJECT, START, type Tape } from "../json/scan/tape.ts";
import type { JsonRecords, RecordSource } from "../json/select/records.ts";
import type { Plan } from "../shape/plan.ts";
import type { Chunk } from "../text/decoder.ts";
import { type Advice, RowstreamError, show } from "../text/error.ts";
import { limitOf } from "../text/limits.ts";

/** Notices an input that is one object with a table in it, and names the options that read that. */
export class WrapperWatch implements RecordSource<Chunk> {
  readonly #records: JsonRecords;
  readonly #plan: Plan<unknown>;
  #hasLooked = false;
  #table: JsonTable | undefined;

  constructor(records: JsonRecords, plan: Plan<unknown>) {
    this.#records = records;
    this.#plan = plan;
  }

  get skipping(): Skipping | undefined {
    return this.#records.skipping;
  }

  write(chunk: Chunk): Iterable<Tape> {
    const tapes = this.#records.write(chunk);
    return this.#hasLooked ? tapes : this.#watch(tapes);
  }

  *end(): Generator<Tape> {
    yield* this.#watch(this.#records.end());
    if (this.#table === undefined || !this.#isOneObject) return;
    const found = `Input is one object and gives one row, but ${describe(this.#table)}`;
    this.#plan.warnings.send("wrapped-records", found, {}, adviceFor(this.#table));
  }

  get #isOneObject(): boolean {
    const { documents, hasArray } = this.#records.outline;
    return documents === 1 && !hasArray;
  }

  *#watch(tapes: Iterable<Tape>): Generator<Tape> {
    try {
      for (const tape of tapes) {
        const isHeard = this.#plan.warnings.wouldBeNew("wrapped-records");
        if (!this.#hasLooked && isHeard && this.#isOneObject && tape.kind(0) === OBJECT) {
          this.#table = this.#tableIn(
            tape.source.bytes.subarray(tape.entries[START], tape.entries[END]),
          );
        }
        this.#hasLooked = true;
        yield tape;
      }
    } catch (error) {
      // A first record that is past a limit is most often a wrapper or a map.
      const limit = this.#hasLooked || !this.#isOneObject ? undefined : limitOf(error);
      const table = (limit === "recordSize" || limit === "columns") &&
        this.#tableIn(this.#records.pending);
      if (!table) throw error;
      const { line, column, offset, record } = error as RowstreamError;
      const found = `Input is one object that is too large for one row, but ${describe(table)}`;
      const advice = adviceFor(table);
      throw new RowstreamError(
        "limit",
        found,
        line ? { line, column, offset, record } : {},
        (option) => `${advice(option)}, or raise ${option(`limits.${limit}`)}`,
      );
    }
  }

  #tableIn(text: Uint8Array): JsonTable | undefined {
    const profiler = new Profiler({}, { ...this.#plan.limits, recordSize: Infinity });
    profiler.write(text);
    const [table] = tablesOf(profiler.end());
    // A short list of scalars makes a good cell.
    const isWorthIt = !table.isWhole && table.rows >= (table.hasRecords ? 1 : 10);
    return table.options.select !== undefined && isWorthIt ? table : undefined;
  }
}

function describe({ place, hasRecords, options: { keyColumn, transpose } }: JsonTable): string {
  const row = hasRecords ? "record" : "value";
  const what = transpose
    ? "has a column under each key"
    : keyColumn
    ? `has a ${row} under each key`
    : `is an array of ${row}s`;
  return `${place.length === 0 ? "it" : `${show(pathOf(place))} in it`} ${what}`;
}

function adviceFor(
  { place, options: { select, keyColumn, transpose, fieldNames } }: JsonTable,
): Advice {
  const isPlain = !keyColumn && !transpose && !fieldNames;
  // The elements of an array that a path names are the records anyway.
  const path = isPlain && !place.includes(ANY) ? pathOf(place) : select as string;
  return (option) =>
    isPlain
      ? `Set ${option("select", path)} or ${option("auto", true)} to get a row for each`
      : `Set ${option("auto", true)} to get a row for each`;
}
