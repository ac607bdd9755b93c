import { IN_MEMORY, resolveOptions } from "../options/resolve.ts";
import { CSV_TO_JSON } from "../options/schemas.ts";
import type { CsvToJsonOptions } from "../options/types.ts";
import { type Core, toText } from "../rows/core.ts";
import { connect } from "../rows/sink.ts";
import { JsonWriter } from "../shape/nest/json_writer.ts";
import type { Chunk } from "../text/decoder.ts";
import { copying, CoreStream } from "./core_stream.ts";
import { CsvRows } from "./csv_rows.ts";

/** `lookahead` is the default for that option. */
export function csvToJsonCore(
  options: CsvToJsonOptions,
  lookahead?: number,
): Core<Chunk, Uint8Array> {
  const plan = resolveOptions(options, CSV_TO_JSON, lookahead);
  return connect((sink) => new CsvRows(sink, plan), new JsonWriter(plan));
}

/**
 * Converts CSV text to JSON text. The encoding, the dialect and the type of each column are
 * detected, and numbers keep their digits.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { csvToJson } from "@rowstream/core";
 *
 * const json = csvToJson("zip;car.price\n00501;2,50\n", { output: "ndjson" });
 * assert.equal(json, '{"zip":"00501","car":{"price":2.50}}\n');
 * ```
 */
export function csvToJson(input: Chunk, options: CsvToJsonOptions = {}): string {
  return toText(csvToJsonCore(options, IN_MEMORY), input);
}

/**
 * Converts a stream of CSV text to a stream of JSON text, in flat memory. It learns the dialect and
 * the types from the first 1 MiB, unless `delimiter` and `types` give them.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { CsvToJsonStream } from "@rowstream/core";
 *
 * const json = new Response("id,name\n1,Ada\n").body!.pipeThrough(new CsvToJsonStream());
 * assert.deepEqual(await new Response(json).json(), [{ id: 1, name: "Ada" }]);
 * ```
 */
export class CsvToJsonStream extends CoreStream<Chunk, Uint8Array> {
  /** Throws at once for a bad option. */
  constructor(options: CsvToJsonOptions = {}) {
    super(copying(csvToJsonCore(options)));
  }
}
