import type { OutputFormatName } from "../options.ts";
import { xlsx, zip } from "./archive.ts";
import { csv, tsv } from "./csv.ts";
import { json, ndjson } from "./json.ts";
import type { OutputFormat } from "./output.ts";

export const OUTPUTS: Readonly<Record<OutputFormatName, OutputFormat>> = {
  csv,
  tsv,
  json,
  ndjson,
  xlsx,
  zip,
};

/** The format that the extension of a file's name stands for, if there is one. */
export function formatOfName(name: string): OutputFormatName | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "";
  const formats = Object.keys(OUTPUTS) as OutputFormatName[];
  return formats.find((format) => OUTPUTS[format].extensions.includes(extension));
}
