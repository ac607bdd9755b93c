/**
 * `stringifyCsv` and `parseCsv` on strings, in under 5 KB gzipped. They give the same results as
 * their namesakes in `@rowstream/core`, and refuse an option that only those have.
 *
 * ```ts
 * import { parseCsv, stringifyCsv } from "@rowstream/core/lite";
 *
 * const records = [{ zip: "00501", geo: { x: 5 } }];
 * stringifyCsv(records); // => "zip,geo.x\n00501,5\n"
 * parseCsv("zip,geo.x\n00501,5\n"); // => records
 * ```
 *
 * @module
 */
export { RowstreamError } from "./error.ts";
export { parseCsv } from "./parse.ts";
export { stringifyCsv } from "./stringify.ts";

export type { ErrorCode } from "./error.ts";
export type { Column, ParseCsvOptions, StringifyCsvOptions } from "./options.ts";
