/** The first phase: which keys each segment has, and how many lines, records and rows. */
import { jsonRows } from "../../streams/rows.ts";
import { JsonSurvey } from "../../streams/json_survey.ts";
import type { ExportJsonOptions } from "../../export/options.ts";
import type { Sightings } from "../../shape/flatten/survey.ts";
import { isContinuation, LF, startsWith } from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import { pastLimit } from "../../text/limits.ts";
import type { Job } from "./job.ts";
import { Fault, joinSpans, NO_SPAN, relocate, type Span } from "./notes.ts";
import { type JobSettings, jobSettings, recordSettings } from "./parameters.ts";
import { planKey, resultsOf, type Task } from "./phase.ts";
import { type Division, openSegment } from "./segments.ts";
import type { JobStore } from "./store.ts";

export interface ColumnsPlan {
  readonly division: Division;
}

export interface PartsPlan extends ColumnsPlan {
  readonly sightings: Sightings;
  /** What lies before each segment, and last, the whole input. */
  readonly before: readonly Span[];
}

interface Surveyed {
  readonly sightings: Sightings;
  readonly span: Span;
}

/** The plan of the archive has the header once for each file, and has to fit into memory. */
const MAX_FILES = 10_000;
/** A column can be sighted with each kind of value, and so can each object above it. */
const SIGHTINGS_PER_COLUMN = 16;
const BOM = Uint8Array.of(0xef, 0xbb, 0xbf);

/** A segment cannot tell from its own first line whether the input is NDJSON. The job has. */
export function segmentSettings(
  job: Job,
  division: Division,
  changes: ExportJsonOptions,
): JobSettings {
  const { holds } = job.input;
  if (holds) {
    return recordSettings(job, { input: holds, badRows: "error", auto: false, ...changes });
  }
  const skips = division === null && jobSettings(job).options.badRows === "skip";
  return recordSettings(job, {
    ...skips ? { input: "ndjson" } : { badRows: "error" },
    ...changes,
  });
}

export const surveySegment: Task<ColumnsPlan> = async ({ bucket }, job, { division }, index) => {
  // Whether a row is empty depends on the columns, so those count too, and parts may be shorter.
  const settings = segmentSettings(job, division, { lateColumns: "ignore", emptyRecords: "keep" });
  const span = { ...NO_SPAN };
  const survey = new JsonSurvey(settings);
  const row = ({ record }: { record: number }) => {
    span.rows++;
    span.records = record;
  };
  const counter = jsonRows({ isFull: false, start() {}, row }, settings, []);
  const scan = (chunk: Uint8Array) => {
    Array.from(counter.write(chunk));
    survey.write(chunk);
  };
  const { chunks, closer } = openSegment(bucket, job, division, index);
  for await (const chunk of chunks) {
    scan(chunk);
    measure(chunk, span, index === 0 && span.bytes === 0);
  }
  scan(closer);
  Array.from(counter.end());
  return { sightings: survey.end(), span } satisfies Surveyed;
};

function measure(
  chunk: Uint8Array,
  span: { -readonly [Key in keyof Span]: number },
  isFirst: boolean,
): void {
  let start = isFirst && startsWith(chunk, 0, BOM) ? BOM.length : 0;
  for (let at; (at = chunk.indexOf(LF, start)) >= 0; start = at + 1) {
    span.lineBreaks++;
    span.characters = 0;
  }
  for (let at = start; at < chunk.length; at++) if (!isContinuation(chunk[at])) span.characters++;
  span.bytes += chunk.length;
}

/** Joins the surveys in order, which keeps the columns in the order of first sight. */
export async function planParts(store: JobStore, job: Job, total: number): Promise<void> {
  const { rowsPerFile, limits } = jobSettings(job);
  const sightings = new Map<string, Sightings[number]>();
  const before = [NO_SPAN];
  let all = NO_SPAN;
  for await (const result of resultsOf<Surveyed>(store, "columns", total)) {
    if ("fault" in result) throw new Fault(relocate(result.fault, all, job));
    for (const sighting of result.sightings) sightings.set(JSON.stringify(sighting), sighting);
    if (sightings.size > SIGHTINGS_PER_COLUMN * limits.columns) {
      throw pastLimit("columns", limits.columns);
    }
    before.push(all = joinSpans(all, result.span));
  }
  if (all.rows / rowsPerFile > MAX_FILES) {
    const found = `${all.rows} rows make more than the ${MAX_FILES} files that a job writes`;
    throw new RowstreamError("limit", found, {}, (option) => `Raise ${option("rowsPerFile")}`);
  }
  const { division } = await store.read<ColumnsPlan>(planKey(store, "columns"));
  const plan: PartsPlan = { division, sightings: [...sightings.values()], before };
  await store.write(planKey(store, "parts"), plan);
}
