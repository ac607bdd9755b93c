import { isBytes, typeName } from "../text/builtins.ts";
import type { Core } from "../rows/core.ts";
import { checkIterable } from "../streams/record_sources.ts";
import { gatheredRows, jsonRows, valueRows } from "../streams/rows.ts";
import { type OptionsFor, untyped } from "../options/record_types.ts";
import { IN_MEMORY } from "../options/resolve.ts";
import type { Sightings } from "../shape/flatten/survey.ts";
import type { Chunk, TextInput } from "../text/decoder.ts";
import { Archive } from "./archive.ts";
import { type Destination, toDestination, type Upload } from "./destination.ts";
import { FORMATS } from "./formats.ts";
import type { NodeWritable } from "./node_writable.ts";
import type { ExportJsonOptions, ExportRecordsOptions, ExportResult } from "./options.ts";
import type { Parts } from "./parts.ts";
import { makePieces } from "./pieces.ts";
import { nextTurn, untilAborted } from "./waiting.ts";
import {
  EXPORT_JSON,
  EXPORT_RECORDS,
  type ExportSettings,
  partsOf,
  resolveExport,
} from "./settings.ts";
import { isAsync, openSource, type Source } from "./source.ts";

/**
 * Exports records, such as those of a database cursor, in one pass and in flat memory. The columns
 * come from the first 1 MiB of records, unless `columns` names them or the records are an array.
 *
 * @param records An iterable, an async iterable or a stream. With `batch`, each item is an array.
 * @param destination A web or Node stream, or a file, S3 or R2 destination.
 * @param options The format, the rows per file and the columns.
 * @returns The rows, bytes and files that were written, and a link if the destination gives one.
 * @throws {RowstreamError} For a bad option, a value that cannot be written, or a failed upload.
 * What was written is then removed, and a stream is aborted.
 *
 * @example
 * ```ts
 * import { createWriteStream } from "node:fs";
 * import { exportRecords } from "@rowstream/core/export";
 *
 * const orders = [{ id: 1, at: new Date(0) }, { id: 2 }, { id: 3 }];
 * const file = createWriteStream("orders.xlsx");
 * const { files } = await exportRecords(orders, file, { rowsPerFile: 2 });
 * files; // => [{ name: "Sheet1", rows: 2 }, { name: "Sheet2", rows: 1 }]
 * ```
 */
export async function exportRecords<T, Given extends keyof ExportRecordsOptions = never>(
  records: Source<T | readonly T[]>,
  destination: Destination | WritableStream<Uint8Array> | NodeWritable,
  options?: OptionsFor<T, ExportRecordsOptions, Given>,
): Promise<ExportResult> {
  const target = toDestination(destination);
  const lookahead = Array.isArray(records) ? IN_MEMORY : undefined;
  const settings = resolveExport(untyped(options), EXPORT_RECORDS, target.key, lookahead);
  const { batch } = settings.options;
  const parts = partsOf(settings);
  if (isAsync(records) && !batch) {
    return await run(
      records,
      gatheredRows(parts, settings),
      parts,
      target,
      settings,
    );
  }
  if (!batch) checkIterable(records);
  const batches = (batch ? records : [records]) as Source<Iterable<unknown>>;
  return await run(batches, valueRows(parts, settings), parts, target, settings);
}

/**
 * Exports the records of JSON text: an array, NDJSON, or what `select` names. No record is built as
 * a JavaScript value, so numbers keep their digits.
 *
 * @param json The text, whole or in chunks.
 * @param destination A web or Node stream, or a file, S3 or R2 destination.
 * @param options Where the records are, the format, the rows per file and the columns.
 * @returns The rows, bytes and files that were written, and a link if the destination gives one.
 * @throws {RowstreamError} For a bad option, malformed JSON, or a failed upload.
 * What was written is then removed, and a stream is aborted.
 *
 * @example
 * ```ts
 * import { createReadStream, createWriteStream, writeFileSync } from "node:fs";
 * import { exportJson } from "@rowstream/core/export";
 *
 * writeFileSync("orders.ndjson", '{"id":1}\n{"id":2}\n');
 * const json = createReadStream("orders.ndjson");
 * const { files } = await exportJson(json, createWriteStream("orders.zip"));
 * files; // => [{ name: "orders-001.csv", rows: 2 }]
 * ```
 */
export async function exportJson(
  json: Source<TextInput> | TextInput,
  destination: Destination | WritableStream<Uint8Array> | NodeWritable,
  options: ExportJsonOptions = {},
): Promise<ExportResult> {
  const target = toDestination(destination);
  const isWhole = typeof json === "string" || isBytes(json) || typeName(json) === "ArrayBuffer";
  const settings = resolveExport(options, EXPORT_JSON, target.key, isWhole ? IN_MEMORY : undefined);
  return await exportSurveyed((isWhole ? [json] : json) as Source<Chunk>, target, settings);
}

/** With the `sightings` of a first pass over the same text, no key can come late. */
export function exportSurveyed(
  json: Source<Chunk>,
  destination: Destination,
  settings: ExportSettings<ExportJsonOptions>,
  sightings?: Sightings,
): Promise<ExportResult> {
  const parts = partsOf(settings);
  const rows = jsonRows(parts, settings, sightings);
  return run(json, rows, parts, destination, settings);
}

async function run<Input>(
  source: Source<Input>,
  core: Core<Input, void>,
  parts: Parts,
  destination: Destination,
  { format, name, options, warnings }: ExportSettings,
): Promise<ExportResult> {
  const { signal, onProgress, onComplete } = options;
  const inputs = openSource(source, signal);
  let upload: Upload | undefined;
  const archive = new Archive(FORMATS[format], new Date());
  archive.startTable(parts.frame, (part) => FORMATS[format].numbered(name, part));
  let rows = 0;

  /** Sends what was added to the archive. */
  async function send(): Promise<void> {
    for (const bytes of archive.take()) {
      signal?.throwIfAborted();
      await upload!.write(bytes);
    }
    onProgress?.({ rows, bytes: archive.bytes });
    await nextTurn();
  }
  async function writeAll(): Promise<void> {
    await makePieces(inputs, core, parts, (piece) => {
      rows += piece.rows;
      archive.add(piece);
      return send();
    });
    archive.end();
    await send();
  }

  let result: ExportResult;
  try {
    signal?.throwIfAborted();
    upload = await destination.open(FORMATS[format].contentType);
    await untilAborted(writeAll(), signal);
    if (rows === 0) warnings.send("no-match", "The export has no rows");
    const link = await upload.close(signal);
    result = { format, rows, bytes: archive.bytes, files: archive.files, ...link };
  } catch (error) {
    inputs.cancel(error);
    await upload?.abort(error).catch((cause) => {
      warnings.send("skipped", `What was written could not be removed. ${cause?.message ?? cause}`);
    });
    throw error;
  }
  await onComplete?.(result);
  return result;
}
