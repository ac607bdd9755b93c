/**
 * The API of the `json-2-csv` package: version 5, and the callbacks and promises of version 3.
 *
 * ```ts
 * import { csv2json, json2csv } from "@rowstream/core/compat/json-2-csv";
 *
 * const csv = json2csv([{ make: "Nissan", specs: { mileage: 7106 } }]);
 * csv; // => "make,specs.mileage\nNissan,7106"
 * csv2json(csv); // => [{ make: "Nissan", specs: { mileage: 7106 } }]
 * ```
 *
 * @module
 */
import { RowstreamError } from "../../text/error.ts";
import type { Csv2JsonOptions, Json2CsvOptions } from "./options.ts";
import { readCsv } from "./read.ts";
import { writeCsv } from "./write.ts";

export type {
  Csv2JsonOptions,
  DelimiterOptions,
  Json2CsvOptions,
  KeysList,
  SharedOptions,
} from "./options.ts";

/** Gets an error, or null and the result. */
export type Callback<Result> = (error: Error | null, result?: Result) => void;

/** A conversion that returns its result or, as in version 3, hands it to a callback. */
export interface Converter<Input, Options, Result> {
  /** Returns the result, or throws. */
  (input: Input, options?: Options): Result;
  /** Calls back after it has returned. */
  (input: Input, callback: Callback<Result>, options?: Options): void;
  /** The order that `util.promisify` calls with. */
  (input: Input, options: Options | undefined, callback: Callback<Result>): void;
}

/** Converts documents, or one document, to CSV. */
export const json2csv: Converter<object, Json2CsvOptions, string> = converter((data, options) => {
  check("json2csv", data, "object", "Data provided was not an array of documents.");
  return writeCsv(Array.isArray(data) ? data : [data], options);
});

/** Converts CSV to documents. */
export const csv2json: Converter<string, Csv2JsonOptions, object[]> = converter((csv, options) => {
  check("csv2json", csv, "string", "CSV is not a string.");
  return readCsv(csv, options);
});

/** {@link json2csv} as a promise. */
export function json2csvAsync(data: object, options?: Json2CsvOptions): Promise<string> {
  return new Promise((resolve) => resolve(json2csv(data, options)));
}

/** {@link csv2json} as a promise. */
export function csv2jsonAsync(csv: string, options?: Csv2JsonOptions): Promise<object[]> {
  return new Promise((resolve) => resolve(csv2json(csv, options)));
}

function converter<Input, Options, Result>(
  convert: (input: Input, options: Options) => Result,
): Converter<Input, Options, Result> {
  return ((input: Input, second?: unknown, third?: unknown) => {
    const [callback, options] = typeof second === "function" ? [second, third] : [third, second];
    const run = () => convert(input, (options ?? {}) as Options);
    if (typeof callback !== "function") return run();
    new Promise((resolve) => resolve(run()))
      .then((result) => callback(null, result), (error) => callback(error));
  }) as Converter<Input, Options, Result>;
}

function check(name: string, input: unknown, type: "object" | "string", otherwise: string): void {
  if (!input) throw new RowstreamError("invalid-value", `Cannot call ${name} on ${input}.`);
  const found = typeof input;
  if (found !== type) throw new RowstreamError("invalid-value", otherwise);
}

/** The package as one object, for `import converter from`. */
const api: {
  json2csv: typeof json2csv;
  csv2json: typeof csv2json;
  json2csvAsync: typeof json2csvAsync;
  csv2jsonAsync: typeof csv2jsonAsync;
} = { json2csv, csv2json, json2csvAsync, csv2jsonAsync };
export default api;
