import { CsvRow } from "../csv/read/csv_row.ts";
import type { Skipping } from "../rows/checkpoint.ts";
import type { CellReader } from "../csv/read/cell_reader.ts";
import type { CsvInputOptions } from "../csv/read/options.ts";
import { CsvReader } from "../csv/read/reader.ts";
import type { Core } from "../rows/core.ts";
import type { RowSink } from "../rows/sink.ts";
import type { Plan } from "../shape/plan.ts";
import type { Chunk } from "../text/decoder.ts";

/** CSV text as a source of rows. */
export class CsvRows implements Core<Chunk, void> {
  readonly reader: CsvReader;
  readonly #sink: RowSink;
  readonly #plan: Plan<CsvInputOptions>;
  #row: CsvRow | undefined;

  constructor(sink: RowSink, plan: Plan<CsvInputOptions>) {
    const { options, lookahead, limits, warnings } = this.#plan = plan;
    this.#sink = sink;
    this.reader = new CsvReader(options, lookahead, limits, warnings);
  }

  readonly isDone = (): boolean => (this.#row?.record ?? -1) >= this.#limit;

  readonly idle = (): Generator<void> => this.#pushAll(this.reader.idle());

  get skipping(): Skipping | undefined {
    return this.#limit === Infinity ? this.reader : undefined;
  }

  get #limit(): number {
    return this.#plan.options.limit ?? Infinity;
  }

  write(chunk: Chunk): Generator<void> {
    return this.#pushAll(this.reader.write(chunk));
  }

  end(): Generator<void> {
    return this.#pushAll(this.reader.end());
  }

  *#pushAll(steps: Iterable<CellReader>): Generator<void> {
    for (const cells of this.isDone() ? [] : steps) {
      while (this.#push(cells)) yield;
      if (this.isDone()) return;
    }
  }

  /** Pushes rows until the sink is full, and says whether it is. */
  #push(cells: CellReader): boolean {
    const sink = this.#sink;
    const { options, limits } = this.#plan;
    if (this.#row === undefined) {
      sink.start(cells.columns.map(({ name }) => name), options.header !== false);
    }
    if (this.#row?.reader !== cells) this.#row = new CsvRow(cells, limits.depth);
    const limit = this.#limit;
    while (cells.rows.record < limit && cells.rows.next()) {
      sink.row(this.#row);
      sink.follow?.(this.#row, limit);
      if (sink.isFull) return true;
    }
    return false;
  }
}
