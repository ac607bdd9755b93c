/**
 * The third phase. The pieces are compressed and their checksums known, so the whole archive can be
 * laid out before a byte of it is read. R2 takes only parts of one size, so each task copies one
 * such stretch of that layout, whatever pieces and headers lie in it.
 */
import { decodeBase64, encodeBase64 } from "hono/utils/encode";
import { jsonRows } from "../../streams/rows.ts";
import { Archive, type Piece } from "../../export/archive.ts";
import { attachment } from "../../export/attachment.ts";
import { FORMATS } from "../../export/formats.ts";
import { MAX_PARTS, MIN_PART_SIZE } from "../../export/multipart.ts";
import { numbered } from "../../export/r2.ts";
import { partsOf } from "../../export/settings.ts";
import type { PartsPlan } from "./columns.ts";
import type { Job } from "./job.ts";
import { Fault, MAX_WARNINGS, type Note, type Notes, relocate } from "./notes.ts";
import { jobSettings, recordSettings } from "./parameters.ts";
import type { Converted } from "./parts.ts";
import { planKey, resultsOf, type Task } from "./phase.ts";
import type { JobStore, Outcome, Summary } from "./store.ts";

declare const FixedLengthStream: new (length: number) => TransformStream<Uint8Array, Uint8Array>;

/** Bytes of the archive that lie in the object of a segment. */
interface Stored {
  readonly segment: number;
  readonly offset: number;
  readonly length: number;
}

/** Those, or bytes of the container itself. */
type Extent = Stored | {
  readonly base64: string;
  readonly offset: number;
  readonly length: number;
};

export interface ArchivePlan {
  readonly extents: readonly Extent[];
  readonly partSize: number;
  readonly uploadId: string;
  readonly summary: Summary;
}

/**
 * Lays the archive out and opens its upload. Returns the number of its parts. `early` are the
 * warnings from before the phases.
 */
export async function planArchive(
  store: JobStore,
  job: Job,
  early: readonly Notes[],
): Promise<number> {
  const { sightings, before } = await store.read<PartsPlan>(planKey(store, "parts"));
  const settings = recordSettings(job, { input: "auto" });
  const { format, name } = settings;
  const parts = partsOf(settings);
  // A table without records still writes its header.
  Array.from(jsonRows(parts, settings, sightings).end());
  const archive = new Archive<Stored>(FORMATS[format], new Date(job.created));
  archive.startTable(parts.frame, (part) => FORMATS[format].numbered(name, part));

  const warnings = new Map<string, Note>();
  let warningCount = 0;
  function hear(notes: readonly Note[], count: number): void {
    warningCount += count;
    for (const warning of notes) {
      const subject = subjectOf(warning);
      if (warnings.has(subject)) warningCount--;
      else if (warnings.size < MAX_WARNINGS) warnings.set(subject, warning);
    }
  }
  for (const notes of early) hear(notes.warnings, notes.warningCount);
  let segment = 0;
  const piecesByPart: Piece<Stored>[][] = [];
  for await (const result of resultsOf<Converted>(store, "parts", before.length - 1)) {
    if ("fault" in result) throw new Fault(relocate(result.fault, before[segment], job));
    let offset = 0;
    for (const { data: { length }, ...piece } of result.pieces) {
      (piecesByPart[piece.part] ??= []).push({ ...piece, data: { segment, offset, length } });
      offset += length;
    }
    hear(result.warnings.map((note) => relocate(note, before[segment], job)), result.warningCount);
    segment++;
  }
  const cause = before.at(-1)!.records === 0 && [...warnings.values()].find(isCauseOfNoRows);
  if (cause) throw new Fault({ ...cause, detail: `No row could be read. ${cause.detail}` });
  piecesByPart.forEach((pieces) => archive.addPart(pieces));
  archive.end();

  const { files, bytes } = archive;
  const rows = files.reduce((sum, file) => sum + file.rows, 0);
  const plan: ArchivePlan = {
    extents: archive.take().map((data) =>
      data instanceof Uint8Array
        ? { base64: encodeBase64(data.slice().buffer), offset: 0, length: data.length }
        : data
    ),
    partSize: Math.max(MIN_PART_SIZE, 2 * job.segmentSize, Math.ceil(bytes / MAX_PARTS)),
    uploadId: await openUpload(store, job),
    summary: { format, rows, bytes, files, warnings: [...warnings.values()], warningCount },
  };
  await store.write(planKey(store, "archive"), plan);
  return Math.ceil(bytes / plan.partSize);
}

