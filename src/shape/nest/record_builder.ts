import type { CsvRow } from "../../csv/read/csv_row.ts";
import type { BigNumbers } from "../../json/values/numbers.ts";
import { ValueReader } from "../../json/values/value_reader.ts";
import type { RowSink } from "../../rows/sink.ts";
import type { Plan } from "../plan.ts";
import { arrange, type Root } from "./nest.ts";
import type { NestOptions } from "./options.ts";
import { ValueEmitter } from "./value_emitter.ts";

type BuilderOptions = NestOptions & { exact?: boolean; bigNumbers?: BigNumbers };

/** Builds the rows of CSV text as JavaScript records, a batch at a time. */
export class RecordBuilder implements RowSink {
  readonly #plan: Plan<BuilderOptions>;
  readonly #values: ValueReader;
  readonly #batchCells: number;
  #batch: unknown[] = [];
  #batchRows = 1;
  #root!: Root;
  #emitter: ValueEmitter | undefined;

  /** A batch is full when its records have about `batchCells` cells. */
  constructor(plan: Plan<BuilderOptions>, batchCells: number) {
    const { options: { bigNumbers, exact }, warnings } = this.#plan = plan;
    this.#values = new ValueReader(bigNumbers ?? (exact ? "lossless" : "number"), warnings);
    this.#batchCells = batchCells;
  }

  get isFull(): boolean {
    return this.#batch.length >= this.#batchRows;
  }

  start(names: readonly string[], withHeader: boolean): void {
    this.#root = arrange(names, withHeader, this.#plan);
    this.#batchRows = Math.ceil(this.#batchCells / (names.length + 1));
  }

  row(row: CsvRow): void {
    if (this.#emitter?.row !== row) this.#emitter = new ValueEmitter(this.#root, row, this.#values);
    this.#batch.push(this.#emitter.build());
  }

  take(): unknown[] | undefined {
    const batch = this.#batch;
    if (batch.length === 0) return undefined;
    this.#batch = [];
    return batch;
  }
}
