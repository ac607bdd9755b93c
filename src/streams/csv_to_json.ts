import { IN_MEMORY, resolveOptions } from "../options/resolve.ts";
import { CSV_TO_JSON } from "../options/schemas.ts";
import type { TableToJsonOptions } from "../options/types.ts";
import { type Core, toText } from "../rows/core.ts";
import { connect } from "../rows/sink.ts";
import type { Chunk, TextInput } from "../text/decoder.ts";
import { jsonWriter } from "../shape/nest/json_writer.ts";
import { copying, CoreStream } from "./core_stream.ts";
import { CsvRows } from "./csv_rows.ts";
import type { Bytes, WholeText } from "./types.ts";

/** `lookahead` is the default for that option. */
export function csvToJsonCore(
  options: TableToJsonOptions,
  lookahead?: number,
): Core<Chunk, Uint8Array> {
  const plan = resolveOptions(options, CSV_TO_JSON, lookahead);
  return connect((sink) => new CsvRows(sink, plan), jsonWriter(plan));
}

/**
 * Converts CSV text to JSON text. The encoding, the dialect and the type of each column are
 * detected, and numbers keep their digits.
 *
 * @param input All of the text, as a string or as bytes. For a File, use `convert` or a stream.
 * @param options What to use in place of a guess, and the form of the JSON.
 * @returns A JSON array of records, or NDJSON.
 * @throws {RowstreamError} For a bad option or malformed CSV, with the line of the fault.
 *
 * @example
 * ```ts
 * import { csvToJson } from "@rowstream/core";
 *
 * console.log(csvToJson("zip;car.price\n00501;2,50\n", { output: "ndjson" }));
 * // => {"zip":"00501","car":{"price":2.50}}
 * ```
 */
export function csvToJson(input: WholeText, options: TableToJsonOptions = {}): string {
  return toText(csvToJsonCore(options, IN_MEMORY), input as Chunk);
}

/**
 * Converts a stream of CSV text to a stream of JSON text, in flat memory. It learns the dialect and
 * the types from the first 1 MiB, or from less if its source pauses.
 *
 * @example
 * ```ts
 * import { CsvToJsonStream } from "@rowstream/core";
 *
 * const file = new File(["id,name\n1,Ada\n"], "users.csv");
 * const response = new Response(file.stream().pipeThrough(new CsvToJsonStream()));
 * await response.json(); // => [{ id: 1, name: "Ada" }]
 * ```
 */
export class CsvToJsonStream extends CoreStream<TextInput, Bytes> {
  /**
   * Makes the stream. A fault in the input errors both of its ends with a `RowstreamError`.
   *
   * @param options How to read and write. Later changes to the object change nothing.
   * @throws {RowstreamError} At once, if an option is unknown, has the wrong type or contradicts another.
   */
  constructor(options: TableToJsonOptions = {}) {
    super(copying(csvToJsonCore(options)));
  }
}
