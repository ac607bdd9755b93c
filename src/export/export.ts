import { isBytes } from "../text/builtins.ts";
import type { Core } from "../rows/core.ts";
import { checkIterable } from "../streams/record_sources.ts";
import { gatheredRows, jsonRows, valueRows } from "../streams/rows.ts";
import { IN_MEMORY } from "../options/resolve.ts";
import type { Sightings } from "../shape/flatten/survey.ts";
import type { Chunk } from "../text/decoder.ts";
import { Archive } from "./archive.ts";
import { type Destination, toDestination, type Upload } from "./destination.ts";
import { FORMATS } from "./formats.ts";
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
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { exportRecords } from "@rowstream/core/export";
 *
 * const records = [{ id: 1, at: new Date(0) }, { id: 2 }, { id: 3 }];
 * const result = await exportRecords(records, new WritableStream(), {
 *   format: "xlsx",
 *   rowsPerFile: 2,
 * });
 * assert.deepEqual(result.files, [{ name: "Sheet1", rows: 2 }, { name: "Sheet2", rows: 1 }]);
 * ```
 */
export async function exportRecords(
  records: Source<unknown>,
  destination: Destination | WritableStream<Uint8Array>,
  options: ExportRecordsOptions = {},
): Promise<ExportResult> {
  const target = toDestination(destination);
  const lookahead = Array.isArray(records) ? IN_MEMORY : undefined;
  const settings = resolveExport(options, EXPORT_RECORDS, target.key, lookahead);
  const parts = partsOf(settings);
  if (isAsync(records) && !options.batch) {
    return await run(
      records,
      gatheredRows(parts, settings),
      parts,
      target,
      settings,
    );
  }
  if (!options.batch) checkIterable(records);
  const batches = (options.batch ? records : [records]) as Source<Iterable<unknown>>;
  return await run(batches, valueRows(parts, settings), parts, target, settings);
}

/**
 * Exports the records of JSON text: an array, NDJSON, or what `select` names. No record is built as
 * a JavaScript value, so numbers keep their digits.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { exportJson } from "@rowstream/core/export";
 *
 * const json = new Response('{"id":1}\n{"id":2}\n').body!;
 * const result = await exportJson(json, new WritableStream(), { name: "orders" });
 * assert.deepEqual(result.files, [{ name: "orders-001.csv", rows: 2 }]);
 * ```
 */
export async function exportJson(
  json: Source<Chunk> | Chunk,
  destination: Destination | WritableStream<Uint8Array>,
  options: ExportJsonOptions = {},
): Promise<ExportResult> {
  const target = toDestination(destination);
  const isWhole = typeof json === "string" || isBytes(json);
  const settings = resolveExport(options, EXPORT_JSON, target.key, isWhole ? IN_MEMORY : undefined);
  return await exportSurveyed(isWhole ? [json] : json, target, settings);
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
