import type { CsvRow } from "../../csv/read/csv_row.ts";
import type { BigNumbers } from "../../json/values/numbers.ts";
import { ValueReader } from "../../json/values/value_reader.ts";
import type { RowSink } from "../../rows/sink.ts";
import type { Plan } from "../plan.ts";
import { arrange, type Root } from "./nest.ts";
import type { NestOptions } from "./options.ts";
import { SchemaCheck, type SchemaOptions } from "./schema_check.ts";
import { ValueEmitter } from "./value_emitter.ts";

type BuilderOptions = NestOptions & SchemaOptions & { exact?: boolean; bigNumbers?: BigNumbers };

/** Builds the rows of CSV text as JavaScript records, a batch at a time. */
export class RecordBuilder implements RowSink {
  readonly #plan: Plan<BuilderOptions>;
  readonly #values: ValueReader;
  readonly #batchCells: number;
  readonly #schema: SchemaCheck | undefined;
  #batch: unknown[] = [];
  #batchRows = 1;
  #root!: Root;
  #emitter: ValueEmitter | undefined;

  /** A batch is full when its records have about `batchCells` cells. */
  constructor(plan: Plan<BuilderOptions>, batchCells: number) {
    const { options: { bigNumbers, exact, schema }, warnings } = this.#plan = plan;
    this.#values = new ValueReader(bigNumbers ?? (exact ? "lossless" : "number"), warnings);
    this.#batchCells = batchCells;
    if (schema !== undefined) this.#schema = new SchemaCheck(plan);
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
    const record = this.#emitter.build();
    if (this.#schema === undefined) return void this.#batch.push(record);
    const valid = this.#schema.check(record, row, this.#root);
    if (valid) this.#batch.push(valid.value);
  }

  take(): unknown[] | undefined {
    const batch = this.#batch;
    if (batch.length === 0) return undefined;
    this.#batch = [];
    return batch;
  }
}
