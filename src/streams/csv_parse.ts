import { IN_MEMORY, resolveOptions } from "../options/resolve.ts";
import { CSV_PARSE, PARSE_CSV } from "../options/schemas.ts";
import type { CsvParseOptions, ParseCsvOptions } from "../options/types.ts";
import { type Core, draining } from "../rows/core.ts";
import { RecordBuilder } from "../shape/nest/record_builder.ts";
import type { Plan } from "../shape/plan.ts";
import type { Chunk } from "../text/decoder.ts";
import { CoreStream, givingValues } from "./core_stream.ts";
import { CsvRows } from "./csv_rows.ts";

/** A row of a file that has a header. */
export type CsvRecord = Record<string, unknown>;

/** Cells in one batch of a stream. */
const BATCH_CELLS = 16 * 1024;

/** CSV text in, batches of records out. */
export function csvParseCore(
  plan: Plan<ParseCsvOptions>,
  batchCells: number = BATCH_CELLS,
): Core<Chunk, unknown[]> {
  const builder = new RecordBuilder(plan, batchCells);
  return draining(new CsvRows(builder, plan), builder);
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
  const core = csvParseCore(resolveOptions(options, PARSE_CSV, IN_MEMORY), 4 * BATCH_CELLS);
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
    super(givingValues(csvParseCore(resolveOptions(options, CSV_PARSE)), options.batch));
  }
}
