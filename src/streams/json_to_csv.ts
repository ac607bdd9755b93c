import { CsvWriter } from "../csv/write/writer.ts";
import type { Sightings } from "../shape/flatten/survey.ts";
import type { Chunk } from "../text/decoder.ts";
import { type Core, toText } from "../rows/core.ts";
import { connect } from "../rows/sink.ts";
import { copying, CoreStream } from "./core_stream.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import { jsonRows } from "./rows.ts";
import { JSON_TO_CSV } from "../options/schemas.ts";
import { resolveOptions } from "../options/resolve.ts";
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
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { jsonToCsv } from "@rowstream/core";
 *
 * const csv = jsonToCsv('[{"id":9007199254740993,"geo":{"x":1.50}},{"id":2,"note":"x"}]');
 * assert.equal(csv, "id,geo.x,note\n9007199254740993,1.50,\n2,,x\n");
 * ```
 */
export function jsonToCsv(input: Chunk, options: JsonToCsvOptions = {}): string {
  return withAllColumns(options, (options, ahead) => toText(jsonToCsvCore(options, ahead), input));
}

/**
 * Converts a stream of JSON text to a stream of CSV text, in flat memory. It learns the columns
 * from the first 1 MiB of records, unless `columns` names them.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { JsonToCsvStream } from "@rowstream/core";
 *
 * const json = new Response('{"features":[{"mag":4.5},{"mag":2}]}').body!;
 * const csv = json.pipeThrough(new JsonToCsvStream({ select: "features" }));
 * assert.equal(await new Response(csv).text(), "mag\n4.5\n2\n");
 * ```
 */
export class JsonToCsvStream extends CoreStream<Chunk, Uint8Array> {
  /** Throws at once for a bad option. */
  constructor(options: JsonToCsvOptions = {}) {
    super(copying(jsonToCsvCore(options)));
  }
}
