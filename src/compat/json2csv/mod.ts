/**
 * The API of `@json2csv/plainjs`, `/whatwg`, `/transforms` and `/formatters`, with the option
 * names, `parse` and `parseAsync` of `json2csv` 4. It needs nothing from Node.
 *
 * ```ts
 * import { Parser, unwind } from "@rowstream/core/compat/json2csv";
 *
 * const parser = new Parser({ transforms: [unwind({ paths: ["colors"] })] });
 * const csv = parser.parse([{ car: "BMW", colors: ["red", "blue"] }]);
 * csv; // => '"car","colors"\n"BMW","red"\n"BMW","blue"'
 * ```
 *
 * @module
 */
export { parse, Parser } from "./parser.ts";
export { parseAsync } from "./parse_async.ts";
export { StreamParser } from "./stream_parser.ts";
export { AsyncParser, CsvTransformStream as TransformStream } from "./web_streams.ts";
export * from "./transforms.ts";
/** `unwind` and `flatten`, as the package of transforms. */
export * as transforms from "./transforms.ts";
export * from "./formatters.ts";
export { default } from "./formatters.ts";
/** The formatters, as their package. */
export * as formatters from "./formatters.ts";

export type { Warning } from "../../text/warnings.ts";
export type { Untyped } from "../common.ts";
export type {
  FieldInfo,
  Formatter,
  Formatters,
  ParserOptions,
  StreamParserOptions,
  Transform,
  V4Options,
} from "./options.ts";
export type { AwaitableReadableStream, CsvEventListener } from "./web_streams.ts";
