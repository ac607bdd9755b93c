/** Large transfers, clients that misbehave, and the options of `createApp`. */
import assert from "node:assert/strict";
import { existsSync, readdirSync, readlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { createApp } from "../../src/worker/mod.ts";
import { testNeeding } from "../needs.ts";
import {
  assertProblem,
  assertSameText,
  beginUpload,
  chunked,
  curl,
  eventually,
  MIB,
  nodeFetch,
  noisyTable,
  post,
  python,
  statusOn,
  table,
} from "./clients.ts";
import { NGINX, startNginx } from "./nginx.ts";
import { startEntry, startScript, testsAgainst } from "./servers.ts";

const FIXTURE = "tests/worker/fixture.ts";
const test = testsAgainst({
  workerd: () =>
    startEntry(FIXTURE, {
      r2_buckets: [{ binding: "SPILL", bucket_name: "spill" }],
      ratelimits: [{ name: "THREE_A_MINUTE", namespace_id: "1", simple: { limit: 3, period: 60 } }],
    }),
  Deno: () => startScript([FIXTURE]),
});

const HUGE = table(100e6);
const LARGE = table(12 * MIB);
const NOISY = noisyTable(12 * MIB);
const ROUTES = ["json2csv", "csv2json", "query?path=a", "convert", "inspect"];

/** How many objects or temporary files hold a body. Open files show only where there is /proc. */
async function spilled({ url, pid, folder }) {
  const objects = await fetch(`${url}/spilled`).then((response) => response.json());
  const files = `/proc/${pid}/fd`;
  const open = existsSync(files) ? readdirSync(files).map((fd) => target(`${files}/${fd}`)) : [];
  const paths = [...open, ...readdirSync(folder)];
  return objects + paths.filter((path) => /rowstream-\w+(\/spill|$)/.test(path)).length;
}

function target(link) {
  try {
    return readlinkSync(link);
  } catch {
    return "";
  }
}

test("Python uploads 100 MB before it reads, with no spill, and gets every column", async (server) => {
  const { code, body } = await python(`${server.url}/no-spill/json2csv`, `${HUGE.json}{"late":1}`);
  assertSameText(body, `${HUGE.csv.replaceAll("\n", ",\n").replace(",\n", ",late\n")},,1\n`);
  assert.equal(code, 0);
});

for (const runtime of ["workerd", "Deno"]) {
  testNeeding(
    "nginx",
    NGINX,
    `${runtime}: 39 MB through nginx, with and without its buffering`,
    async () => {
      await using nginx = await startNginx(test.servers[runtime].url);
      const { json, csv, rows } = table(39e6);
      const expected = `${csv.replaceAll("\n", ",\n").replace(",\n", ",late\n")},,1\n`;
      for (
        const [url, route] of [[nginx.buffering, "json2csv"], [nginx.passing, "json2csv"], [
          nginx.passing,
          "convert",
        ]]
      ) {
        const { code, body } = await curl(`${url}/no-spill/${route}`, `${json}{"late":1}`);
        assertSameText(body, expected);
        assert.equal(code, 0);
      }
      const { status, body } = await nodeFetch(`${nginx.passing}/no-spill/json2csv`, `${json}?`);
      assert.deepEqual([status, JSON.parse(body).line], [400, rows + 1]);

      // nginx refuses a response whose headers pass 4 KiB.
      const flood = Array.from({ length: 200 }, (_, i) => `{"${"名".repeat(70)}${i}":"=1"}\n?\n`);
      const route = `${nginx.buffering}/plain/json2csv?badRows=skip&filename=${"名".repeat(200)}`;
      assert.equal((await curl(route, flood.join(""))).status, 200);
    },
  );
}

test("twenty slow uploads, which together pass the memory, all finish", async ({ url }) => {
  const { json, csv } = noisyTable(2 * MIB);
  const args = ["--limit-rate", "1M", "--data-binary", "@-"];
  const uploads = Array.from({ length: 20 }, () => curl(`${url}/narrow/json2csv`, json, args));
  for (const { body } of await Promise.all(uploads)) assertSameText(body, csv);
});

for (
  const [app, what] of [["tight", "that nothing can hold"], ["broken-bucket", "whose spill fails"]]
) {
  test(`a body ${what} streams for clients that read while they send`, async ({ url }) => {
    assertSameText((await curl(`${url}/${app}/json2csv`, NOISY.json)).body, NOISY.csv);
    assertSameText((await nodeFetch(`${url}/${app}/json2csv`, NOISY.json)).body, NOISY.csv);
  });
}

test("other clients are refused, with advice that works", async ({ url }) => {
  const route = `${url}/tight/json2csv`;
  for (const isChunked of [false, true]) {
    const { status, body } = await python(route, NOISY.json, { isChunked });
    assert.deepEqual([status, JSON.parse(body).code], [413, "half-duplex"]);
    assert.match(JSON.parse(body).detail, /SPILL.*duplex=true/);
  }
  const headers = { "user-agent": "another" };
  const failed = await post(`${url}/broken-bucket/json2csv`, NOISY.json, headers);
  await assertProblem(failed, 503, { code: "spill", detail: /duplex=true/ });
  assertSameText(await (await post(`${route}?duplex=true`, NOISY.json, headers)).text(), NOISY.csv);

  const { body } = await curl(`${route}?duplex=false`, NOISY.json);
  assert.doesNotMatch(JSON.parse(body).detail, /curl/);
  const response = await post(`${url}/tight/convert`, NOISY.json);
  const { detail } = await assertProblem(response, 413, { code: "body-too-large" });
  assert.doesNotMatch(detail, /duplex/);
});

for (const route of ["json2csv", "convert"]) {
  test(`/${route}: a spilled body gets the complete header and a true status`, async (server) => {
    const url = `${server.url}/spilling/${route}`;
    const text = await (await post(url, chunked(`${NOISY.json}{"late":1}`))).text();
    assertSameText(text, `${NOISY.csv.replaceAll("\n", ",\n").replace(",\n", ",late\n")},,1\n`);
    await assertProblem(await post(url, `${NOISY.json}?`), 400, { line: NOISY.rows + 1 });
    await eventually(async () => await spilled(server) === 0);
  });
}

test("a spill lasts until its response has been read", async (server) => {
  const { json, csv } = noisyTable(36 * MIB);
  const response = await post(`${server.url}/plain/json2csv`, json);
  assert.ok(await spilled(server) > 0);
  assertSameText(await response.text(), csv);
  await eventually(async () => await spilled(server) === 0);
});

test("with duplex=true, 8 MiB still get the complete header", async ({ url }) => {
  const body = chunked(`${table(7 * MIB).json}{"late":1}`);
  assert.match(
    await (await post(`${url}/plain/json2csv?duplex=true`, body)).text(),
    /^id,text,late/,
  );
});

test("with duplex=true, output comes before the upload ends", async ({ url }) => {
  const { readable, writable } = new TextEncoderStream();
  const writer = writable.getWriter();
  const written = writer.write(LARGE.json);
  const response = await post(`${url}/plain/json2csv?duplex=true`, readable);
  assert.equal(response.headers.get("rowstream-streamed"), "true");
  const [text] = await Promise.all([response.text(), written.then(() => writer.close())]);
  assertSameText(text, LARGE.csv);
});

test("a large form with a gzip file streams", async ({ url }) => {
  const file = gzipSync(LARGE.json, { level: 0 });
  const { body } = await curl(`${url}/unbound/json2csv?duplex=true`, file, ["-F", "file=@-"]);
  assertSameText(body, LARGE.csv);
});

test("a fault at the start of a stream gets its status", async ({ url }) => {
  const response = await post(`${url}/plain/json2csv?duplex=true`, `{"a":?}\n${LARGE.json}`);
  await assertProblem(response, 400, { code: "invalid-json", line: 1 });
});

const LATE_FAULTS = [
  ["broken JSON", "json2csv", `${LARGE.json}{"id":`, /cut off/],
  ["a new key", "json2csv", `${LARGE.json}{"late":1}\n${LARGE.json}`, /'late'.*duplex=false/],
  ["a long row", "csv2json", `${LARGE.csv}1,2,3\n`, /badRows=skip/],
];

for (const [name, route, input, cause] of LATE_FAULTS) {
  test(`${name} late in a stream breaks the transfer, and says why`, async ({ url }) => {
    const { code, status, body } = await curl(`${url}/plain/${route}?duplex=true`, input);
    const lastLine = body.slice(body.lastIndexOf("\n") + 1);
    assert.equal(status, 200);
    assert.notEqual(code, 0);
    assert.match(lastLine, /^"Rowstream failed: [^"]+$/);
    assert.match(lastLine, cause);
    await assert.rejects((await post(`${url}/plain/${route}?duplex=true`, input)).text());
  });
}

