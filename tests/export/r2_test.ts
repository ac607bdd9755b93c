/** Failures of an R2 binding, which local workerd never produces. The jobs' tests use a real one. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { r2Destination } from "../../src/export/mod.ts";

const PART = 5 * 1024 * 1024;

/** A bucket for one object, in which the first call of each method fails with `error`. */
function failingOnce(error) {
  const calls = [];
  const parts = [];
  const method = (name, work) => (...given) =>
    calls.push(name) - 1 === calls.indexOf(name)
      ? Promise.reject(error)
      : Promise.resolve(work(...given));
  const bucket = {
    calls,
    put: method("put", (_, bytes) => bucket.object = Buffer.from(bytes)),
    createMultipartUpload: method("create", () => ({ uploadId: "id" })),
    resumeMultipartUpload: () => ({
      uploadPart: method("part", (n, bytes) => (parts[n] = Buffer.from(bytes), { etag: `${n}` })),
      complete: method("complete", (list) => {
        bucket.object = Buffer.concat(list.map(({ etag }) => parts[etag]));
      }),
    }),
  };
  return bucket;
}

async function upload(bucket, bytes) {
  const object = await r2Destination(bucket, "a", { partSize: PART, retryDelay: 1 }).open("a/b");
  await object.write(bytes);
  await object.close();
}

for (
  const message of [
    "put: Unspecified error (0)",
    "put: Internal error (10001)",
    "put: Unavailable (10043)",
    "put: The client disconnected (10054)",
    "put: Too many writes (10058)",
    "Network connection lost.",
  ]
) {
  Deno.test(`r2: every request is retried after "${message}"`, async () => {
    for (const bytes of [Buffer.from("small"), Buffer.alloc(PART + 7, "abc")]) {
      const bucket = failingOnce(new Error(message));
      await upload(bucket, bytes);
      assert.ok(bucket.object.equals(bytes));
    }
  });
}

for (
  const error of [
    new Error("put: Access denied (10003)"),
    new Error('put: The name "a (0)" is not valid (10020)'),
    new TypeError("put: Wrong type of value"),
  ]
) {
  Deno.test(`r2: "${error.message}" is not retried`, async () => {
    const bucket = failingOnce(error);
    await assert.rejects(upload(bucket, Buffer.from("small")), error);
    assert.deepEqual(bucket.calls, ["put"]);
  });
}
