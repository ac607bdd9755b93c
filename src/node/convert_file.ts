import { basename } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { convert } from "../convert/convert.ts";
import type { ConvertOptions } from "../convert/options.ts";
import type { ConvertSource } from "../convert/source.ts";
import { openSource } from "../export/source.ts";
import { diskSpill } from "./disk_spill.ts";
import { fileDestination } from "./file_destination.ts";
import { fileSource } from "./file_source.ts";
import { isPath } from "./paths.ts";

const GZIP = /\.gz$/i;

/**
 * Runs `convert`, and saves the result in the format of the output's name. The output is replaced in
 * one step, so it may be the input too.
 *
 * @param input A path or a `file:` URL, a list of those, or any other source of `convert`, such as
 * records or an upload. A string is always a path here.
 * @param output The path to write. It ends in `.csv`, `.tsv`, `.json`, `.ndjson`, `.xlsx` or `.zip`,
 * unless `to` is given. With `.gz` after that, it is compressed.
 * @param options Those of `convert`.
 * @returns A promise that resolves once the file is in place.
 * @throws {RowstreamError} For a bad option or input, or a file that cannot be read or written. The
 * output is then as it was.
 *
 * @example
 * ```ts
 * import { readFileSync } from "node:fs";
 * import { convertFile } from "@rowstream/core/node";
 *
 * await convertFile([{ id: 1, geo: { x: 5 } }], "places.json");
 * await convertFile("places.json", "places.csv");
 * readFileSync("places.csv", "utf8"); // => "id,geo.x\n1,5\n"
 * ```
 */
export async function convertFile(
  input: URL | ConvertSource,
  output: string | URL,
  options: ConvertOptions = {},
): Promise<void> {
  const file = fileDestination(output);
  const paths: unknown[] = Array.isArray(input) ? input : [input];
  const source = paths.length > 0 && paths.every(isPath)
    ? paths.map((it) => fileSource(it))
    : input;
  const { body } = await convert(source as ConvertSource, {
    ...options,
    filename: options.filename ?? (basename(file.path).replace(GZIP, "") || undefined),
    spill: options.spill ?? diskSpill(),
  });
  const chunks = openSource(body!);
  try {
    await (GZIP.test(file.path) ? pipeline(chunks, createGzip(), file) : pipeline(chunks, file));
  } catch (error) {
    chunks.cancel(error);
    throw error;
  }
}
