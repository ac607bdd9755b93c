import { IN_MEMORY, resolveOptions } from "../options/resolve.ts";
import { CSV_PARSE, PARSE_CSV } from "../options/schemas.ts";
import type { CsvParseOptions, ParseCsvOptions } from "../options/types.ts";
import { type Core, draining } from "../rows/core.ts";
import { RecordBuilder } from "../shape/nest/record_builder.ts";
import type { StandardSchema } from "../shape/nest/standard_schema.ts";
import type { Plan } from "../shape/plan.ts";
import type { Chunk, TextInput } from "../text/decoder.ts";
import { CoreStream, givingValues } from "./core_stream.ts";
import { CsvRows } from "./csv_rows.ts";
import type { CsvRecord, Parsed, WholeText } from "./types.ts";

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

/**
 * Reads CSV text as records, and checks each against a schema.
 *
 * @param input All of the text, as a string or as bytes. For a File, use `convert` or a stream.
 * @param options How to read it, with a `schema` of Zod, Valibot, ArkType or the like.
 * @returns What the schema makes of each record.
 * @throws {RowstreamError} For a bad option or malformed CSV, and `schema-mismatch` with `issues`
 * for a row that fails, unless `badRows` is `"skip"`.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 * import { parseCsv } from "@rowstream/core";
 *
 * const schema = z.object({ zip: z.string(), age: z.number() });
 * parseCsv("zip,age\n10001,36\n", { schema, types: { zip: "string" } });
 * // => [{ zip: "10001", age: 36 }]
 * ```
 */
export function parseCsv<T>(
  input: WholeText,
  options: ParseCsvOptions & { schema: StandardSchema<T> },
): T[];
/**
 * Reads CSV text that has no header.
 *
 * @param input All of the text, as a string or as bytes. For a File, use `convert` or a stream.
 * @param options How to read it, with `header: false`.
 * @returns An array of cells for each row.
 * @throws {RowstreamError} For a bad option or malformed CSV.
 *
 * @example
 * ```ts
 * import { parseCsv } from "@rowstream/core";
 *
 * parseCsv("1,Ada\n2,Bo\n", { header: false }); // => [[1, "Ada"], [2, "Bo"]]
 * ```
 */
export function parseCsv<T = unknown[]>(
  input: WholeText,
  options: ParseCsvOptions & { header: false },
): T[];
/**
 * Reads CSV text as records. The encoding, the dialect and the type of each column are detected.
 *
 * @param input All of the text, as a string or as bytes. For a File, use `convert` or a stream.
 * @param options What to use in place of a guess, and how rows become records.
 * @returns A record for each row. `T` is taken on trust: give a `schema` to have it checked.
 * @throws {RowstreamError} For a bad option or malformed CSV, with the line of the fault.
 *
 * @example
 * ```ts
 * import { parseCsv } from "@rowstream/core";
 *
 * parseCsv("zip,n\n10001,1\n00501,2.5\n");
 * // => [{ zip: "10001", n: 1 }, { zip: "00501", n: 2.5 }]
 * ```
 */
export function parseCsv<T = CsvRecord>(input: WholeText, options?: ParseCsvOptions): T[];
export function parseCsv(input: WholeText, options: ParseCsvOptions = {}): unknown[] {
  const core = csvParseCore(resolveOptions(options, PARSE_CSV, IN_MEMORY), 4 * BATCH_CELLS);
  // Joining batches once is cheaper than growing one huge array.
  return ([] as unknown[]).concat(...core.write(input as Chunk), ...core.end());
}

/**
 * Reads a stream of CSV text as records. It learns the dialect and the types from the first 1 MiB,
 * or from less if its source pauses. With `batch`, each chunk is an array of records.
 *
 * @typeParam T The type of a chunk, taken on trust. With `batch`, name an array: `<User[]>`.
 * @typeParam Batch Inferred from `batch`.
 * @typeParam Valid Inferred from `schema`.
 *
 * @example
 * ```ts
 * import { CsvParseStream } from "@rowstream/core";
 *
 * const file = new File(["id,ok\n1,TRUE\n2,FALSE\n"], "checks.csv");
 * for await (const record of file.stream().pipeThrough(new CsvParseStream())) console.log(record);
 * // => { id: 1, ok: true }
 * // => { id: 2, ok: false }
 * ```
 */
export class CsvParseStream<T = CsvRecord, Batch extends boolean = boolean, Valid = unknown>
  extends CoreStream<TextInput, Parsed<T, Batch, Valid>> {
  /**
   * Makes the stream. A fault in the input errors both of its ends with a `RowstreamError`.
   *
   * @param options How to read and write. Later changes to the object change nothing.
   * @throws {RowstreamError} At once, if an option is unknown, has the wrong type or contradicts another.
   */
  constructor(options: CsvParseOptions & { batch?: Batch; schema?: StandardSchema<Valid> } = {}) {
    super(givingValues(csvParseCore(resolveOptions(options, CSV_PARSE)), options.batch));
  }
}
