import assert from "node:assert/strict";
import { exportRecords, s3Destination } from "../../src/export/mod.ts";
import { firstCells, noise, unzip, upTo } from "./readers.ts";
import { ACCOUNT, refusal, startS3 } from "./s3_server.ts";

const PART = 5 * 1024 * 1024;
/** Enough for three parts. */
const RECORDS = [...noise(8000)];

const drop = (response) => response.destroy();
const loseAnswer = async (response, forward) => (await forward(), response.destroy());
const hang = () => {};

function upload(s3, records, options = {}, more = {}) {
  const own = { key: "out.zip", partSize: PART, retryDelay: 1, retries: 3, ...more };
  return exportRecords(records, s3Destination({ ...s3.options, ...own }), { level: 0, ...options });
}

async function download(url) {
  return await unzip(await (await fetch(url)).bytes());
}

const count = (s3, wanted) => s3.log.filter(({ kind }) => kind === wanted).length;

Deno.test("s3: a small export is one request, with a link that expires", async () => {
  await using s3 = await startS3();
  const key = "reports/Q1 & größe+(1)?.zip";
  const links = [];
  const onComplete = ({ url }) => links.push(url);
  const before = Date.now();
  const { url, expires } = await upload(s3, [{ a: 1 }], { onComplete }, { key, expiresIn: 600 });
  assert.deepEqual(s3.log.map(({ kind }) => kind), ["put"]);
  assert.deepEqual(links, [url]);
  assert.equal(new URL(url).searchParams.get("X-Amz-Expires"), "600");
  assert.ok(expires > before + 599_000 && expires <= Date.now() + 600_000);

  const response = await fetch(url);
  assert.equal(response.headers.get("content-type"), "application/zip");
  assert.equal(
    response.headers.get("content-disposition"),
    'attachment; filename="Q1 & gr__e+(1)?.zip"; ' +
      "filename*=UTF-8''Q1%20%26%20gr%C3%B6%C3%9Fe%2B%281%29%3F.zip",
  );
  assert.deepEqual(await unzip(await response.bytes()), {
    "Q1 & größe+(1)_-001.csv": "\ufeffa\r\n1\r\n",
  });
});

Deno.test("s3: parts have one size, and survive every passing fault", async () => {
  const faults = {
    "create": [refusal(503, "SlowDown"), drop],
    "part 1": [refusal(500, "InternalError"), drop, loseAnswer],
    "part 2": ["BadDigest", "IncompleteBody", "ClientDisconnect"].map((code) => refusal(400, code)),
    "part 3": [refusal(400, "RequestTimeout"), refusal(429, "TooMany")],
    "complete": [refusal(200, "InternalError"), (response) => response.end("  ")],
  };
  await using s3 = await startS3(faults);
  const { url, bytes } = await upload(s3, RECORDS);
  assert.deepEqual(Object.values(faults).flat(), []);
  const sizes = ["part 1", "part 2", "part 3"].map((n) =>
    s3.log.find(({ kind }) => kind === n).size
  );
  assert.deepEqual(sizes, [PART, PART, bytes - 2 * PART]);
  assert.deepEqual(firstCells(await download(url)), upTo(RECORDS.length));
  assert.deepEqual(await s3.contents(), ["out.zip"]);
});

Deno.test("s3: a completion whose answer was lost is success", async () => {
  await using s3 = await startS3({ complete: [loseAnswer] });
  const { url } = await upload(s3, RECORDS);
  assert.deepEqual(firstCells(await download(url)), upTo(RECORDS.length));
});

Deno.test("s3: a request that hangs is tried again", async () => {
  await using s3 = await startS3({ put: [hang] });
  await upload(s3, [{ a: 1 }], {}, { timeout: 500, retries: 10 });
  assert.deepEqual(await s3.contents(), ["out.zip"]);
});

const FAILURES = {
  "a part that keeps failing": ["part 2", Array(9).fill(refusal(500, "InternalError")), 4, /500/],
  "a connection that keeps dropping": [
    "part 3",
    Array(20).fill(drop),
    undefined,
    /connection failed/,
  ],
  "a refusal": ["part 1", [refusal(403, "AccessDenied")], 1, /403 "AccessDenied: No"/],
  "a 200 with an error": ["complete", [refusal(200, "InvalidPart")], 1, /200 "InvalidPart/],
};

for (const [name, [kind, answers, tries, message]] of Object.entries(FAILURES)) {
  Deno.test(`s3: ${name} leaves nothing behind, and the old object as it was`, async () => {
    await using s3 = await startS3({ [kind]: answers, abort: [refusal(500, "InternalError")] });
    const { url } = await upload(s3, [{ old: 1 }]);
    await assert.rejects(upload(s3, RECORDS), { code: "storage", message });
    // `fetch` adds tries of its own when a connection that it reused is dropped.
    if (tries) assert.equal(count(s3, kind), tries);
    assert.deepEqual(await s3.contents(), ["out.zip"]);
    assert.deepEqual(await download(url), { "out-001.csv": "\ufeffold\r\n1\r\n" });
  });
}

Deno.test("s3: an abort during a part leaves nothing behind", async () => {
  const stop = new AbortController();
  await using s3 = await startS3({ "part 1": [() => stop.abort()] });
  const { signal } = stop;
  await assert.rejects(upload(s3, noise(1e6), { signal }), { name: "AbortError" });
  assert.equal(count(s3, "abort"), 2);
  assert.deepEqual(await s3.contents(), []);
});

Deno.test("s3: an upload that cannot be aborted is reported", async () => {
  await using s3 = await startS3({ abort: [refusal(403, "AccessDenied")] });
  async function* failing() {
    yield* noise(20_000);
    throw new Error("cursor lost");
  }
  const warnings = [];
  const onWarning = ({ code, message }) => code === "skipped" && warnings.push(message);
  await assert.rejects(upload(s3, failing(), { onWarning }), /cursor lost/);
  assert.match(warnings.join(), /could not be removed.*AccessDenied/);
});

Deno.test("s3: a wrong secret or region is named, and not tried again", async () => {
  const moved = (response) => response.writeHead(301, { "x-amz-bucket-region": "eu-west-1" }).end();
  await using s3 = await startS3({ put: [moved] });
  await assert.rejects(upload(s3, []), /301. Its region is "eu-west-1"/);
  await assert.rejects(upload(s3, [], {}, { secretAccessKey: "wrong" }), /SignatureDoesNotMatch/);
  assert.equal(s3.log.length, 2);
});

const REFUSALS = [
  [{ secretAccessKey: undefined }, /Give secretAccessKey/],
  [{ key: "a/../b.zip" }, /cannot be sent as a key/],
  [{ bucket: "a/b" }, /not the name of a bucket/],
  [{ region: "a.b/" }, /not a region/],
  [{ endpoint: "localhost:9000" }, /endpoint takes a URL/],
  [{ partSize: 1024 }, /from 5242880/],
  [{ expiresIn: 604_801 }, /to 604800/],
  [{ expires: 1 }, /Did you mean expiresIn/],
];

for (const [options, message] of REFUSALS) {
  Deno.test(`s3: refuses ${Deno.inspect(options, { colors: false })}`, () => {
    const build = () => s3Destination({ ...ACCOUNT, key: "out.zip", ...options });
    assert.throws(build, { code: "invalid-option", message });
  });
}
