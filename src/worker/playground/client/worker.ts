/// <reference lib="dom" />
/** The Web Worker. The page cancels a job by terminating it. */
import type { Progress } from "../../../convert/options.ts";
import { failureOf } from "./jobs/notices.ts";
import { list, read } from "./jobs/read.ts";
import { save } from "./jobs/save.ts";
import type { Job, Report } from "./messages.ts";

const PROGRESS_PAUSE_MS = 100;

const report = (message: Report<unknown>) => self.postMessage(message);

function run(given: Job): Promise<unknown> {
  let last = performance.now();
  function onProgress(progress: Progress): void {
    if (performance.now() - last < PROGRESS_PAUSE_MS) return;
    last = performance.now();
    report({ type: "progress", progress });
  }
  if (given.kind === "save") return save(given, onProgress);
  const job = { ...given, options: { ...given.options, onProgress } };
  return job.kind === "list" ? list(job) : read(job, (result) => report({ type: "early", result }));
}

self.addEventListener("message", async ({ data: job }: MessageEvent<Job>) => {
  try {
    report({ type: "done", result: await run(job) });
  } catch (error) {
    const { options } = job.kind === "save" ? job.parts[0] : job;
    report({ type: "failed", failure: await failureOf(error, { files: job.files, options }) });
  }
});
