/** The six streams as Node Transforms. They drive the same cores, with no web stream between. */
import type { Buffer } from "node:buffer";
import { untyped } from "../options/record_types.ts";
import { resolveOptions } from "../options/resolve.ts";
import { CSV_PARSE, CSV_STRINGIFY } from "../options/schemas.ts";
import type {
  CsvParseOptions,
  CsvStringifyOptions,
  JsonParseOptions,
  JsonStringifyOptions,
  JsonToCsvOptions,
  TableToJsonOptions,
} from "../options/types.ts";
import type { StandardSchema } from "../shape/nest/standard_schema.ts";
import { copying, givingValues, takingValues } from "../streams/core_stream.ts";
import { csvParseCore } from "../streams/csv_parse.ts";
import { csvStringifyCore } from "../streams/csv_stringify.ts";
import { csvToJsonCore } from "../streams/csv_to_json.ts";
import { jsonParseCore } from "../streams/json_parse.ts";
import { jsonStringifyCore } from "../streams/json_stringify.ts";
import { jsonToCsvCore } from "../streams/json_to_csv.ts";
import type { CsvRecord, Parsed } from "../streams/types.ts";
import { CoreTransform } from "./core_transform.ts";

/**
 * Converts JSON text to CSV text, in flat memory.
 *
 * @example
 * ```ts
 * import { createReadStream, createWriteStream, readFileSync, writeFileSync } from "node:fs";
 * import { pipeline } from "node:stream/promises";
 * import { JsonToCsvTransform } from "@rowstream/core/node";
 *
 * writeFileSync("in.json", '[{"id":1,"geo":{"x":5}}]');
 * await pipeline(createReadStream("in.json"), new JsonToCsvTransform(), createWriteStream("out.csv"));
 * readFileSync("out.csv", "utf8"); // => "id,geo.x\n1,5\n"
 * ```
 */
export class JsonToCsvTransform extends CoreTransform<Buffer> {
  /**
   * Makes the stream. A fault in the input destroys it with a `RowstreamError`.
   *
   * @param options Those of `JsonToCsvStream`.
   * @throws {RowstreamError} At once, for a bad option.
   */
  constructor(options: JsonToCsvOptions = {}) {
    super(copying(jsonToCsvCore(options)), "text to text");
  }
}

/**
 * Converts CSV text to JSON text, in flat memory.
 *
 * @example
 * ```ts
 * import { createReadStream, createWriteStream, readFileSync, writeFileSync } from "node:fs";
 * import { pipeline } from "node:stream/promises";
 * import { CsvToJsonTransform } from "@rowstream/core/node";
 *
 * writeFileSync("in.csv", "id;name\n1;Ada\n");
 * await pipeline(createReadStream("in.csv"), new CsvToJsonTransform(), createWriteStream("out.json"));
 * JSON.parse(readFileSync("out.json", "utf8")); // => [{ id: 1, name: "Ada" }]
 * ```
 */
export class CsvToJsonTransform extends CoreTransform<Buffer> {
  /**
   * Makes the stream. A fault in the input destroys it with a `RowstreamError`.
   *
   * @param options Those of `CsvToJsonStream`.
   * @throws {RowstreamError} At once, for a bad option.
   */
  constructor(options: TableToJsonOptions = {}) {
    super(copying(csvToJsonCore(options)), "text to text");
  }
}

/**
 * Reads CSV text as records.
 *
 * @typeParam T The type of a chunk, taken on trust. With `batch`, name an array: `<User[]>`.
 * @typeParam Batch Inferred from `batch`.
 * @typeParam Valid Inferred from `schema`.
 *
 * @example
 * ```ts
 * import { createReadStream, writeFileSync } from "node:fs";
 * import { pipeline } from "node:stream/promises";
 * import { CsvParseTransform } from "@rowstream/core/node";
 *
 * writeFileSync("users.csv", "id,name\n1,Ada\n");
 * const users = new CsvParseTransform();
 * await pipeline(createReadStream("users.csv"), users, async () => {
 *   for await (const user of users) console.log(user); // => { id: 1, name: "Ada" }
 * });
 * ```
 */
