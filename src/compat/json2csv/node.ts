/**
 * The API of `@json2csv/node`.
 *
 * ```ts
 * import { AsyncParser } from "@rowstream/core/compat/json2csv/node";
 *
 * const csv = await new AsyncParser({ eol: "\n" }).parse('[{"car":"BMW"}]').promise();
 * csv; // => '"car"\n"BMW"'
 * ```
 *
 * @module
 */
import { Readable, type TransformOptions } from "node:stream";
import type { Untyped } from "../common.ts";
import { CsvTransform } from "./node_stream.ts";
import type { ParserOptions, StreamParserOptions } from "./options.ts";
import { chunksOf } from "./web_streams.ts";

export type { Untyped } from "../common.ts";
export type { CsvTransform } from "./node_stream.ts";
export type { Version } from "./rules.ts";
export type { FieldInfo, ParserOptions, StreamParserOptions } from "./options.ts";

/** JSON text or, in object mode, records in, and CSV out. It emits `header` and `line`. */
export class Transform<Raw = Untyped, T = Raw> extends CsvTransform {
  /** Throws for a field that is neither a path nor a function. */
  constructor(
    options?: ParserOptions<Raw, T>,
    _asyncOptions?: StreamParserOptions,
    transformOptions?: TransformOptions,
  ) {
    super(options, 7, transformOptions);
  }

  /** Reads the stream to its end, and gives all of the CSV. */
  promise(): Promise<string> {
    return new Promise((resolve, reject) => {
      let csv = "";
      this.on("data", (chunk) => csv += chunk).on("end", () => resolve(csv)).on("error", reject);
    });
  }
}

/** Converts any kind of input to a stream of CSV. */
export class AsyncParser<Raw = Untyped, T = Raw> {
  readonly #options: ParserOptions<Raw, T> | undefined;
  readonly #transformOptions: TransformOptions | undefined;

  /** Takes the arguments of a {@link Transform}. */
  constructor(
    options?: ParserOptions<Raw, T>,
    _asyncOptions?: StreamParserOptions,
    transformOptions?: TransformOptions,
  ) {
    this.#options = options;
    this.#transformOptions = transformOptions;
  }

  /** Takes JSON as text, bytes or a stream, or records, or one record. */
  parse(data: string | ArrayBufferView | Readable | readonly Raw[] | Raw): Transform<Raw, T> {
    const source = data instanceof Readable ? data : readableOf(data);
    const mode = { objectMode: source.readableObjectMode, ...this.#transformOptions };
    const transform = new Transform(this.#options, {}, mode);
    return source.on("error", (error) => transform.destroy(error)).pipe(transform);
  }
}

function readableOf(data: unknown): Readable {
  const { chunks, areRecords } = chunksOf(data);
  return Readable.from(chunks, { objectMode: areRecords });
}
