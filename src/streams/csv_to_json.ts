import type { CellReader } from "../csv/read/cell_reader.ts";
import { CsvReader } from "../csv/read/reader.ts";
import { framingOf, indentOf, ListWriter } from "../json/write/list_writer.ts";
import { writeIndented } from "../json/scan/spans.ts";
import { JsonEmitter } from "../shape/nest/json_emitter.ts";
import { arrange } from "../shape/nest/nest.ts";
import { ByteBuffer } from "../text/buffer.ts";
import type { Chunk } from "../text/decoder.ts";
import { type Core, draining, toText } from "../rows/core.ts";
import { copying, CoreStream } from "./core_stream.ts";
import type { CsvToJsonOptions } from "../options/types.ts";
import { CSV_TO_JSON } from "../options/schemas.ts";
import { IN_MEMORY, type Settings, settle } from "../options/resolve.ts";

/** `defaultLookahead` is what that option is unless it is given. */
export function csvToJsonCore(
  options: CsvToJsonOptions,
  defaultLookahead?: number,
): Core<Chunk, Uint8Array> {
  const conversion = new CsvToJson(options, settle(options, CSV_TO_JSON, defaultLookahead));
  return draining(conversion, conversion.list);
}

/** Writes to `list`, and pauses whenever that is full. */
class CsvToJson implements Core<Chunk, void> {
  readonly list: ListWriter;
  readonly #options: CsvToJsonOptions;
  readonly #settings: Settings;
  readonly #reader: CsvReader;
  readonly #indent: string;
  /** Holds a record before it is indented. */
  readonly #compact: ByteBuffer | undefined;
  #emitter: JsonEmitter | undefined;

  constructor(options: CsvToJsonOptions, settings: Settings) {
    const { lookahead, limits, warnings } = this.#settings = settings;
    this.#options = options;
    this.#reader = new CsvReader(options, lookahead, limits, warnings);
    this.#indent = indentOf(options);
    this.#compact = this.#indent ? new ByteBuffer(0, limits.recordSize) : undefined;
    this.list = new ListWriter(framingOf(options.output ?? "array", this.#indent), limits);
  }

  *write(chunk: Chunk): Generator<void> {
    for (const cells of this.#reader.write(chunk)) while (this.#fill(cells)) yield;
  }

  *end(): Generator<void> {
    for (const cells of this.#reader.end()) while (this.#fill(cells)) yield;
    this.list.close();
  }

  /** Writes rows until the output is full, and says whether it is. */
  #fill(cells: CellReader): boolean {
    const { limits, warnings } = this.#settings;
    const { list } = this;
    const compact = this.#compact;
    this.#emitter ??= new JsonEmitter(
      arrange(cells, this.#options, limits, warnings),
      cells,
      limits.depth,
    );
    while (cells.rows.next()) {
      list.begin();
      this.#emitter.write(compact ?? list.out);
      if (compact) {
        writeIndented(
          { source: compact, start: 0, end: compact.length },
          this.#indent,
          1,
          list.out,
        );
        compact.length = 0;
      }
      list.finish();
      if (list.isFull) return true;
    }
    return false;
  }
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
