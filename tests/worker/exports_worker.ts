/**
 * The Worker of the environment `exports`, made to fail. Each result is lost once before it is
 * stored, and each step once more after all its work. `/bucket` lets the tests see the bucket.
 */
import app, { ExportWorkflow as Original } from "../../src/worker/exports/main.ts";

const seen = new Set();
const isFirst = (key) => !seen.has(key) && seen.add(key);
/** The uploads that were neither completed nor aborted. */
const openUploads = new Set();
const stepRuns = {};

function failing(bucket, job) {
  const changes = {
    put(key, ...rest) {
      const isDoomed = job.query.includes("name=doomed") && key.includes("/results/archive/");
      if (isDoomed || (job.query.includes("name=flaky") && isFirst(key))) {
        throw new Error("Injected");
      }
      return bucket.put(key, ...rest);
    },
    async createMultipartUpload(...args) {
      const upload = await bucket.createMultipartUpload(...args);
      openUploads.add(upload.uploadId);
      return upload;
    },
    resumeMultipartUpload(key, id) {
      const upload = bucket.resumeMultipartUpload(key, id);
      return {
        uploadPart: (...args) => upload.uploadPart(...args),
        complete: (parts) => upload.complete(parts).then(() => openUploads.delete(id)),
        abort: () => upload.abort().then(() => openUploads.delete(id)),
      };
    },
  };
  return new Proxy({}, { get: (_, name) => changes[name] ?? bucket[name].bind(bucket) });
}

export class ExportWorkflow extends Original {
  run(event, steps) {
    const { job } = event.payload;
    const env = { ...this.env, EXPORT_BUCKET: failing(this.env.EXPORT_BUCKET, job) };
    const isFlaky = job.query.includes("name=flaky");
    return super.run.call({ env }, event, {
      sleep: (name, time) => steps.sleep(name, time),
      do: (name, config, work) =>
        steps.do(name, { ...config, retries: { limit: isFlaky ? 8 : 1, delay: 1 } }, async () => {
          const runs = stepRuns[job.id] ??= {};
          runs[name] = (runs[name] ?? 0) + 1;
          const gate = `gates/${name}`;
          while (job.query.includes("name=gated") && await this.env.EXPORT_BUCKET.head(gate)) {
            await scheduler.wait(500);
          }
          const result = await work();
          if (isFlaky && isFirst(`${job.id} ${name}`)) throw new Error("Injected");
          return result;
        }),
    });
  }
}

export default {
  async fetch(request, env, context) {
    const { pathname, searchParams } = new URL(request.url);
    const bucket = env.EXPORT_BUCKET;
    const key = searchParams.get("key");
    if (pathname !== "/bucket") {
      return app.fetch(request, { ...env, ...JSON.parse(request.headers.get("Env")) }, context);
    }
    if (request.method === "PUT") await bucket.put(key, await request.arrayBuffer());
    if (request.method === "DELETE") await bucket.delete(key);
    const keys = (await bucket.list()).objects.map(({ key }) => key);
    return Response.json({ keys, openUploads: openUploads.size, stepRuns });
  },
};
