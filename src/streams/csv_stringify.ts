import { CsvWriter } from "../csv/write/writer.ts";
import { connect, type RowSink } from "../rows/sink.ts";
import type { Plan } from "../shape/plan.ts";
import { decode } from "../text/bytes.ts";
import { type Core, toText } from "../rows/core.ts";
import { copying, CoreStream, takingValues } from "./core_stream.ts";
import type { CsvStringifyOptions, StringifyCsvOptions } from "../options/types.ts";
import { valueRows } from "./rows.ts";
import { CSV_STRINGIFY, STRINGIFY_CSV } from "../options/schemas.ts";
import { IN_MEMORY, resolveOptions, STREAMING } from "../options/resolve.ts";

function csvStringifyCore(plan: Plan<StringifyCsvOptions>): Core<Iterable<unknown>, Uint8Array> {
  return connect((sink) => valueRows(sink, plan), new CsvWriter(plan.options, plan.warnings));
}

/**
 * Writes records, which are objects or arrays, as CSV text.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { stringifyCsv } from "@rowstream/core";
 *
 * const csv = stringifyCsv([{ id: 1n, at: new Date(0), zip: "12345" }]);
 * assert.equal(csv, 'id,at,zip\n1,1970-01-01T00:00:00.000Z,"12345"\n');
 * ```
 */
export function stringifyCsv(
  records: Iterable<unknown>,
  options: StringifyCsvOptions = {},
): string {
  return toText(csvStringifyCore(resolveOptions(options, STRINGIFY_CSV, IN_MEMORY)), records);
}

/**
 * The header and the rows of records as CSV, one string each, without line ends. They are made as
 * they are asked for. All of an array decides the columns, and the look-ahead of another iterable.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { csvLines } from "@rowstream/core";
 *
 * assert.deepEqual([...csvLines([{ a: 1 }, { b: "x,y" }])], ["a,b", "1,", ',"x,y"']);
 * ```
 */
export function* csvLines(
  records: Iterable<unknown>,
  options: StringifyCsvOptions = {},
): Generator<string, void, void> {
  const plan = resolveOptions(
    options,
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
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { CsvStringifyStream } from "@rowstream/core";
 *
 * const csv = ReadableStream.from([{ a: 1 }, { a: 2 }]).pipeThrough(new CsvStringifyStream());
 * assert.equal(await new Response(csv).text(), "a\n1\n2\n");
 * ```
 */
export class CsvStringifyStream extends CoreStream<unknown, Uint8Array> {
  /** Throws at once for a bad option. */
  constructor(options: CsvStringifyOptions = {}) {
    const core = csvStringifyCore(resolveOptions(options, CSV_STRINGIFY));
    super(copying(takingValues(core, options.batch)));
  }
}
