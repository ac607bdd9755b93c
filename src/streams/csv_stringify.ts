import { CsvWriter } from "../csv/write/writer.ts";
import { connect, type RowSink } from "../rows/sink.ts";
import type { Plan } from "../shape/plan.ts";
import { decode } from "../text/bytes.ts";
import { type Core, toText } from "../rows/core.ts";
import { copying, CoreStream, takingValues } from "./core_stream.ts";
import type { CsvStringifyOptions, StringifyCsvOptions } from "../options/types.ts";
import { type OptionsFor, untyped } from "../options/record_types.ts";
import { valueRows } from "./rows.ts";
import type { Bytes } from "./types.ts";
import { CSV_STRINGIFY, STRINGIFY_CSV } from "../options/schemas.ts";
import { IN_MEMORY, resolveOptions, STREAMING } from "../options/resolve.ts";

/** Batches of records in, CSV text out. */
export function csvStringifyCore(
  plan: Plan<StringifyCsvOptions>,
): Core<Iterable<unknown>, Uint8Array> {
  return connect((sink) => valueRows(sink, plan), new CsvWriter(plan.options, plan.warnings));
}

/**
 * Writes records as CSV text. Nested objects are flattened, and the columns are the union of all keys.
 *
 * @param records Objects or arrays.
 * @param options The columns and the dialect.
 * @returns The header and the rows.
 * @throws {RowstreamError} For a bad option, or a value that cannot be written, such as a cycle.
 *
 * @example
 * ```ts
 * import { stringifyCsv } from "@rowstream/core";
 *
 * const users = [{ name: "Ada", address: { city: "London" }, born: 1815 }];
 * console.log(stringifyCsv(users));
 * // => name,address.city,born
 * //    Ada,London,1815
 *
 * stringifyCsv(users, { columns: ["name", { title: "age", value: (_, user) => 1852 - user.born }] });
 * // => "name,age\nAda,37\n"
 * ```
 */
export function stringifyCsv<T, Given extends keyof StringifyCsvOptions = never>(
  records: Iterable<T>,
  options?: OptionsFor<T, StringifyCsvOptions, Given>,
): string {
  return toText(
    csvStringifyCore(resolveOptions(untyped(options), STRINGIFY_CSV, IN_MEMORY)),
    records,
  );
}

/**
 * Writes records as lines of CSV, each made when it is asked for. All of an array decides the
 * columns, and the look-ahead of another iterable.
 *
 * @param records Objects or arrays.
 * @param options The columns and the dialect.
 * @returns The header and the rows, one string each, without line ends.
 * @throws {RowstreamError} While it is iterated, for a bad option, a value that cannot be written, or
 * a key that first comes after the look-ahead.
 *
 * @example
 * ```ts
 * import { csvLines } from "@rowstream/core";
 *
 * [...csvLines([{ a: 1 }, { b: "x,y" }])]; // => ["a,b", "1,", ',"x,y"']
 * ```
 */
export function* csvLines<T, Given extends keyof StringifyCsvOptions = never>(
  records: Iterable<T>,
  options?: OptionsFor<T, StringifyCsvOptions, Given>,
): Generator<string, void, void> {
  const plan = resolveOptions(
    untyped(options),
    STRINGIFY_CSV,
    Array.isArray(records) ? IN_MEMORY : STREAMING,
  );
  const writer = new CsvWriter({ ...plan.options, finalEol: true }, plan.warnings);
  const lines: string[] = [];
  const takeLine = () => lines.push(decode(writer.take()!).slice(0, -writer.eol.length));
  const sink: RowSink = {
    isFull: true,
    start(names, withHeader) {
      writer.start(names, withHeader);
      if (withHeader) takeLine();
    },
    row(row) {
      writer.row(row);
      takeLine();
    },
  };
  const rows = valueRows(sink, plan);
  for (const _ of rows.write(records)) yield* lines.splice(0);
  for (const _ of rows.end()) yield* lines.splice(0);
  yield* lines;
}

/**
 * Writes a stream of records as CSV text. It learns the columns from the first 1 MiB of records,
 * unless `columns` names them. With `batch`, each chunk is an array of records.
 *
 * @typeParam T The type of a record. `pipeThrough` infers it.
 * @typeParam Given Inferred from the options.
 *
 * @example
 * ```ts
 * import { CsvStringifyStream } from "@rowstream/core";
 *
 * const users = ReadableStream.from([{ id: 1, name: "Ada" }, { id: 2, name: "Bo" }]);
 * const response = new Response(users.pipeThrough(new CsvStringifyStream()));
 * console.log(await response.text());
 * // => id,name
 * //    1,Ada
 * //    2,Bo
 * ```
 */
export class CsvStringifyStream<T = unknown, Given extends keyof CsvStringifyOptions = never>
  extends CoreStream<T | readonly T[], Bytes> {
  /**
   * Makes the stream. A fault in the input errors both of its ends with a `RowstreamError`.
   *
   * @param options How to read and write. Later changes to the object change nothing.
   * @throws {RowstreamError} At once, if an option is unknown, has the wrong type or contradicts another.
   */
  constructor(options?: OptionsFor<T, CsvStringifyOptions, Given>) {
    const plan = resolveOptions(untyped(options), CSV_STRINGIFY);
    const core = csvStringifyCore(plan);
    super(copying(takingValues(core, plan.options.batch)));
  }
}
