import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHmac } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { jsonToCsv } from "../../mod.ts";
import { exportJson } from "../../src/export/mod.ts";
import {
  collect,
  firstCells,
  noise,
  output,
  temporaryFolder,
  unzip,
  upTo,
} from "../export/readers.ts";
import { ROOT } from "../needs.ts";
import { startWorkerd } from "./servers.ts";

const TOKEN = "dummy-token";
const SECRET = Buffer.from("dummy-secret");
const SEGMENT = 3000;

/** Six segments, for two instances. A key comes late, and text holds all that could pass for a cut. */
const RECORDS = upTo(300).map((id) => ({
  id,
  text: `é"},{\\\n]${"x".repeat(id % 7)}`,
  tags: upTo(id % 3),
  ...id === 290 && { late: { key: true } },
}));
const ndjson = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join("");

/** The environment `exports` of wrangler.toml, with its email binding, around exports_worker.ts. */
async function startJobs(folder, webhook) {
  const script = join(folder, "worker.js");
  const bundle = ["task", "--quiet", "--cwd", ROOT, "bundle:worker"];
  await output(Deno.execPath(), ...bundle, "tests/worker/exports_worker.ts", "-o", script);
  const config = readFileSync(join(ROOT, "wrangler.toml"), "utf8")
    .replaceAll(/^main = .*/gm, 'main = "worker.js"')
    .replaceAll(/^(command|watch_dir) = .*/gm, "");
  const path = join(folder, "wrangler.toml");
  writeFileSync(path, `${config}\n[[env.exports.send_email]]\nname = "EXPORT_EMAIL"\n`);
  const vars = Object.entries({
    ROWSTREAM_TOKEN: TOKEN,
    EXPORT_SEGMENT_BYTES: SEGMENT,
    EXPORT_WEBHOOK_URL: webhook,
    EXPORT_WEBHOOK_SECRET: `whsec_${SECRET.toString("base64")}`,
    EXPORT_EMAIL_FROM: "exports@example.com",
    EXPORT_EMAIL_TO: "reports@example.com",
  }).flatMap((pair) => ["--var", pair.join(":")]);
  return await startWorkerd(["--config", path, "--env", "exports", ...vars]);
}

async function until(what, look) {
  for (const end = Date.now() + 240_000; Date.now() < end; await sleep(400)) {
    const found = await look();
    if (found) return found;
  }
  assert.fail(`Waited in vain for ${what}`);
}

