/// <reference lib="dom" />
/** The Web Worker. The page cancels a job by terminating it. */
import { Conversion } from "./convert.ts";
import type { Job } from "./messages.ts";

self.addEventListener("message", ({ data }: MessageEvent<Job>) => {
  new Conversion(data, (report) => self.postMessage(report)).run().catch(reportError);
});
