import { type Context, Hono, type MiddlewareHandler } from "hono";
import { jsonRows } from "../../streams/rows.ts";
import { MIN_PART_SIZE } from "../../export/multipart.ts";
import { partsOf } from "../../export/settings.ts";
import { show } from "../../text/error.ts";
import { encode } from "../../text/bytes.ts";
import { Warnings } from "../../text/warnings.ts";
import { openContent, wrappingOf } from "../content.ts";
import { guard } from "../guard.ts";
import { Claim, type Memory } from "../memory.ts";
import { policyOf } from "../options.ts";
import { Problem, problemResponse, toProblem } from "../problem.ts";
import { READ_SIZE, Upload } from "../upload.ts";
import { configurationOf, type Env } from "./bindings.ts";
import type { Job } from "./job.ts";
import { checkLink } from "./links.ts";
import { INTERNAL } from "./notes.ts";
import { noticesOf } from "./notify.ts";
import { jobSettings, jobWording } from "./parameters.ts";
import { statusOf } from "./status.ts";
import { BUFFERS_SIZE } from "./step_memory.ts";
import { JobStore } from "./store.ts";
import { DEAD, type Payload } from "./workflow.ts";

type Call = Context<{ Bindings: Env }>;

const JOB = "/exports/:id{[\\da-f-]{36}}";
/** With this many, the coordinator stays within its steps and the subrequests of wrangler.toml. */
const MAX_SEGMENTS = 25_000;
const MAX_KEY_SIZE = 1024;
/** The largest body that any Cloudflare plan lets through. */
const UPLOADS = policyOf({ maxBodySize: 5e9 });

/** `POST /exports`, `GET` and `DELETE /exports/:id`, and the download of a finished archive. */
export function exportRoutes(memory: Memory): Hono<{ Bindings: Env }> {
  const app = new Hono<{ Bindings: Env }>();
  app.use("/exports/*", needingToken);
  app.post("/exports", guard(), (c) => create(c, memory));
  app.get(JOB, guard(), describe);
  app.delete(JOB, guard(), remove);
  app.get(`${JOB}/download`, download);
  app.onError(problemResponse);
  return app;
}

/** Jobs cost money and keep data, so unlike conversions they are never open to all. */
const needingToken: MiddlewareHandler<{ Bindings: Env }> = async (c, next) => {
  if (!c.env?.ROWSTREAM_TOKEN) {
    throw new Problem(503, "no-token", "Exports are off until the secret ROWSTREAM_TOKEN is set");
  }
  await next();
  c.header("Cache-Control", "private, no-store");
};

async function create({ env, req, json }: Call, memory: Memory): Promise<Response> {
  const { inputPrefix, segmentSize } = configurationOf(env);
  const { origin, pathname, searchParams } = new URL(req.url);
  const key = searchParams.get("key");
  searchParams.delete("key");
  const id = crypto.randomUUID();
  const store = new JobStore(env.EXPORT_BUCKET, id);
  const upload = new Upload(req.raw, UPLOADS);

  try {
    // Building the table is what finds a bad path.
    const settings = jobSettings({ query: searchParams.toString() });
    jsonRows(partsOf(settings), settings);
    await upload.hold(0);
    if ((key === null) === (upload.received === 0)) {
      const detail = `Send either JSON as the body, or key=${inputPrefix}... for a stored object`;
      throw new Problem(400, "invalid-option", detail);
    }
    if (key !== null) checkKey(key, inputPrefix);
    else {
      const claim = new Claim(memory);
      const charset = await claim.during(async () => {
        // Once it holds something, it waits for as long as any upload that has begun.
        await claim.hold(READ_SIZE, BUFFERS_SIZE);
        await claim.hold(upload.isOver ? MIN_PART_SIZE : BUFFERS_SIZE, 0);
        return await storeBody(upload, req.raw.headers, store);
      });
      if (charset && settings.options.encoding === undefined) searchParams.set("encoding", charset);
    }
    const query = searchParams.toString();
    const input = await findInput(store, key ?? store.work("input"), MAX_SEGMENTS * segmentSize);
    const url = `${origin}${pathname}/${id}`;
    const job: Job = { id, created: new Date().toISOString(), url, query, input, segmentSize };
    await store.start(job);
    await env.EXPORT_WORKFLOW.createBatch([{ id, params: { job } satisfies Payload }]);
    return json({ id, created: job.created, state: "running" }, 202, { Location: url });
  } catch (error) {
    await upload.discard();
    await store.remove();
    throw toProblem(error, jobWording);
  }
}