Deno.test("export jobs in workerd", async (t) => {
  const calls = [];
  await using receiver = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      const call = { headers: request.headers, body: await request.text() };
      calls.push(call);
      return new Response(null, { status: call.body.includes("unheard") ? 500 : 204 });
    },
  );
  using folder = temporaryFolder();
  await using server = await startJobs(folder.path, `http://127.0.0.1:${receiver.addr.port}/`);

  // workerd closes an idle connection, maybe just as it is used again.
  using client = Deno.createHttpClient({ poolMaxIdlePerHost: 0 });
  const fetch = (url, init) => globalThis.fetch(url, { ...init, client });

  /** `env` changes the bindings for one request. */
  function call(path, { env, ...init } = {}) {
    const own = { Authorization: `Bearer ${TOKEN}`, Env: JSON.stringify(env ?? null) };
    return fetch(new URL(path, server.url), { ...init, headers: { ...own, ...init.headers } });
  }
  const json = async (path, init) => await (await call(path, init)).json();
  const keysOf = async (id) => (await json("/bucket")).keys.filter((key) => key.includes(id));
  const put = (key, body) => json(`/bucket?key=${key}`, { method: "PUT", body });
  const stepRuns = async (id) => (await json("/bucket")).stepRuns[id] ?? {};

  async function start(query, body, init) {
    const response = await call(`/exports?${query}`, { method: "POST", body, ...init });
    const { id, detail } = await response.json();
    assert.equal(response.status, 202, detail);
    assert.equal(response.headers.get("Location"), `${server.url}/exports/${id}`);
    return id;
  }
  /** Waits for the end of a job, after which none of its work may be left. */
  async function end(id) {
    await until("the webhook", () => calls.some(({ body }) => body.includes(id)));
    const status = await until("the job", async () => {
      const status = await json(`/exports/${id}`);
      return status.state !== "running" && status.notices.email !== "pending" && status;
    });
    await until("the sweep", async () => (await keysOf(`work/${id}`)).length === 0);
    const hasArchive = (await keysOf(id)).includes(`exports/${id}/archive`);
    assert.equal(hasArchive, status.state === "complete");
    return status;
  }
  const run = async (query, body, init) => await end(await start(query, body, init));
  async function download(status) {
    assert.equal(status.state, "complete", status.error?.detail);
    const bytes = await (await fetch(status.download.url)).bytes();
    assert.equal(bytes.length, status.bytes);
    return bytes;
  }
  /** A job has to write what one pass over the whole input does. */
  async function compare(text, options, init = {}) {
    const status = await run(new URLSearchParams(options), init.body ?? text, init);
    const { bytes, result } = await collect(exportJson, text, options);
    assert.deepEqual(await unzip(await download(status)), await unzip(bytes));
    assert.deepEqual([status.rows, status.files], [result.rows, result.files]);
    return status;
  }
  /** And it has to fail as that would. */
  async function compareFailure(text, options = {}) {
    const { error } = await run(new URLSearchParams(options), text);
    const { code, message, line, column, offset, record } = await collect(exportJson, text, options)
      .catch((error) => error);
    assert.ok(record > 200);
    const expected = JSON.parse(JSON.stringify({ code, line, column, offset, record }));
    assert.deepEqual(error, { ...expected, detail: error.detail });
    assert.equal(error.detail.split("). ")[0], message.split("). ")[0]);
  }
  const broken = (text) => text.replace(/"id": ?(250|280)/g, '"id":oops');

  // This upload goes first: among many jobs on a busy machine, it could count as stalled.
  const large = await start("level=0&rowsPerFile=3000", ndjson([...noise(8000)]), {
    env: { EXPORT_SEGMENT_BYTES: 2_500_000 },
  });
  const cases = {
    async "NDJSON, with every step failing and running again"() {
      const options = { name: "flaky", rowsPerFile: 110, unwind: "tags" };
      const { id } = await compare(ndjson(RECORDS), options);
      const runs = await stepRuns(id);
      assert.ok(runs["columns 4"] > 2 && runs["parts 4"] > 2 && runs["archive 0"] > 2);
      assert.ok(Object.values(runs).every((count) => count > 1));
    },
    async "an array on one line, cut in several steps that fail"() {
      const text = JSON.stringify([...RECORDS, ...RECORDS]);
      const { id } = await compare(text, { name: "flaky", rowsPerFile: 250 });
      assert.ok((await stepRuns(id))["cut 9"] > 1);
    },
    "an indented array with a BOM, as XLSX, uploaded with gzip"() {
      const text = `\ufeff${JSON.stringify(RECORDS.slice(180), null, 2)}`;
      return compare(text, { format: "xlsx", rowsPerFile: 50 }, { body: gzipSync(text) });
    },
    "no records": () => compare("[]", {}),
    async "a wrapped array with its context, with every step failing"() {
      const text = JSON.stringify({ page: 7, data: RECORDS }, null, 1);
      const options = { select: "data", context: ["page"], name: "flaky", rowsPerFile: 200 };
      const { id, rows } = await compare(text, options);
      assert.equal(rows, RECORDS.length);
      assert.ok((await stepRuns(id))["parts 4"] > 1);
    },
    async "the advice for a wrapped array works"() {
      const text = JSON.stringify({ data: RECORDS.slice(0, 50), links: [{ next: null }] });
      const { error } = await run("limits.recordSize=1000", text);
      const [, ...ways] = /Set (select=\S+) or (auto=true)/.exec(error.detail);
      const ends = await Promise.all(ways.map((way) => run(`limits.recordSize=1000&${way}`, text)));
      assert.deepEqual(ends.map(({ rows }) => rows), [50, 50]);
      assert.match(ends[1].warnings[0].detail, /leaves out "links/);
    },
    async "auto pins one guess for all segments of NDJSON, and copies nothing"() {
      const text = ndjson(upTo(200).map((id) => ({ id: { $numberLong: `${id}` }, n: 1 })));
      const status = await compare(text, { auto: true });
      assert.deepEqual(firstCells(await unzip(await download(status))), upTo(200));
      assert.equal((await stepRuns(status.id))["extract records"], undefined);
    },
    async "other encodings: detected, declared, and named as advised"() {
      const cyrillic = Buffer.from('{"a":"\xcf\xf0\xe8\xe2\xe5\xf2"}', "latin1");
      const { error } = await run("", cyrillic);
      assert.match(error.detail, /encoding/);
      const headers = { "Content-Type": "application/json; charset=windows-1251" };
      const ends = await Promise.all([
        run("", Buffer.from('\ufeff{"a":"Привет"}', "utf16le")),
        run("", cyrillic, { headers }),
        run("encoding=windows-1251", cyrillic),
      ]);
      for (const status of ends) {
        assert.deepEqual(Object.values(await unzip(await download(status))), [
          "\ufeffa\r\nПривет\r\n",
        ]);
      }
    },
    "a fault in a wrapped array has its place": () =>
      compareFailure(broken(JSON.stringify({ data: RECORDS }, null, 1)), { select: "data" }),
    async "a cell of it that Excel cannot hold has its record, and no line"() {
      const text = JSON.stringify({ data: [...RECORDS, { text: "z".repeat(40_000) }] });
      const { error } = await run("select=data&format=xlsx", text);
      assert.deepEqual([error.code, error.record, error.line], ["limit", 301, undefined]);
    },
    async "a job that could read no row has failed, and an empty list has not"() {
      const [csv, typo, blank, empty] = await Promise.all([
        run("badRows=skip", "id,name\n1,Ann\n"),
        run("select=dta", '{"data":[{"a":1}]}'),
        run("", " \n"),
        run("select=data", '{"data":[]}'),
      ]);
      assert.deepEqual([csv.error.code, csv.error.line], ["bad-row", 1]);
      assert.match(typo.error.detail, /^No row could be read.*"data"/);
      assert.equal(blank.state, "failed");
      assert.deepEqual([empty.state, empty.rows], ["complete", 0]);
    },
    async "a stored object with a line longer than two segments, as gzip"() {
      const text = ndjson([{ a: 1 }, { b: "y".repeat(3 * SEGMENT) }, { c: 3 }]).trimEnd();
      await put("inputs/long.ndjson", text);
      const status = await run("key=inputs/long.ndjson&format=gzip&excel=false");
      assert.equal(gunzipSync(await download(status)).toString(), jsonToCsv(text));
      assert.deepEqual([status.warnings, await keysOf("long")], [[], ["inputs/long.ndjson"]]);
    },
    async "an archive of several parts, and ranges of it"() {
      const status = await end(large);
      const bytes = await download(status);
      assert.deepEqual(firstCells(await unzip(bytes)), upTo(8000));
      assert.equal((await stepRuns(status.id))["archive 2"], 1);
      const rest = await fetch(status.download.url, { headers: { Range: "bytes=10000000-" } });
      assert.equal(rest.status, 206);
      assert.match(rest.headers.get("Content-Disposition"), /filename="export.zip"/);
      assert.ok(Buffer.from(await rest.bytes()).equals(bytes.subarray(10_000_000)));
    },
    "a bad line has its place in the whole input": () => compareFailure(broken(ndjson(RECORDS))),
    "so has a bad element of an array on one line": () =>
      compareFailure(broken(JSON.stringify(RECORDS))),
    "so has a cut-off array": () => compareFailure(JSON.stringify(RECORDS, null, 1).slice(0, -9)),
    "so has a cell that Excel cannot hold": () =>
      compareFailure(ndjson([...RECORDS, { text: "z".repeat(40_000) }]), { format: "xlsx" }),
    async "each skipped line is a warning, and a column has one"() {
      const text = broken(ndjson(RECORDS.map((record) => ({ ...record, f: `=${record.id}` }))));
      const { warnings, warningCount } = await compare(text, { badRows: "skip" });
      const places = warnings.map(({ code, line, record }) => [code, line ?? record]);
      assert.deepEqual(places, [["formula", 1], ["bad-row", 251], ["bad-row", 281]]);
      assert.equal(warningCount, 3);
    },
    async "a step that always fails ends the job, and says no more than that"() {
      const { state, error } = await run("name=doomed", ndjson(RECORDS.slice(0, 5)));
      assert.deepEqual([state, error.code], ["failed", "internal"]);
    },
    async "progress, then a job that is removed and one whose input changes"() {
      await put("gates/parts 1", "");
      await put("inputs/changing", ndjson(RECORDS));
      const ids = [
        await start("name=gated", ndjson(RECORDS)),
        await start("name=gated&key=inputs/changing"),
      ];
      const total = Math.ceil(Buffer.byteLength(ndjson(RECORDS)) / SEGMENT);
      for (const id of ids) {
        const progress = await until("the gate", async () => {
          const { progress } = await json(`/exports/${id}`);
          return progress.phase === "parts" && progress.done === total - 3 && progress;
        });
        assert.equal(progress.total, total);
      }
      assert.equal((await call(`/exports/${ids[0]}`, { method: "DELETE" })).status, 204);
      await put("inputs/changing", ndjson(RECORDS.toReversed()));
      await json("/bucket?key=gates/parts 1", { method: "DELETE" });
      assert.equal((await end(ids[1])).error.code, "conflict");
      assert.equal((await json(`/exports/${ids[0]}`)).status, 404);
      assert.deepEqual(await keysOf(ids[0]), []);
      assert.ok(!calls.some(({ body }) => body.includes(ids[0])));
    },
    async "the webhook is signed, and both notices carry a link"() {
      const { id, notices } = await run("name=flaky", '{"a":1}');
      assert.deepEqual(notices, { webhook: "sent", email: "sent" });
      const { headers, body } = calls.find(({ headers }) => headers.get("Webhook-Id") === id);
      const signed = `${id}.${headers.get("Webhook-Timestamp")}.${body}`;
      const signature = createHmac("sha256", SECRET).update(signed).digest("base64");
      assert.equal(headers.get("Webhook-Signature"), `v1,${signature}`);
      await download(JSON.parse(body));
      // Wrangler writes a letter to disk after it has taken it.
      await until(
        "the letter",
        () =>
          [server.folder, folder.path].some((path) =>
            readdirSync(path, { recursive: true }).filter((name) => /email.*\.txt$/.test(name))
              .some((name) =>
                readFileSync(join(path, name), "utf8").includes(`/exports/${id}/download?`)
              )
          ),
      );
    },
    async "a webhook that fails does not fail the job"() {
      const { state, notices } = await run("name=unheard", '{"a":1}');
      assert.deepEqual([state, notices], ["complete", { webhook: "failed", email: "sent" }]);
    },
    async "a link works unchanged, until it expires or the job is removed"() {
      const { id, download: { url } } = await run("", '{"a":1}');
      const codeOf = async (url) => (await (await fetch(url)).json()).code;
      assert.equal(await codeOf(url.replace("expires=", "expires=9")), "invalid-link");
      assert.equal(await codeOf(url.replace(id, crypto.randomUUID())), "invalid-link");
      assert.equal(await codeOf(url.split("?")[0]), "invalid-link");
      const brief = (await json(`/exports/${id}`, { env: { EXPORT_LINK_SECONDS: 1 } })).download;
      await sleep(Date.parse(brief.expires) - Date.now() + 100);
      assert.equal(await codeOf(brief.url), "expired-link");
      await call(`/exports/${id}`, { method: "DELETE" });
      assert.deepEqual([await codeOf(url), await keysOf(id)], ["not-found", []]);
    },
  };
  // The jobs spend most of their time asleep, so they run side by side.
  const running = Object.entries(cases).map(([name, test]) => [name, Promise.allSettled([test()])]);
  for (const [name, settled] of running) {
    await t.step(name, async () => {
      const [{ status, reason }] = await settled;
      if (status === "rejected") throw reason;
    });
  }

  await t.step("every route needs the token, and refuses all when there is none", async () => {
    const job = `/exports/${crypto.randomUUID()}`;
    const routes = [["POST", "/exports"], ["GET", job], ["DELETE", job], [
      "GET",
      `${job}/download`,
    ]];
    for (const [method, path] of routes) {
      const headers = { Authorization: "Bearer wrong" };
      assert.equal((await json(path, { method, headers })).status, 401);
      for (const ROWSTREAM_TOKEN of [null, ""]) {
        assert.equal((await json(path, { method, env: { ROWSTREAM_TOKEN } })).code, "no-token");
      }
    }
  });

  await t.step("a bad request is refused at once, and nothing is left over", async () => {
    const refusals = [
      ["", undefined, 400, /Send either/],
      ["key=inputs/changing", "{}", 400, /Send either/],
      ["key=gates/x", undefined, 400, /has to start with "inputs\/"/],
      ["key=inputs/none", undefined, 404, /no object/],
      ["rowPerFile=1", "{}", 400, /Did you mean rowsPerFile/],
      [`key=inputs/${"é".repeat(509)}`, undefined, 400, /1024 bytes/],
      [`key=inputs/${"x".repeat(1017)}`, undefined, 404, /no object/],
      ["limit=5", "{}", 400, /Leave out limit/],
      ["tables=linked", "{}", 400, /\/convert writes linked tables/],
      ["encoding=klingon", "{}", 400, /Unknown encoding/],
      ["columns=$.[", "{}", 400, /./],
      ["", gzipSync(ndjson(RECORDS)).subarray(0, 500), 400, /gzip/i],
    ];
    for (const [query, body, status, detail] of refusals) {
      const problem = await json(`/exports?${query}`, { method: "POST", body });
      assert.equal(problem.status, status, query);
      assert.match(problem.detail, detail);
    }
    const { keys, openUploads } = await json("/bucket");
    assert.deepEqual([keys.filter((key) => key.startsWith("work/")), openUploads], [[], 0]);
  });
});
