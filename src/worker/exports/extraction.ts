/**
 * What comes before the phases. Segments can be cut only from UTF-8 that has its records at the top.
 * From any other input, one step first copies the records to NDJSON, which the phases then read.
 */
import { driveOver } from "../../export/input.ts";
import { asNdjson } from "../../export/json_input.ts";
import type { ExportJsonOptions } from "../../export/options.ts";
import { guess, profilerFor } from "../../inspect/guess.ts";
import { recordTexts } from "../../streams/record_texts.ts";
import { encode } from "../../text/bytes.ts";
import type { Job } from "./job.ts";
import { Fault, NoteLog, type Notes } from "./notes.ts";
import { FROM_THE_START, jobSettings } from "./parameters.ts";
import { readInput } from "./segments.ts";
import type { JobStore } from "./store.ts";

/** One step has 300 s of CPU for this. It is also the largest body that Cloudflare lets through. */
const MAX_EXTRACTED = 5e9;
/** These apply to each record by itself, so they are left to the segments. */
const LEFT_TO_SEGMENTS: ExportJsonOptions = {
  exclude: undefined,
  extendedJson: undefined,
  typedJson: undefined,
  parseJson: undefined,
  pairs: undefined,
};

/** What a step has learnt of a job. */
export interface Findings extends Notes {
  readonly changes: Partial<Job>;
}

/** Makes the guesses of `auto`, and says whether the records have to be extracted. */
export async function findRecords(
  { bucket }: JobStore,
  job: Job,
): Promise<Findings & { needsExtraction: boolean }> {
  const log = new NoteLog();
  const plan = jobSettings(job, { onWarning: log.add });
  const { auto, table, encoding = "utf-8" } = plan.options;
  const isTooLarge = job.input.size > MAX_EXTRACTED;
  let settled: ExportJsonOptions = {};
  let isPlain = new TextDecoder(encoding).encoding === "utf-8";
  if (auto || table !== undefined) {
    const profiler = profilerFor(plan, isTooLarge ? job.segmentSize : Infinity);
    for await (const chunk of readInput(bucket, job, 0)) {
      profiler.write(chunk);
      if (profiler.isDone) break;
    }
    settled = { ...guess(profiler, plan).guesses, auto: false };
    isPlain &&= profiler.encoding === "utf-8" && !profiler.isLenient;
  } else {
    // UTF-16 starts with a BOM, or has zeros in its ASCII.
    for await (const start of readInput(bucket, job, 0, 4)) {
      isPlain &&= start.every((byte) => byte !== 0 && byte < 0xfe);
    }
  }
  const options = { ...plan.options, ...settled };
  const needsExtraction = !isPlain || FROM_THE_START.some((name) => options[name]);
  if (needsExtraction && isTooLarge) throw tooLarge();
  if (needsExtraction && settled.auto === false) settled.lenient = options.lenient ?? true;
  return { changes: { settled }, needsExtraction, ...log.notes };
}

/** Copies the records, with their context, to an object of the job's own. */
export async function extractRecords(store: JobStore, job: Job): Promise<Findings> {
  const log = new NoteLog();
  const plan = jobSettings(job, { ...LEFT_TO_SEGMENTS, onWarning: log.add });
  const key = store.work("records");
  let isEmpty = true;
  await store.upload(key, "application/x-ndjson", async (upload) => {
    const records = driveOver(readInput(store.bucket, job, 0), recordTexts(plan));
    for await (const chunk of asNdjson(records)) {
      isEmpty &&= chunk.length === 0;
      await upload.write(chunk);
    }
    if (isEmpty) await upload.write(encode("[]"));
  });
  const { size, etag } = (await store.bucket.head(key))!;
  const changes = { input: { key, size, etag, holds: isEmpty ? "json" : "ndjson" } } as const;
  return { changes, ...log.notes };
}

function tooLarge(): Fault {
  const detail = `An input of more than ${MAX_EXTRACTED} bytes has to be NDJSON or an array of ` +
    "records, in UTF-8. Split it, or convert it with the rowstream command";
  return new Fault({ code: "limit", detail });
}