function checkKey(key: string, prefix: string): void {
  if (!key.startsWith(prefix)) {
    throw new Problem(400, "invalid-option", `The key has to start with ${show(prefix)}`);
  }
  if (encode(key).length > MAX_KEY_SIZE) {
    const detail = `The key is longer than the ${MAX_KEY_SIZE} bytes that a key in R2 can have`;
    throw new Problem(400, "invalid-option", detail);
  }
}

/** Stores the JSON out of any gzip or form, to be read by range. Returns its charset. */
async function storeBody(
  upload: Upload,
  headers: Headers,
  store: JobStore,
): Promise<string | undefined> {
  const wrapping = wrappingOf(headers);
  const content = await openContent(upload.take(), wrapping, UPLOADS.maxBodySize, new Warnings());
  await store.upload(store.work("input"), "application/json", async (object) => {
    for await (const chunk of content.chunks) await object.write(chunk);
  });
  return content.charset;
}

async function findInput(store: JobStore, key: string, maxSize: number): Promise<Job["input"]> {
  const object = await store.bucket.head(key);
  if (object === null) throw new Problem(404, "not-found", `There is no object ${show(key)}`);
  if (object.size > maxSize) {
    throw new Problem(413, "limit", `The input is larger than the ${maxSize} bytes of one job`);
  }
  return { key, size: object.size, etag: object.etag };
}

async function findJob({ env, req }: Call): Promise<[JobStore, Job]> {
  const store = new JobStore(env.EXPORT_BUCKET, req.param("id")!);
  const job = await store.find<Job>(store.kept("job"));
  if (job === undefined) throw noSuchExport();
  return [store, job];
}

async function describe(c: Call): Promise<Response> {
  const [store, job] = await findJob(c);
  // A coordinator that was ended from outside has had no chance to say so, or to clean up.
  if (await store.isRunning()) {
    const { status } = await (await c.env.EXPORT_WORKFLOW.get(job.id)).status();
    if (DEAD.includes(status)) {
      if (await store.find(store.kept("outcome")) === undefined) await store.fail(INTERNAL);
      await store.stop();
    }
  }
  return c.json({ ...await statusOf(c.env, store, job), notices: await noticesOf(c.env, store) });
}

/** It asks for no job, so that a removal that broke off can be repeated. */
async function remove({ env, req, body }: Call): Promise<Response> {
  await new JobStore(env.EXPORT_BUCKET, req.param("id")!).remove();
  return body(null, 204);
}

/** A range that starts within the archive is honoured, so that a download can be resumed. */
async function download(c: Call): Promise<Response> {
  await checkLink(c.env, c.req.param("id")!, c.req.query());
  const [store] = await findJob(c);
  const key = store.kept("archive");
  const object = await store.bucket.head(key);
  if (object === null) throw noSuchExport();
  const { size, httpEtag } = object;
  const headers = new Headers({
    "ETag": httpEtag,
    "Accept-Ranges": "bytes",
    "X-Content-Type-Options": "nosniff",
  });
  object.writeHttpMetadata(headers);

  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(c.req.header("Range") ?? "") ?? [];
  const end = Math.min(last ? Number(last) + 1 : size, size);
  const isRange = Number(first) < end && (c.req.header("If-Range") ?? httpEtag) === httpEtag;
  const range = isRange ? { offset: Number(first), length: end - Number(first) } : undefined;
  if (range) headers.set("Content-Range", `bytes ${range.offset}-${end - 1}/${size}`);
  headers.set("Content-Length", String(range?.length ?? size));
  const body = c.req.method === "HEAD" ? null : (await store.bucket.get(key, { range }))?.body;
  if (body === undefined) throw noSuchExport();
  return new Response(body, { status: range ? 206 : 200, headers });
}

function noSuchExport(): Problem {
  return new Problem(404, "not-found", "There is no such export. It may have been removed");
}