test("a client that only claims to read while it sends does not hang", async ({ url }) => {
  const { code, body } = await python(`${url}/impatient/json2csv?duplex=true`, HUGE.json);
  assert.match(body.slice(-200), /Rowstream failed: The response was not read.*duplex=false$/);
  assert.equal(code, 18);
});

test("an upload that stalls is given up", async ({ url }) => {
  using socket = await beginUpload(`${url}/impatient/json2csv`, 100, "[");
  assert.equal(await statusOn(socket), 408);
}, "Deno");

const DISCONNECTS = [
  ["while its body is held", "", MIB, 500_000],
  ["while its body is spilled", "?limits.spoolSize=0", 20 * MIB, 11 * MIB],
  ["while its body streams", "?duplex=true&columns=id", 20 * MIB, 3 * MIB],
  ["before it has read the output", "", LARGE.json.length, LARGE.json.length],
];

for (const [when, query, length, sent] of DISCONNECTS) {
  test(`a client that disconnects ${when} leaves nothing held`, async (server) => {
    const url = `${server.url}/one-at-a-time/json2csv`;
    const socket = await beginUpload(url + query, length, LARGE.json.slice(0, sent));
    if (sent === length) await statusOn(socket);
    else await sleep(200);
    socket.close();
    // This one can run only when the other has let go of its memory.
    const signal = AbortSignal.timeout(15_000);
    const next = await fetch(url, { method: "POST", body: '{"a":1}', signal });
    assert.equal(await next.text(), "a\n1\n");
    await eventually(async () => await spilled(server) === 0);
  });
}

