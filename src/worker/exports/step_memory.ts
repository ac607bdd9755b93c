/** Instances of the Workflow may share an isolate, with each other and with requests. */
import { RowstreamError } from "../../text/error.ts";
import { workSize } from "../footprint.ts";
import { Claim, type Memory } from "../memory.ts";
import { KIB, MIB } from "../options.ts";
import type { Job } from "./job.ts";
import { jobSettings } from "./parameters.ts";

/** Three parts of an upload, and the blocks in compression. */
export const BUFFERS_SIZE = 20 * MIB;
/** The plan of a phase, or the results that one is made from. */
export const PLAN_SIZE = 8 * MIB;
/** Few records are larger. To claim for the limit would let only one step run at a time. */
const USUAL_RECORD = 256 * KIB;
/** A step that has waited this long is tried again later, within its timeout of 15 minutes. */
const PATIENCE_MS = 5 * 60_000;

/** Runs `work` once `bytes` of memory are free. */
export async function withMemory<T>(
  memory: Memory,
  bytes: number,
  work: () => Promise<T>,
): Promise<T> {
  const claim = new Claim(memory);
  await claim.work(bytes, PATIENCE_MS);
  return await claim.during(work);
}

/**
 * Runs `work`, which reads records and may be repeated, once there is memory for usual ones. If it
 * meets a larger record, it waits for as much as the job's limits can need, and starts again.
 */
export async function withMemoryForRecords<T>(
  memory: Memory,
  job: Job,
  work: (job: Job) => Promise<T>,
): Promise<T> {
  function run(job: Job): Promise<T> {
    const { options, limits } = jobSettings(job);
    const bytes = BUFFERS_SIZE + workSize({ ...options, limits }, job.input.size);
    return withMemory(memory, bytes, () => work(job));
  }
  if (Math.min(jobSettings(job).limits.recordSize, job.input.size) > USUAL_RECORD) {
    try {
      return await run({
        ...job,
        settled: { ...job.settled, limits: { recordSize: USUAL_RECORD } },
      });
    } catch (error) {
      if (!(error instanceof RowstreamError && error.code === "limit")) throw error;
    }
  }
  return await run(job);
}
