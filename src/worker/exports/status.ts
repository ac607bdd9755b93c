import type { Env } from "./bindings.ts";
import type { Job } from "./job.ts";
import { linkTo } from "./links.ts";
import { type Progress, progressOf } from "./phase.ts";
import type { JobStore, Outcome } from "./store.ts";

/** What a client and a webhook hear of a job. */
export type Status =
  & { id: string; created: string; download?: { url: string; expires: string } }
  & (Outcome | { state: "running"; progress: Progress });

export async function statusOf(env: Env, store: JobStore, job: Job): Promise<Status> {
  const { id, created } = job;
  // In this order, a job that ends meanwhile is not taken for one that has just begun.
  const progress = await progressOf(store);
  const outcome = await store.find<Outcome>(store.kept("outcome"));
  if (outcome === undefined) return { id, created, state: "running", progress };
  if (outcome.state === "failed") return { id, created, ...outcome };
  return { id, created, ...outcome, download: await linkTo(env, job) };
}
