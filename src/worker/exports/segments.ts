/** Divides the input into segments, each of which is JSON text by itself. */
import { openSource } from "../../export/source.ts";
import { CLOSE_BRACKET, concat, decode, LF, OPEN_BRACKET } from "../../text/bytes.ts";
import { MIB } from "../options.ts";
import type { Bucket } from "./bindings.ts";
import { type Cut, Cutter } from "../../export/cutter.ts";
import type { Job } from "./job.ts";
import { Fault } from "./notes.ts";
import { jobSettings } from "./parameters.ts";

/** Where the segments start, or null for NDJSON, whose segments find their own ends. */
export type Division = readonly Cut[] | null;

export const START: Cut = { offset: 0, isComma: false };
const CUTS_PER_STEP = 8;
const SAMPLE_SIZE = MIB;
const OPENS_A_DOCUMENT = /^(?:\[|\{\s*$)/;

/** The bytes of the input from `start` up to `end`. It fails if the object was replaced. */
export async function* readInput(
  bucket: Bucket,
  { input: { key, etag, size } }: Job,
  start: number,
  end = size,
): AsyncGenerator<Uint8Array> {
  const length = Math.min(end, size) - start;
  if (length <= 0) return;
  const range = { offset: start, length };
  const object = await bucket.get(key, { range, onlyIf: { etagMatches: etag } });
  if (!object?.body) {
    const detail = "The input was changed or removed during the job";
    throw new Fault({ code: "conflict", detail });
  }
  const body = openSource(object.body);
  try {
    yield* body;
  } finally {
    body.cancel(undefined);
  }
}

/** Whether the input has a record on each line. Saying no is never wrong, only slower. */
export async function isNdjson(bucket: Bucket, job: Job): Promise<boolean> {
  const { input, badRows } = jobSettings(job).options;
  if (job.input.holds) return job.input.holds === "ndjson";
  if (input !== undefined && input !== "auto") return input === "ndjson";
  let sample: Uint8Array = new Uint8Array(0);
  for await (const chunk of readInput(bucket, job, 0, SAMPLE_SIZE)) {
    sample = concat(sample, chunk);
    if (chunk.includes(LF) && sample.length > chunk.length) break;
  }
  const [line] = decode(sample).trimStart().split("\n", 1);
  if (OPENS_A_DOCUMENT.test(line)) return false;
  try {
    JSON.parse(line);
    return true;
  } catch {
    return badRows === "skip";
  }
}

/** The next few cuts after `from`, and none once the rest is one segment. */
export async function findCuts(bucket: Bucket, job: Job, from: Cut): Promise<Cut[]> {
  const { options, limits } = jobSettings(job);
  const cutter = new Cutter(from, job.segmentSize, options.input === "json");
  for await (const chunk of readInput(bucket, job, from.offset)) {
    cutter.write(chunk);
    // With no cut for longer than a record may be, the scanner has a fault to report there.
    const isLost = cutter.offset > cutter.wanted + 2 * limits.recordSize;
    if (cutter.cuts.length >= CUTS_PER_STEP || isLost) break;
  }
  return cutter.cuts;
}

export function countSegments({ input, segmentSize }: Job, division: Division): number {
  return division?.length ?? Math.max(Math.ceil(input.size / segmentSize), 1);
}

export interface Segment {
  /** Its bytes. A comma at their start is turned into `[`, so every position stays true. */
  readonly chunks: AsyncIterable<Uint8Array>;
  /** What has to follow them to close the array. */
  readonly closer: Uint8Array;
}

export function openSegment(bucket: Bucket, job: Job, division: Division, index: number): Segment {
  if (division === null) return { chunks: readLines(bucket, job, index), closer: Uint8Array.of() };
  const [from, to] = division.slice(index, index + 2) as [Cut, Cut?];
  async function* chunks(): AsyncGenerator<Uint8Array> {
    if (from.isComma) yield Uint8Array.of(OPEN_BRACKET);
    yield* readInput(bucket, job, from.offset + Number(from.isComma), to?.offset);
  }
  return { chunks: chunks(), closer: to?.isComma ? Uint8Array.of(CLOSE_BRACKET) : Uint8Array.of() };
}

/** The lines that start in a byte range: those that follow a line break one byte further back. */
async function* readLines(bucket: Bucket, job: Job, index: number): AsyncGenerator<Uint8Array> {
  const lastBreak = (index + 1) * job.segmentSize - 1;
  let offset = Math.max(index * job.segmentSize - 1, 0);
  let hasStarted = index === 0;
  for await (const chunk of readInput(bucket, job, offset)) {
    const start: number = hasStarted ? 0 : chunk.indexOf(LF) + 1;
    const end = chunk.indexOf(LF, Math.max(lastBreak - offset, 0)) + 1;
    hasStarted ||= start > 0;
    if (hasStarted) yield chunk.subarray(start, end || chunk.length);
    offset += chunk.length;
    if (end > 0 || (!hasStarted && offset > lastBreak)) return;
  }
}