export class CsvParseTransform<T = CsvRecord, Batch extends boolean = boolean, Valid = unknown>
  extends CoreTransform<Parsed<T, Batch, Valid>> {
  /**
   * Makes the stream. A fault in the input destroys it with a `RowstreamError`.
   *
   * @param options Those of `CsvParseStream`.
   * @throws {RowstreamError} At once, for a bad option.
   */
  constructor(options: CsvParseOptions & { batch?: Batch; schema?: StandardSchema<Valid> } = {}) {
    const core = csvParseCore(resolveOptions(options, CSV_PARSE));
    super(givingValues(core, options.batch), "text to values");
  }
}

/**
 * Writes records as CSV text.
 *
 * @typeParam T The type of a record, for the functions in the options.
 *
 * @example
 * ```ts
 * import { createWriteStream, readFileSync } from "node:fs";
 * import { pipeline } from "node:stream/promises";
 * import { CsvStringifyTransform } from "@rowstream/core/node";
 *
 * const users = [{ id: 1, name: "Ada" }]; // Or a database cursor
 * await pipeline(users, new CsvStringifyTransform(), createWriteStream("users.csv"));
 * readFileSync("users.csv", "utf8"); // => "id,name\n1,Ada\n"
 * ```
 */
export class CsvStringifyTransform<T = unknown> extends CoreTransform<Buffer> {
  /**
   * Makes the stream. A fault in the input destroys it with a `RowstreamError`.
   *
   * @param options Those of `CsvStringifyStream`.
   * @throws {RowstreamError} At once, for a bad option.
   */
  constructor(options?: CsvStringifyOptions<T>) {
    const plan = resolveOptions(untyped(options), CSV_STRINGIFY);
    super(copying(takingValues(csvStringifyCore(plan), plan.options.batch)), "values to text");
  }
}

/**
 * Reads values from JSON text: the matches of `select`, or without it the records. A Node stream
 * cannot carry `null`, so such a value is an error unless `batch` or `emit` wraps it.
 *
 * @typeParam T The type of a chunk, taken on trust. With `batch`, name an array: `<User[]>`.
 * @typeParam Batch Inferred from `batch`.
 *
 * @example
 * ```ts
 * import { createReadStream, writeFileSync } from "node:fs";
 * import { pipeline } from "node:stream/promises";
 * import { JsonParseTransform } from "@rowstream/core/node";
 *
 * writeFileSync("quakes.json", '{"rows":[{"mag":4.5},{"mag":2}]}');
 * const strong = new JsonParseTransform({ select: "$.rows[?@.mag > 3]" });
 * await pipeline(createReadStream("quakes.json"), strong, async () => {
 *   for await (const quake of strong) console.log(quake); // => { mag: 4.5 }
 * });
 * ```
 */
export class JsonParseTransform<T = unknown, Batch extends boolean = boolean>
  extends CoreTransform<Parsed<T, Batch>> {
  /**
   * Makes the stream. A fault in the input destroys it with a `RowstreamError`.
   *
   * @param options Those of `JsonParseStream`.
   * @throws {RowstreamError} At once, for a bad option.
   */
  constructor(options: JsonParseOptions & { batch?: Batch } = {}) {
    super(givingValues(jsonParseCore(options), options.batch), "text to values");
  }
}

/**
 * Writes values as one JSON array, as NDJSON, or as an object.
 *
 * @example
 * ```ts
 * import { createWriteStream, readFileSync } from "node:fs";
 * import { pipeline } from "node:stream/promises";
 * import { JsonStringifyTransform } from "@rowstream/core/node";
 *
 * const json = new JsonStringifyTransform({ output: "ndjson" });
 * await pipeline([{ id: 1 }, { id: 2 }], json, createWriteStream("ids.ndjson"));
 * readFileSync("ids.ndjson", "utf8"); // => '{"id":1}\n{"id":2}\n'
 * ```
 */
export class JsonStringifyTransform extends CoreTransform<Buffer> {
  /**
   * Makes the stream. A fault in the input destroys it with a `RowstreamError`.
   *
   * @param options Those of `JsonStringifyStream`.
   * @throws {RowstreamError} At once, for a bad option.
   */
  constructor(options: JsonStringifyOptions = {}) {
    super(copying(takingValues(jsonStringifyCore(options), options.batch)), "values to text");
  }
}
