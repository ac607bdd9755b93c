/** The headers of a conversion's response. Users' text goes into them only as escaped ASCII. */
import { attachment } from "../export/attachment.ts";
import { respell } from "../text/error.ts";
import type { Warning } from "../text/warnings.ts";
import type { Parameters } from "./parameters.ts";

export const WARNINGS = "Rowstream-Warnings";
export const WARNING_COUNT = "Rowstream-Warning-Count";
export const STREAMED = "Rowstream-Streamed";
export const EXPOSED_HEADERS = [
  WARNINGS,
  WARNING_COUNT,
  STREAMED,
  "Content-Disposition",
  "Retry-After",
];

export const MEDIA_TYPES = {
  csv: "text/csv",
  array: "application/json",
  ndjson: "application/x-ndjson",
};

/** Proxies commonly allow 4 KiB for all the headers of a response. */
const WARNINGS_SIZE = 3000;

/** Gathers the warnings of one conversion for its headers. It counts all, and keeps what fits. */
export class WarningLog {
  count = 0;
  readonly kept: string[] = [];
  readonly #spelling: Parameters["spelling"];
  readonly #codes = new Set<string>();
  #size = 0;

  constructor({ spelling }: Parameters) {
    this.#spelling = spelling;
  }

  readonly add = (warning: Warning): void => {
    const { code, line, column, record } = warning;
    this.count++;
    // A flood of one kind leaves room for the first of each other kind.
    const room = this.#codes.has(code) ? WARNINGS_SIZE / 2 : WARNINGS_SIZE;
    if (this.#size >= room) return;
    const message = respell(warning, this.#spelling);
    const json = JSON.stringify({ code, message, line, column, record })
      .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
    if (this.#size + json.length >= WARNINGS_SIZE) return;
    this.#codes.add(code);
    this.kept.push(json);
    this.#size += json.length + 1;
  };
}

export function responseHeaders(parameters: Parameters, warnings: WarningLog): Headers {
  const headers = new Headers({
    "Content-Type": `${mediaTypeOf(parameters)}; charset=utf-8`,
    "X-Content-Type-Options": "nosniff",
  });
  if (parameters.filename) headers.set("Content-Disposition", attachment(parameters.filename));
  if (warnings.count > 0) {
    headers.set(WARNINGS, `[${warnings.kept.join(",")}]`);
    headers.set(WARNING_COUNT, String(warnings.count));
  }
  return headers;
}

function mediaTypeOf({ operation, options: { output, indent } }: Parameters): string {
  if (operation === "json2csv") return MEDIA_TYPES.csv;
  const isLines = output === undefined ? operation === "query" && !indent : output === "ndjson";
  return isLines ? MEDIA_TYPES.ndjson : MEDIA_TYPES.array;
}