Deno.test("a cancelled response lets go while a read of the upload is never answered", async () => {
  const app = createApp({ memory: 1, idleTimeout: 60_000 });
  const stalled = Promise.withResolvers();
  const body = ReadableStream.from(async function* () {
    yield* chunked(table(MIB).json);
    stalled.resolve();
    await new Promise(() => {});
  }());
  const headers = { "content-length": String(20 * MIB) };
  const first = await app.request("/json2csv?duplex=true&columns=id", {
    method: "POST",
    headers,
    body,
  });
  const cancel = new AbortController();
  const reading = first.body.pipeTo(new WritableStream(), { signal: cancel.signal });
  await stalled.promise.then(() => sleep(10));
  cancel.abort();
  await assert.rejects(reading, { name: "AbortError" });
  let next;
  app.request("/json2csv", { method: "POST", body: '{"a":1}' }).then((answer) => next = answer);
  await eventually(() => next);
  assert.equal(await next.text(), "a\n1\n");
});

test("a request waits for memory, and is refused if none comes free", async ({ url }) => {
  const route = `${url}/crowded/json2csv`;
  let isWanted = true;
  const slow = post(
    route,
    ReadableStream.from(async function* () {
      for (; isWanted; await sleep(100)) yield new Uint8Array(100_000).fill(0x20);
      yield new TextEncoder().encode('{"a":1}');
    }()),
  );
  let response;
  await eventually(async () => {
    response = await post(route, "[]");
    return response.ok ? response.text().then(() => false) : true;
  }).finally(() => isWanted = false);
  assert.equal(response.headers.get("retry-after"), "5");
  await assertProblem(response, 503, { code: "busy" });
  assert.equal(await (await slow).text(), "a\n1\n");
});