/** Whether a warning shows that the records were missed. An empty list is a sound input. */
function isCauseOfNoRows({ code, detail }: Note): boolean {
  return code === "bad-row" ||
    (code === "no-match" && /^(Input holds no JSON|Path ".*" matched nothing)/.test(detail));
}

/** Every segment warns anew of a column. Only bad rows are each a matter of their own. */
function subjectOf({ code, detail }: Note): string {
  if (code === "bad-row") return detail;
  const column = / in (column "(?:[^"\\]|\\.)*"|the header) /.exec(detail)?.[1];
  return code + (column ?? detail.replace(/ \((line|record) .*/, ""));
}

/** Opens the upload once. Its id lies where the sweep finds it. */
async function openUpload(store: JobStore, job: Job): Promise<string> {
  const known = await store.find<string>(store.work("upload"));
  if (known !== undefined) return known;
  const { format, name } = jobSettings(job);
  const { contentType, extension } = FORMATS[format];
  const key = store.kept("archive");
  const { uploadId } = await store.bucket.createMultipartUpload(key, {
    httpMetadata: { contentType, contentDisposition: attachment(name + extension) },
  });
  await store.write(store.work("upload"), uploadId).catch(async (error) => {
    await store.bucket.delete(store.work("upload"));
    await store.bucket.resumeMultipartUpload(key, uploadId).abort();
    throw error;
  });
  return uploadId;
}

export const copyPart: Task<ArchivePlan> = async (store, _job, plan, index) => {
  const start = index * plan.partSize;
  const end = Math.min(start + plan.partSize, plan.summary.bytes);
  const { readable, writable } = new FixedLengthStream(end - start);
  const upload = store.bucket.resumeMultipartUpload(store.kept("archive"), plan.uploadId);
  const [{ etag }] = await Promise.all([
    upload.uploadPart(index + 1, readable),
    ReadableStream.from(readExtents(store, clip(plan.extents, start, end))).pipeTo(writable),
  ]);
  return { etag };
};

/** What lies between two offsets of the archive. */
function clip(extents: readonly Extent[], start: number, end: number): Extent[] {
  let next = 0;
  return extents.flatMap((extent) => {
    const skipped = Math.max(start - next, 0);
    const length = Math.min(extent.length, end - next) - skipped;
    next += extent.length;
    return length > 0 ? [{ ...extent, offset: extent.offset + skipped, length }] : [];
  });
}

/** The extents of a segment follow each other in its object, so one request serves them all. */
async function* readExtents(store: JobStore, extents: Extent[]): AsyncGenerator<Uint8Array> {
  let open: { segment: number; reader: ReadableStreamDefaultReader<Uint8Array> } | undefined;
  let chunk: Uint8Array = new Uint8Array(0);
  try {
    for (const extent of extents) {
      const { offset, length } = extent;
      if ("base64" in extent) {
        yield decodeBase64(extent.base64).subarray(offset, offset + length);
        continue;
      }
      const key = store.work("data", extent.segment);
      if (open?.segment !== extent.segment) {
        await open?.reader.cancel();
        const body = (await store.bucket.get(key, { range: { offset } }))?.body;
        if (!body) throw new Error(`${key} is missing`);
        open = { segment: extent.segment, reader: body.getReader() };
      }
      for (let left = length; left > 0;) {
        if (chunk.length === 0) {
          const { done, value } = await open.reader.read();
          if (done) throw new Error(`${key} is shorter than planned`);
          chunk = value;
        }
        const taken = chunk.slice(0, left);
        chunk = chunk.subarray(taken.length);
        left -= taken.length;
        yield taken;
      }
    }
  } finally {
    await open?.reader.cancel();
  }
}

/** Makes the archive visible, unless an earlier try has, and records the success. */
export async function completeArchive(store: JobStore, total: number): Promise<void> {
  const { uploadId, summary } = await store.read<ArchivePlan>(planKey(store, "archive"));
  const key = store.kept("archive");
  if (await store.bucket.head(key) === null) {
    const results = await Array.fromAsync(resultsOf<{ etag: string }>(store, "archive", total));
    const etags = results.map((result) => {
      if ("fault" in result) throw new Fault(result.fault);
      return result.etag;
    });
    await store.bucket.resumeMultipartUpload(key, uploadId).complete(numbered(etags));
  }
  await store.write(store.kept("outcome"), { state: "complete", ...summary } satisfies Outcome);
}
