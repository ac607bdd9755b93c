/**
 * s3rver on loopback, behind a proxy that injects faults and adds what s3rver lacks: it checks
 * signatures, it aborts uploads, and it demands `Content-MD5` as a bucket with Object Lock does.
 */
import { Buffer } from "node:buffer";
import { createHash, createHmac } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { S3rver } from "./deps.ts";
import { temporaryFolder } from "./readers.ts";

const LOOPBACK = "127.0.0.1";
/** The account that s3rver comes with. */
export const ACCOUNT = { bucket: "files", accessKeyId: "S3RVER", secretAccessKey: "S3RVER" };

const sha256 = (data) => createHash("sha256").update(data).digest("hex");
const hmac = (key, data) => createHmac("sha256", key).update(data).digest();
const escape = (text) =>
  encodeURIComponent(text).replace(
    /[!'()*]/g,
    (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** Signature Version 4, in a header or in the query. */
function isSigned({ method, headers }, url, body) {
  const query = new URLSearchParams(url.search);
  const field = (name) =>
    query.get(`X-Amz-${name}`) ?? new RegExp(`${name}=([^,]+)`).exec(headers.authorization)?.[1];
  const [signature, names, credential] = ["Signature", "SignedHeaders", "Credential"].map(field);
  if (!signature) return false;
  query.delete("X-Amz-Signature");
  const scope = credential.split("/").slice(1);
  const request = [
    method,
    url.pathname.split("/").map((step) => escape(decodeURIComponent(step))).join("/"),
    [...query].map((pair) => pair.map(escape).join("=")).sort().join("&"),
    names.split(";").map((name) => `${name}:${headers[name]}\n`).join(""),
    names,
    headers.authorization ? sha256(body) : "UNSIGNED-PAYLOAD",
  ].join("\n");
  const date = query.get("X-Amz-Date") ?? headers["x-amz-date"];
  const text = ["AWS4-HMAC-SHA256", date, scope.join("/"), sha256(request)].join("\n");
  const key = scope.reduce(hmac, `AWS4${ACCOUNT.secretAccessKey}`);
  return hmac(key, text).toString("hex") === signature;
}

function kindOf(method, query) {
  if (query.has("uploads")) return "create";
  if (!query.has("uploadId")) return method.toLowerCase();
  return { PUT: `part ${query.get("partNumber")}`, POST: "complete", DELETE: "abort" }[method];
}

export const refusal = (status, code) => (response) =>
  response.writeHead(status).end(`  \n<Error><Code>${code}</Code><Message>No</Message></Error>`);

/** `faults` has, by kind of request, what to do in place of its first answers. */
export async function startS3(faults = {}) {
  const folder = temporaryFolder();
  const store = new S3rver({
    address: LOOPBACK,
    port: 0,
    silent: true,
    directory: folder.path,
    configureBuckets: [{ name: ACCOUNT.bucket }],
  });
  const { port } = await store.run();
  const uploadsPath = join(folder.path, ACCOUNT.bucket, "._S3rver_uploads");
  const uploads = () => existsSync(uploadsPath) ? readdirSync(uploadsPath) : [];
  const log = [];
  const forwarded = [];
  const aborted = new Set();

  async function handle(request, response) {
    const url = new URL(request.url, `http://${LOOPBACK}:${port}`);
    const body = Buffer.concat(await Array.fromAsync(request));
    const kind = kindOf(request.method, url.searchParams);
    const id = url.searchParams.get("uploadId");
    log.push({ kind, size: body.length });
    const send = async () => {
      const { host: _, ...headers } = request.headers;
      const { method } = request;
      const answer = await fetch(url, { method, headers, body: body.length ? body : undefined });
      return [answer, Buffer.from(await answer.arrayBuffer())];
    };
    const forward = () => forwarded[forwarded.push(send()) - 1];
    const fault = faults[kind]?.shift();
    if (fault) return await fault(response, forward);
    if (!isSigned(request, url, body)) return refusal(403, "SignatureDoesNotMatch")(response);
    if (request.method === "PUT") {
      const checksum = request.headers["content-md5"];
      if (checksum === undefined) return refusal(400, "InvalidRequest")(response);
      const isIntact = checksum === createHash("md5").update(body).digest("base64");
      if (!isIntact) return refusal(400, "BadDigest")(response);
    }
    const isGone = id && (aborted.has(id) || !uploads().includes(id));
    if (isGone) return refusal(404, "NoSuchUpload")(response);
    if (kind === "abort") {
      aborted.add(id);
      // s3rver throws where nobody can catch it if a part's folder goes while it is written.
      await Promise.allSettled(forwarded);
      rmSync(join(uploadsPath, id), { recursive: true });
      return response.writeHead(204).end();
    }
    const [answer, bytes] = await forward();
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(bytes);
  }
  const handling = [];
  const proxy = createServer((request, response) => {
    handling.push(handle(request, response).catch(() => response.destroy()));
  }).listen(0, LOOPBACK);
  await once(proxy, "listening");

  return {
    options: { ...ACCOUNT, endpoint: `http://${LOOPBACK}:${proxy.address().port}` },
    log,
    /** The objects and the open uploads that the bucket holds. */
    async contents() {
      await Promise.all(handling);
      const listing = await (await fetch(`http://${LOOPBACK}:${port}/${ACCOUNT.bucket}`)).text();
      return [...listing.match(/(?<=<Key>)[^<]+/g) ?? [], ...uploads()];
    },
    async [Symbol.asyncDispose]() {
      proxy.closeAllConnections();
      await new Promise((resolve) => proxy.close(resolve));
      store.httpServer.closeAllConnections();
      await store.close();
      folder[Symbol.dispose]();
    },
  };
}
