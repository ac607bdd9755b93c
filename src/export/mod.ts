/**
 * Exports millions of rows as a ZIP archive of CSV files, gzipped CSV or an XLSX workbook, to a
 * stream, R2 or S3. It takes one pass, flat memory and no temporary file.
 *
 * ```ts
 * import { createWriteStream } from "node:fs";
 * import { exportRecords } from "@rowstream/core/export";
 *
 * async function* orders() {
 *   for (let id = 1; id <= 2500; id++) yield { id, customer: { name: `No. ${id}` } };
 * }
 * const file = createWriteStream("orders.zip");
 * const { files } = await exportRecords(orders(), file, { rowsPerFile: 1000 });
 * files.at(-1); // => { name: "orders-003.csv", rows: 500 }
 * ```
 *
 * @module
 */
export { exportJson, exportRecords } from "./export.ts";
export { r2Destination } from "./r2.ts";
export { s3Destination } from "./s3.ts";

export type { Destination, Upload } from "./destination.ts";
export type { NodeWritable } from "./node_writable.ts";
export type { UploadOptions } from "./multipart.ts";
export type {
  ArchiveOptions,
  ExportedFile,
  ExportFormat,
  ExportJsonOptions,
  ExportOptions,
  ExportProgress,
  ExportRecordsOptions,
  ExportResult,
  Link,
} from "./options.ts";
export type { R2Binding, R2Options } from "./r2.ts";
export type { RetryOptions } from "./waiting.ts";
export type { S3Options } from "./s3_client.ts";
export type { LinkOptions } from "../shape/linked/options.ts";
export type { SpillOptions } from "./block_store.ts";
export type { OpenSpill, Spill } from "./spill.ts";
export type { Source } from "./source.ts";
export { RowstreamError } from "../text/error.ts";
