import type { CellReader } from "../csv/cell_reader.ts";
import { CsvReader } from "../csv/reader.ts";
import { framingOf, indentOf, ListWriter } from "../json/list_writer.ts";
import { writeIndented } from "../json/spans.ts";
import { JsonEmitter } from "../table/json_emitter.ts";
import { arrange } from "../table/nest.ts";
import { ByteBuffer } from "../text/buffer.ts";
import type { Chunk } from "../text/decoder.ts";
import { type Core, draining, toText } from "./core.ts";
import { copying, CoreStream } from "./core_stream.ts";
import type { CsvToJsonOptions } from "./options.ts";
import { CSV_TO_JSON } from "./schemas.ts";
import { IN_MEMORY, settle } from "./settings.ts";

/** `defaultLookahead` is what that option is unless it is given. */
export function csvToJsonCore(
  options: CsvToJsonOptions,
  defaultLookahead?: number,
): Core<Chunk, Uint8Array> {
  const { lookahead, limits, warnings } = settle(options, CSV_TO_JSON, defaultLookahead);
  const reader = new CsvReader(options, lookahead, limits, warnings);
  const indent = indentOf(options);
  const list = new ListWriter(framingOf(options.output ?? "array", indent), limits);
  const compact = new ByteBuffer(0, limits.recordSize);
  let emitter: JsonEmitter | undefined;

  /** Writes rows until the output is full, and says whether it is. */
  function fill(cells: CellReader): boolean {
    emitter ??= new JsonEmitter(arrange(cells, options, limits, warnings), cells, limits.depth);
    while (cells.rows.next()) {
      list.begin();
      emitter.write(indent === "" ? list.out : compact);
      if (indent !== "") {
        writeIndented({ source: compact, start: 0, end: compact.length }, indent, 1, list.out);
        compact.length = 0;
      }
      list.finish();
      if (list.isFull) return true;
    }
    return false;
  }

  function* write(steps: Iterable<CellReader>): Generator<void> {
    for (const cells of steps) while (fill(cells)) yield;
  }
  return draining({
    write: (chunk) => write(reader.write(chunk)),
    *end() {
      yield* write(reader.end());
      list.close();
    },
  }, list);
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
