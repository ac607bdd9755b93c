/** Says what is wrong with an input as a whole: it has another format, or not one readable row. */
import { JsonReader } from "../json/scan/reader.ts";
import { Shape, SKIPPED } from "../json/scan/shape.ts";
import type { JsonInputOptions } from "../json/scan/reader.ts";
import type { RowSink } from "../rows/sink.ts";
import { decode } from "../text/bytes.ts";
import { RowstreamError, wordingOf } from "../text/error.ts";
import { type Limits, withDefaultLimits } from "../text/limits.ts";
import { type Warning, Warnings } from "../text/warnings.ts";
import type { Input } from "./io/input.ts";
import { asWord, count } from "./messages.ts";

const JSON_FAULTS = ["invalid-json", "invalid-encoding", "truncated"];
const DELIMITERS = [["\t", "TSV"], [",", "CSV"], [";", "CSV"], ["|", "CSV"]];
const OPENS_JSON = /^[\s\ufeff\p{Cc}]*(?:[{[\]}]|"(?:[^"\\]|\\.)*"\s*:)/u;

/**
 * Does the work of a command that reads only JSON. If that fails because the input is a table, the
 * error says so, and gives the command that converts it into `out`.
 */
export async function readingJson<T>(
  input: Input,
  options: JsonInputOptions & { limits?: Limits },
  out: string | undefined,
  work: () => Promise<T>,
): Promise<T> {
  try {
    if (options.badRows === "skip") await requireJson(input, options);
    return await work();
  } catch (error) {
    const isUnread = error instanceof RowstreamError && JSON_FAULTS.includes(error.code);
    const format = isUnread && input.head && tableFormatOf(input.head);
    if (!format) throw error;
    const words = [input.path, ...out === undefined ? [] : ["-o", out]].map(asWord).join(" ");
    const advice = () => `Convert it with: rowstream convert ${words}`;
    throw new RowstreamError("invalid-json", `Input is ${format}, not JSON`, {}, advice);
  }
}

/** A table has one delimiter in most of its lines, and few that start as JSON does. */
function tableFormatOf(head: Uint8Array): string | undefined {
  const text = decode(head).replaceAll("\0", "");
  if (text.startsWith("PK\x03\x04")) return "a workbook or a ZIP archive";
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim());
  const share = (test: (line: string) => boolean) => lines.filter(test).length / lines.length;
  if (lines.length < 2 || OPENS_JSON.test(lines[0]) || /[{[]\s*(?:["{[]|$)/.test(lines[0])) return;
  if (share((line) => OPENS_JSON.test(line)) > 0.1) return;
  return DELIMITERS.find(([mark]) => share((line) => line.includes(mark)) > 0.6)?.[1];
}

function requireJson(input: Input, options: JsonInputOptions & { limits?: Limits }): Promise<void> {
  return requireRow("invalid-json", async (sink, warnings) => {
    const root = new Shape(0, false);
    const skipped = { member: () => SKIPPED, element: () => SKIPPED };
    const containers = root.asArray = root.asObject = new Shape(0, false, skipped);
    const reader = new JsonReader(root, options, withDefaultLimits(options.limits), warnings);
    const hasValue = (tapes: Iterable<unknown>) =>
      Array.from(tapes) && containers.opened + reader.scanner.documents > 0;
    for await (const chunk of input.chunks({ again: true })) {
      if (hasValue(reader.write(chunk))) return sink.found();
    }
    if (hasValue(reader.end())) sink.found();
  });
}

/** A sink that is full once it has had a row. */
export interface Probe extends RowSink {
  found(): void;
}

/**
 * Fails if skipping bad rows would leave none. `read` goes on only until the probe is full, so this
 * takes no time on a sound file, and a hopeless one fails before any output or warning.
 */
export async function requireRow(
  code: "invalid-json" | "invalid-csv",
  read: (probe: Probe, warnings: Warnings) => Promise<void>,
): Promise<void> {
  const found = () => void (probe.isFull = true);
  const probe = { isFull: false as boolean, start() {}, row: found, found };
  let first: Warning | undefined;
  let bad = 0;
  await read(
    probe,
    new Warnings((warning) => {
      if (warning.code === "bad-row" && bad++ === 0) first = warning;
    }),
  );
  if (probe.isFull || !first) return;
  const { found: fault, at } = wordingOf(first);
  const all = `No row could be read: ${count(bad, "bad row")} and no good one`;
  throw new RowstreamError(code, `${all}. The first: ${fault}`, at);
}
