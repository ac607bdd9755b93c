import type { CsvDialect } from "../csv/dialect.ts";
import type { CsvDialectOptions } from "../csv/read/options.ts";
import { CsvReader } from "../csv/read/reader.ts";
import type { Chunk } from "../text/decoder.ts";
import { SNIFF_CSV } from "../options/schemas.ts";
import { resolveOptions } from "../options/resolve.ts";

/**
 * The dialect of CSV text, as the readers detect it from the first 1 MiB. The start of a file is
 * enough. What `options` give is taken as known.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { sniffCsv } from "@rowstream/core";
 *
 * const { delimiter, quote } = sniffCsv("width;height\n1,5;2,25\n");
 * assert.deepEqual([delimiter, quote], [";", '"']);
 * ```
 */
export function sniffCsv(input: Chunk, options: CsvDialectOptions = {}): CsvDialect {
  const { options: given, lookahead, limits, warnings } = resolveOptions(
    options as object,
    SNIFF_CSV,
  );
  const reader = new CsvReader({ ...given, badRows: "skip" }, lookahead, limits, warnings);
  if (reader.write(input).next().done) {
    // The input may be the start of a file, and end inside a character.
    reader.truncate().next();
  }
  const { delimiter, quote, escape, trimStart: trim, skipLines } = reader.dialect!;
  return { delimiter, quote, escape, trim, skipLines };
}
