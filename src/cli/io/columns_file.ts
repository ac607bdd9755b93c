import { readFileSync } from "node:fs";
import { optionsFromText } from "../../options/from_text.ts";
import { parseJson } from "../../json/values/parse.ts";
import { Decoder } from "../../text/decoder.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Schema } from "../../text/option_check.ts";
import { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { attempt } from "../../node/file_error.ts";
import { printWarning, usageError } from "../messages.ts";

const STARTS_AS_JSON = /^\s*(?:\{|\[\s*(?:[[{\]]|"(?:[^"\\]|\\.)*"\s*(?:,|\]\s*$|$)))/;

/** The `columns` option from a file: as a JSON array, or as `--columns` takes it on each line. */
export function readColumns(path: string, schema: Schema): unknown[] {
  const bytes = attempt(`read ${path}`, () => readFileSync(path));
  let columns;
  try {
    const text = decodeAll(bytes);
    const lines = text.split(/[\r\n]+/).map((line) => line.trim()).filter(Boolean);
    columns = STARTS_AS_JSON.test(text)
      ? parseJson(text)
      : optionsFromText(schema, lines.map((line) => ["columns", line]), true).columns;
  } catch (error) {
    throw error instanceof RowstreamError ? usageError(`In ${path}: ${error.message}`) : error;
  }
  if (Array.isArray(columns) && columns.length > 0) return columns;
  throw usageError(`${path} lists no columns. Write one on each line, or a JSON array of them`);
}

/** Editors on Windows save lists in UTF-16 or Windows-1252, just as they save data. */
function decodeAll(bytes: Uint8Array): string {
  const window = new InputWindow();
  const decoder = new Decoder(window, undefined, new Warnings(printWarning), () => ({}));
  for (const steps of [decoder.write(bytes), decoder.end()]) Array.from(steps);
  return window.text(0, window.length);
}
