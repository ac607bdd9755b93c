import { sniffCsv } from "../../../streams/csv_sniff.ts";
import { SNIFF_CSV } from "../../../options/schemas.ts";
import type { CsvDialectOptions } from "../../../csv/read/options.ts";
import { RowstreamError, show } from "../../../text/error.ts";
import { chunksOf, type Source } from "./source.ts";

const NAMES = new Map([[",", "comma"], [";", "semicolon"], ["\t", "tab"], ["|", "pipe"]]);

/** The delimiter of a CSV input, and whatever else sets it apart from RFC 4180. */
export async function describeDialect(
  source: Source,
  options: CsvDialectOptions,
): Promise<string[]> {
  const { value: head = "" } = await chunksOf(source).next();
  const given = Object.entries(options).filter(([name]) => name in SNIFF_CSV);
  try {
    const { delimiter, quote, escape, trim, skipLines } = sniffCsv(head, Object.fromEntries(given));
    return [
      `${NAMES.get(delimiter) ?? show(delimiter)}-separated`,
      quote !== '"' && (quote === "" ? "no quotes" : `quoted with ${quote}`),
      escape !== undefined && `escaped with ${escape}`,
      trim && "padded",
      skipLines > 0 && `starts at line ${skipLines + 1}`,
    ].filter((fact) => fact !== false);
  } catch (error) {
    // The conversion meets the same fault, and reports it.
    if (error instanceof RowstreamError) return [];
    throw error;
  }
}
