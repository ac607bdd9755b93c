/**
 * The API of `json2csv` 4, with its Node streams.
 *
 * ```ts
 * import { parse } from "@rowstream/core/compat/json2csv/v4";
 *
 * const csv = parse([{ car: { make: "BMW" } }], { flatten: true, quote: "", eol: "\n" });
 * csv; // => "car.make\nBMW"
 * ```
 *
 * @module
 */
import { PassThrough, type Readable, type TransformOptions, type Writable } from "node:stream";
import { RowstreamError } from "../../text/error.ts";
import type { Untyped } from "../common.ts";
import { CsvTransform, withSystemEol } from "./node_stream.ts";
import type { ParserOptions } from "./options.ts";
import { parseAsync as parseAsyncAnywhere } from "./parse_async.ts";
import { tableToText } from "./parser.ts";
import { Table } from "./table.ts";

export type { Untyped } from "../common.ts";
export type { CsvTransform } from "./node_stream.ts";
export type { Version } from "./rules.ts";
export type { FieldInfo, ParserOptions, V4Options } from "./options.ts";

/** Converts records in memory. Without `fields`, the first call decides the columns. */
export class Parser<T = Untyped> {
  readonly #table: Table;

  /** Throws for a field that is neither a path nor a function. */
  constructor(options?: ParserOptions<T>) {
    this.#table = new Table(withSystemEol(options), 4);
  }

  /** The CSV of some records, or of one. */
  parse(data: readonly T[] | T): string {
    return tableToText(this.#table, data);
  }
}

/** The CSV of some records, or of one. */
export function parse<T = Untyped>(data: readonly T[] | T, options?: ParserOptions<T>): string {
  return new Parser(options).parse(data);
}

/** A promise of the CSV of records, of one record, or of a stream. */
export function parseAsync<T = Untyped>(
  data: readonly T[] | T | Readable,
  options?: ParserOptions<T>,
  transformOptions?: TransformOptions,
): Promise<string> {
  return parseAsyncAnywhere(data, withSystemEol(options), transformOptions);
}

/** JSON text or, in object mode, records in, and CSV out. It emits `header` and `line`. */
export class Transform<T = Untyped> extends CsvTransform {
  /** Throws for a field that is neither a path nor a function. */
  constructor(options?: ParserOptions<T>, transformOptions?: TransformOptions) {
    super(options, 4, transformOptions);
  }
}

/** A chain of streams around a {@link Transform}. */
export class AsyncParser<T = Untyped> {
  /** Where to `push` the input, and null at its end. */
  input: PassThrough;
  /** The stream that converts. */
  readonly transform: Transform<T>;
  /** The last stream of the chain. */
  processor: Readable & Writable;
  #hasInput = false;
  #hasOutput = false;

  /** Takes the arguments of a {@link Transform}. */
  constructor(options?: ParserOptions<T>, transformOptions?: TransformOptions) {
    this.input = new PassThrough(transformOptions);
    this.processor = this.transform = this.input.pipe(new Transform(options, transformOptions));
  }

  /** Reads the input from a stream. */
  fromInput(input: Readable): this {
    if (this.#hasInput) throw misuse("Async parser already has an input.");
    this.#hasInput = true;
    this.input = connect(input, this.transform);
    return this;
  }

  /** Passes the CSV through a further stream. */
  throughTransform(transform: Readable & Writable): this {
    if (this.#hasOutput) throw misuse("Can't add transforms once an output has been added.");
    this.processor = connect(this.processor, transform);
    return this;
  }

  /** Writes the CSV to a stream. */
  toOutput(output: Writable): this {
    if (this.#hasOutput) throw misuse("Async parser already has an output.");
    this.#hasOutput = true;
    this.processor = connect(this.processor, output as Readable & Writable);
    return this;
  }

  /** Settles when the chain does, with what its last stream put out: nothing, if that is a file. */
  promise(): Promise<string> {
    const { processor } = this;
    const last = processor.readable && !this.#hasOutput ? "end" : "finish";
    return new Promise((resolve, reject) => {
      let csv = "";
      processor.on("data", (chunk) => csv += chunk).on(last, () => resolve(csv));
      processor.on("error", reject);
    });
  }
}

/** `pipe` alone would leave the end of the chain, and so `promise()`, waiting after an error. */
function connect<To extends Writable>(from: Readable, to: To): To {
  return from.on("error", (error) => {
    // A caller who listens on `from` has handled it, and must not get it again as uncaught.
    if (from.listenerCount("error") > 1) to.once("error", () => {});
    to.destroy(error);
  }).pipe(to);
}

function misuse(found: string): RowstreamError {
  return new RowstreamError("conflict", found);
}

/** The package as one object, for `import json2csv from`. */
const json2csv: {
  Parser: typeof Parser;
  AsyncParser: typeof AsyncParser;
  Transform: typeof Transform;
  parse: typeof parse;
  parseAsync: typeof parseAsync;
} = { Parser, AsyncParser, Transform, parse, parseAsync };
export default json2csv;
