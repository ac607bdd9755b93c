import type { CsvDialect } from "../csv/dialect.ts";
import type { CsvDialectOptions } from "../csv/read/options.ts";
import { CsvReader } from "../csv/read/reader.ts";
import type { Chunk } from "../text/decoder.ts";
import { SNIFF_CSV } from "../options/schemas.ts";
import { resolveOptions } from "../options/resolve.ts";
import type { WholeText } from "./types.ts";

/**
 * Finds the dialect of CSV text, as the readers do from the first 1 MiB.
 *
 * @param input The text, as a string or as bytes. The start of a file is enough.
 * @param options What is known already.
 * @returns The dialect, as options that any CSV reader takes.
 * @throws {RowstreamError} For a bad option, or input that is not CSV text.
 *
 * @example
 * ```ts
 * import { sniffCsv } from "@rowstream/core";
 *
 * const dialect = sniffCsv("width;height\n1,5;2,25\n");
 * dialect.delimiter; // => ";"
 * ```
 */
export function sniffCsv(input: WholeText, options: CsvDialectOptions = {}): CsvDialect {
  const { options: given, lookahead, limits, warnings } = resolveOptions(
    options as object,
    SNIFF_CSV,
  );
  const reader = new CsvReader({ ...given, badRows: "skip" }, lookahead, limits, warnings);
  if (reader.write(input as Chunk).next().done) {
    // The input may be the start of a file, and end inside a character.
    reader.truncate().next();
  }
  const { delimiter, quote, escape, trimStart: trim, skipLines } = reader.layout!.dialect;
  return { delimiter, quote, escape, trim, skipLines };
}
