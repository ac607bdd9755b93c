import { isBytes, typeName } from "../text/builtins.ts";
import { valueTexts } from "../streams/record_texts.ts";
import { checkIterable } from "../streams/record_sources.ts";
import { gatheredRows, jsonRows, valueRows } from "../streams/rows.ts";
import { type OptionsFor, untyped } from "../options/record_types.ts";
import { IN_MEMORY } from "../options/resolve.ts";
import type { Sightings } from "../shape/flatten/survey.ts";
import type { Chunk, TextInput } from "../text/decoder.ts";
import { ArchiveWriter } from "./archive_writer.ts";
import { BlockStore } from "./block_store.ts";
import { type Destination, toDestination, type Upload } from "./destination.ts";
import { FORMATS } from "./formats.ts";
import type { NodeWritable } from "./node_writable.ts";
import type { ExportJsonOptions, ExportRecordsOptions, ExportResult } from "./options.ts";
import { bytesOf, driveOver, spooledInput } from "./input.ts";
import { asNdjson, openJson } from "./json_input.ts";
import { isLinked, LinkedTables } from "./linked_tables.ts";
import { nextTurn, untilAborted } from "./waiting.ts";
import { EXPORT_JSON, EXPORT_RECORDS, type ExportSettings, resolveExport } from "./settings.ts";
import { isAsync, type OpenSource, openSource, type Source } from "./source.ts";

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
  const settings = resolveExport<ExportRecordsOptions>(
    untyped(options),
    EXPORT_RECORDS,
    target.key,
    lookahead,
  );
  const { batch } = settings.options;
  const isSingly = isAsync(records) && !batch;
  if (!isSingly && !batch) checkIterable(records);
  const items = openSource<unknown>(
    isSingly || batch ? records : [records],
    settings.options.signal,
  );
  if (isLinked(settings.options)) {
    const { transforms, extendedJson, ...shaping } = settings.options;
    const texts = valueTexts({
      ...settings,
      options: { transforms, extendedJson, limit: shaping.limit },
    });
    const core = {
      ...texts,
      write: (item: unknown) => texts.write(isSingly ? [item] : item as unknown[]),
    };
    const options = { ...shaping, input: "ndjson" } as const;
    return await exportLinked(asNdjson(driveOver(items, core)), items, target, {
      ...settings,
      options,
    });
  }
  const rows = isSingly ? gatheredRows : valueRows as typeof gatheredRows;
  return await run(
    items,
    (writer) => writer.write(driveOver(items, rows(writer.open(), settings))),
    target,
    settings,
  );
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
  const items = openSource(json, settings.options.signal);
  if (isLinked(settings.options)) return exportLinked(bytesOf(items), items, destination, settings);
  const write = (writer: ArchiveWriter) =>
    writer.write(driveOver(items, jsonRows(writer.open(), settings, sightings)));
  return run(items, write, destination, settings);
}

function exportLinked(
  json: AsyncIterable<Uint8Array>,
  source: OpenSource<unknown>,
  destination: Destination,
  settings: ExportSettings<ExportJsonOptions>,
): Promise<ExportResult> {
  const { format, name, options, warnings } = settings;
  async function* write(writer: ArchiveWriter, store: BlockStore): AsyncGenerator<Uint8Array> {
    const tables = await LinkedTables.survey([
      await openJson(spooledInput(json, store), settings, false),
    ], name);
    const otherFiles = (files: string[][]) =>
      format === "zip" ? tables.otherFiles(files, options) : {};
    yield* writer.write(tables.read((name) => writer.open(name), warnings), otherFiles);
  }
  return run(source, write, destination, settings);
}

async function run(
  source: OpenSource<unknown>,
  write: (writer: ArchiveWriter, store: BlockStore) => AsyncIterable<Uint8Array>,
  destination: Destination,
  settings: ExportSettings,
): Promise<ExportResult> {
  const { format, options, limits, warnings } = settings;
  const { signal, onProgress, onComplete } = options;
  const store = new BlockStore(limits.spoolSize, options);
  const writer = new ArchiveWriter(settings, store);
  const { archive } = writer;
  let upload: Upload | undefined;

  async function send(output: AsyncIterable<Uint8Array>): Promise<void> {
    let sent = 0;
    for await (const bytes of output) {
      signal?.throwIfAborted();
      await upload!.write(bytes);
      if ((sent += bytes.length) < archive.bytes) continue;
      onProgress?.({ rows: writer.rows, bytes: sent });
      await nextTurn();
    }
  }

  let result: ExportResult;
  try {
    signal?.throwIfAborted();
    const output = write(writer, store);
    upload = await destination.open(FORMATS[format].contentType);
    await untilAborted(send(output), signal);
    const { rows } = writer;
    if (rows === 0) warnings.send("no-match", "The export has no rows");
    const link = await upload.close(signal);
    result = { format, rows, bytes: archive.bytes, files: archive.files, ...link };
  } catch (error) {
    source.cancel(error);
    await upload?.abort(error).catch((cause) => {
      warnings.send("skipped", `What was written could not be removed. ${cause?.message ?? cause}`);
    });
    throw error;
  } finally {
    await store.discard();
  }
  await onComplete?.(result);
  return result;
}
