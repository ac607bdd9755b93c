/**
 * Converts a file whose shape you do not know: JSON, CSV or XLSX, to any of those.
 *
 * ```ts
 * import { convert } from "@rowstream/core/convert";
 *
 * const response = await convert('{"users":{"u1":{"name":"Ann"},"u2":{"name":"Bob"}}}');
 * await response.text(); // => "key,name\nu1,Ann\nu2,Bob\n"
 * ```
 *
 * @module
 */
export { convert } from "./convert.ts";
export { inspect } from "./inspect.ts";
export { RowstreamError } from "../text/error.ts";

export type { SpillOptions } from "../export/block_store.ts";
export type { LinkOptions } from "../shape/linked/options.ts";
export type { FileLike } from "../export/input.ts";
export type { OpenSpill, Spill } from "../export/spill.ts";
export type { SheetChoice } from "../xlsx/read/options.ts";
export type { ColumnInfo, ColumnKind } from "./column_stats.ts";
export type { ChildTableInfo, Inspection, TableInfo } from "./inspect.ts";
export type {
  ConvertOptions,
  InputFormatName,
  InspectOptions,
  OutputFormatName,
  Progress,
} from "./options.ts";
export type { FileFacts, FoundTable, TablePlace } from "./reading.ts";
export type { ConvertSource, RecordOf } from "./source.ts";
