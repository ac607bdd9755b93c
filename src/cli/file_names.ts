/** What the name of a file says of its format. */
import type { OutputFormatName } from "../convert/options.ts";

const WRITTEN = new Map<string, OutputFormatName>([
  ["csv", "csv"],
  ["tsv", "tsv"],
  ["tab", "tsv"],
  ["json", "json"],
  ["ndjson", "ndjson"],
  ["jsonl", "ndjson"],
  ["xlsx", "xlsx"],
  ["zip", "zip"],
]);

/** Formats that people may ask for, and that nothing here writes. */
export const UNWRITTEN: readonly string[] = "xls xlsm xlsb ods parquet sqlite pdf".split(" ");

/** The names of the files that are taken from a folder. */
export const DATA_FILE = /\.(csv|tsv|tab|json|jsonl|ndjson|geojson|xlsx|xlsm)(\.gz)?$/i;

/** In lower case, and without a last `.gz`: `tsv` for `a.TSV.gz`. */
export function extensionOf(path = ""): string | undefined {
  return /[^/\\]\.(\w+)$/.exec(path.replace(/\.gz$/i, ""))?.[1].toLowerCase();
}

/** The format that can be written under this name, if its extension stands for one. */
export function formatOf(path: string | undefined): OutputFormatName | undefined {
  return WRITTEN.get(extensionOf(path) ?? "");
}

export function isArchive(format: OutputFormatName | undefined): format is "xlsx" | "zip" {
  return format === "xlsx" || format === "zip";
}
