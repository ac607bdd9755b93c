import { CsvWriter } from "../csv/write/writer.ts";
import type { Sightings } from "../shape/flatten/survey.ts";
import type { Chunk, TextInput } from "../text/decoder.ts";
import { type Core, toText } from "../rows/core.ts";
import { connect } from "../rows/sink.ts";
import { copying, CoreStream } from "./core_stream.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import { jsonRows } from "./rows.ts";
import { JSON_TO_CSV } from "../options/schemas.ts";
import { resolveOptions } from "../options/resolve.ts";
import type { Bytes, WholeText } from "./types.ts";
import { withAllColumns } from "./whole_input.ts";

/** `lookahead` is the default for that option. `sightings` are those of a first pass. */
export function jsonToCsvCore(
  options: JsonToCsvOptions,
  lookahead?: number,
  sightings?: Sightings,
): Core<Chunk, Uint8Array> {
  const plan = resolveOptions(options, JSON_TO_CSV, lookahead);
  const writer = new CsvWriter(plan.options, plan.warnings);
  return connect((sink) => jsonRows(sink, plan, sightings), writer);
}

/**
 * Converts JSON text to CSV text. The input is an array of records, NDJSON, concatenated values or
 * one object, and the columns are the union of all keys.
 *
 * @param input All of the text, as a string or as bytes. For a File, use `convert` or a stream.
 * @param options Where the records are, the columns and the dialect.
 * @returns The header and the rows. Numbers keep their digits.
 * @throws {RowstreamError} For a bad option or malformed JSON, with the place of the fault.
 *
 * @example
 * ```ts
 * import { jsonToCsv } from "@rowstream/core";
 *
 * console.log(jsonToCsv('[{"id":9007199254740993,"geo":{"x":1.50}},{"id":2,"note":"x"}]'));
 * // => id,geo.x,note
 * //    9007199254740993,1.50,
 * //    2,,x
 * ```
 */
export function jsonToCsv(input: WholeText, options: JsonToCsvOptions = {}): string {
  return withAllColumns(
    options,
    (options, ahead) => toText(jsonToCsvCore(options, ahead), input as Chunk),
  );
}

/**
 * Converts a stream of JSON text to a stream of CSV text, in flat memory. It learns the columns
 * from the first 1 MiB of records, unless `columns` names them.
 *
 * @example
 * ```ts
 * import { JsonToCsvStream } from "@rowstream/core";
 *
 * const file = new File(['{"features":[{"mag":4.5},{"mag":2}]}'], "quakes.json");
 * const csv = file.stream().pipeThrough(new JsonToCsvStream({ select: "features" }));
 * await new Response(csv).text(); // => "mag\n4.5\n2\n"
 * ```
 */
export class JsonToCsvStream extends CoreStream<TextInput, Bytes> {
  /**
   * Makes the stream. A fault in the input errors both of its ends with a `RowstreamError`.
   *
   * @param options How to read and write. Later changes to the object change nothing.
   * @throws {RowstreamError} At once, if an option is unknown, has the wrong type or contradicts another.
   */
  constructor(options: JsonToCsvOptions = {}) {
    super(copying(jsonToCsvCore(options)));
  }
}