test("maxBodySize and limits are the server's", async ({ url }) => {
  const route = `${url}/small/json2csv`;
  const fits = "[]".padEnd(1_000_000);
  assert.equal(await (await post(route, fits)).text(), "");
  for (const wrap of [String, chunked, gzipSync]) {
    for (const body of [`${fits} `, LARGE.json]) {
      await assertProblem(await post(route, wrap(body)), 413, { code: "body-too-large" });
    }
  }
  await assertProblem(await post(route, '{"a":1,"b":2,"c":3}'), 413, { code: "limit" });
});

test("the core's case table passes", async ({ url }) => {
  const { passed, failures } = await (await fetch(`${url}/cases`)).json();
  assert.deepEqual(failures, []);
  assert.ok(passed > 100);
}, "workerd");

const CREDENTIALS = [
  ["private", undefined, 401, "Bearer"],
  ["private", "Basic open sesame", 401, "Bearer"],
  ["private", "Bearer open sesam", 401, 'Bearer error="invalid_token"'],
  ["private", "Bearer open sesame!", 401, 'Bearer error="invalid_token"'],
  ["private", "bearer open sesame", 200, null],
  ["vars", "Bearer other", 401, 'Bearer error="invalid_token"'],
  ["vars", "Bearer secret", 200, null],
  ["locked", undefined, 401, "Bearer"],
  ["locked", "Bearer ", 401, "Bearer"],
];

test("a token guards every conversion", async ({ url }) => {
  for (const [app, authorization, status, challenge] of CREDENTIALS) {
    for (const route of ROUTES) {
      const response = await post(
        `${url}/${app}/${route}`,
        "1",
        authorization && { authorization },
      );
      await response.text();
      const actual = [response.status, response.headers.get("www-authenticate")];
      assert.deepEqual(actual, [status, challenge], `${app}/${route} with ${authorization}`);
    }
  }
});

test("the rate limit counts every conversion and wrong token, by key", async ({ url }) => {
  const send = (route, user) => post(`${url}/rated/${route}`, "1", { user });
  // A period may end on the way, which starts the count again.
  for (const route of ROUTES) {
    let response;
    for (let i = 0; i < 7 && response?.status !== 429; i++) {
      await response?.text();
      response = await send(route, route);
      if (i < 3) assert.equal(response.status, 401);
    }
    assert.equal(response.headers.get("retry-after"), "60");
    await assertProblem(response, 429, { code: "rate-limited" });
  }
}, "workerd");

const ORIGINS = [
  ["private", "https://a.example", "https://a.example"],
  ["private", "https://b.example", null],
  ["vars", "https://b.example", "https://b.example"],
  ["public", "https://c.example", "*"],
  ["plain", "https://a.example", null],
];

test("CORS lets the given origins see preflights, results and refusals", async ({ url }) => {
  for (const [app, origin, allowed] of ORIGINS) {
    const route = `${url}/${app}/json2csv`;
    const asking = { origin, "access-control-request-headers": "authorization" };
    const preflight = await fetch(route, { method: "OPTIONS", headers: asking });
    const result = await post(route, table(200_000).json, { origin });
    for (const response of [preflight, result, await post(route, "?", { origin })]) {
      await response.text();
      assert.equal(response.headers.get("access-control-allow-origin"), allowed, app);
    }
    if (allowed === null) continue;
    assert.equal(preflight.status, 204);
    assert.equal(preflight.headers.get("access-control-allow-headers"), "authorization");
    assert.match(result.headers.get("access-control-expose-headers"), /Rowstream-Warnings/);
  }
});

test("mounted, it knows its prefix, and guards no other route", async ({ url }) => {
  const { servers } = await (await fetch(`${url}/private/openapi.json`)).json();
  assert.deepEqual(servers, [{ url: "/private" }]);
  assert.equal(await (await fetch(`${url}/own`)).text(), "mine");
});

Deno.test("auto with a limit finds the rows of a body that it has to profile twice", async () => {
  const data = Array.from({ length: 40_000 }, (_, id) => [id, "x".repeat(1000)]);
  const body = JSON.stringify({ columns: ["id", "text"], data });
  const response = await createApp().request("/json2csv?auto=true&limit=1", {
    method: "POST",
    body,
  });
  assert.equal(await response.text(), `id,text\n0,${"x".repeat(1000)}\n`);
});
