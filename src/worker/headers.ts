/** The headers of a conversion's response. Users' text goes into them only as escaped ASCII. */
import { attachment } from "../export/attachment.ts";
import { WarningDigest } from "../text/warning_digest.ts";
import type { Warning } from "../text/warnings.ts";
import type { Wording } from "./problem.ts";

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

/** Proxies commonly allow 4 KiB for all the headers. This much is for warnings and the file name. */
const TEXT_SIZE = 3000;

/** Gathers the warnings of one conversion. It merges those that repeat, and counts all. */
export class WarningLog {
  #count = 0;
  readonly #digest = new WarningDigest();

  readonly add = (warning: Warning): void => {
    this.#count++;
    this.#digest.add(warning);
  };

  /** The headers, with as many warnings as fit in `room` bytes. The first of each kind has precedence. */
  headers(wording: Wording, room: number): Record<string, string> {
    if (this.#count === 0) return {};
    const entries = this.#digest.entries();
    const firsts = entries.filter((entry) => entry === entries.find((e) => e.code === entry.code));
    const kept = new Map<Warning, string>();
    let size = 0;
    for (const entry of new Set([...firsts, ...entries])) {
      const { code, line, column, record, count } = entry;
      const json = JSON.stringify({ code, message: wording(entry), line, column, record, count })
        .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
      if (size + json.length >= room) continue;
      kept.set(entry, json);
      size += json.length + 1;
    }
    const inOrder = entries.flatMap((entry) => kept.get(entry) ?? []);
    return { [WARNINGS]: `[${inOrder.join(",")}]`, [WARNING_COUNT]: String(this.#count) };
  }
}

export function responseHeaders(
  contentType: string,
  filename: string | undefined,
  warnings: WarningLog,
  wording: Wording,
): Headers {
  const disposition = filename ? attachment(filename) : "";
  return new Headers({
    "Content-Type": contentType,
    "X-Content-Type-Options": "nosniff",
    ...disposition && { "Content-Disposition": disposition },
    ...warnings.headers(wording, TEXT_SIZE - disposition.length),
  });
}
