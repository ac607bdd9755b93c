import type { CellReader } from "../csv/read/cell_reader.ts";
import { CsvReader } from "../csv/read/reader.ts";
import { ValueReader } from "../json/values/value_reader.ts";
import { arrange } from "../shape/nest/nest.ts";
import { ValueEmitter } from "../shape/nest/value_emitter.ts";
import type { Chunk } from "../text/decoder.ts";
import type { Core } from "../rows/core.ts";
import { CoreStream, givingValues } from "./core_stream.ts";
import type { CsvParseOptions, ParseCsvOptions } from "../options/types.ts";
import { CSV_PARSE, PARSE_CSV } from "../options/schemas.ts";
import { IN_MEMORY, type Settings, settle } from "../options/resolve.ts";

/** A row of a file that has a header. */
export type CsvRecord = Record<string, unknown>;

/** Cells in one batch of a stream. */
const BATCH_CELLS = 16 * 1024;

/** CSV text in, batches of records out. */
export function csvParseCore(
  options: ParseCsvOptions,
  settings: Settings,
  batchCells: number = BATCH_CELLS,
): Core<Chunk, unknown[]> {
  return new CsvParser(options, settings, batchCells);
}

class CsvParser implements Core<Chunk, unknown[]> {
  readonly #options: ParseCsvOptions;
  readonly #settings: Settings;
  readonly #batchCells: number;
  readonly #reader: CsvReader;
  #emitter: ValueEmitter | undefined;

  constructor(options: ParseCsvOptions, settings: Settings, batchCells: number) {
    const { lookahead, limits, warnings } = this.#settings = settings;
    this.#options = options;
    this.#batchCells = batchCells;
    this.#reader = new CsvReader(options, lookahead, limits, warnings);
  }

  write(chunk: Chunk): Generator<unknown[]> {
    return this.#batches(this.#reader.write(chunk));
  }

  end(): Generator<unknown[]> {
    return this.#batches(this.#reader.end());
  }

  *#batches(steps: Iterable<CellReader>): Generator<unknown[]> {
    for (const cells of steps) {
      for (let isFull = true; isFull;) {
        const batch: unknown[] = [];
        try {
          isFull = this.#fill(cells, batch);
        } finally {
          if (batch.length > 0) yield batch;
        }
      }
    }
  }

  /** Adds records until the batch is full, and says whether it is. */
  #fill(cells: CellReader, batch: unknown[]): boolean {
    const { limits, warnings } = this.#settings;
    const options = this.#options;
    const emitter = this.#emitter ??= new ValueEmitter(
      arrange(cells, options, limits, warnings),
      cells,
      new ValueReader(options.bigNumbers ?? (options.exact ? "lossless" : "number"), warnings),
    );
    const most = this.#batchCells / (cells.columns.length + 1);
    while (cells.rows.next()) if (batch.push(emitter.build()) >= most) return true;
    return false;
  }
}

/** Reads CSV text that has no header, as an array of cells for each row. */
export function parseCsv<T = unknown[]>(
  input: Chunk,
  options: ParseCsvOptions & { header: false },
): T[];
/**
 * Reads CSV text as records. The encoding, the dialect and the type of each column are detected.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { parseCsv } from "@rowstream/core";
 *
 * assert.deepEqual(parseCsv("zip,n\n10001,1\n00501,2.5\n"), [
 *   { zip: "10001", n: 1 },
 *   { zip: "00501", n: 2.5 },
 * ]);
 * ```
 */
export function parseCsv<T = CsvRecord>(input: Chunk, options?: ParseCsvOptions): T[];
export function parseCsv(input: Chunk, options: ParseCsvOptions = {}): unknown[] {
  const core = csvParseCore(options, settle(options, PARSE_CSV, IN_MEMORY), 4 * BATCH_CELLS);
  // Joining batches once is cheaper than growing one huge array.
  return ([] as unknown[]).concat(...core.write(input), ...core.end());
}

/**
 * Reads a stream of CSV text as records. It learns the dialect and the types from the first 1 MiB,
 * unless `delimiter` and `types` give them. With `batch`, each chunk is an array of records.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { CsvParseStream } from "@rowstream/core";
 *
 * const records = new Response("id,ok\n1,TRUE\n").body!.pipeThrough(new CsvParseStream());
 * assert.deepEqual(await Array.fromAsync(records), [{ id: 1, ok: true }]);
 * ```
 */
export class CsvParseStream<T = CsvRecord> extends CoreStream<Chunk, T> {
  /** Throws at once for a bad option. */
  constructor(options: CsvParseOptions = {}) {
    super(givingValues(csvParseCore(options, settle(options, CSV_PARSE)), options.batch));
  }
}
