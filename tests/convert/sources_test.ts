import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { convert } from "../../src/convert/mod.ts";
import { bytesOf, chunked } from "../core/drive.ts";
import { seeded } from "../path/random.ts";

const text = async (...args) => await (await convert(...args)).text();
const streamOf = (chunks) => ReadableStream.from(chunks);
async function* each(items) {
  yield* items;
}

const RECORDS = [{ id: 1 }, { id: 2, note: "é" }];
const JSON_TEXT = JSON.stringify({ page: 1, items: RECORDS });
const CSV = "id,note\n1,\n2,é\n";

const SOURCES = {
  "text": () => JSON_TEXT,
  "bytes": () => bytesOf(JSON_TEXT),
  "an ArrayBuffer": () => bytesOf(JSON_TEXT).slice().buffer,
  "a Blob": () => new Blob([JSON_TEXT]),
  "a File with a misleading name": () => new File([JSON_TEXT], "a.csv"),
  "a Request": () => new Request("http://localhost/", { method: "POST", body: JSON_TEXT }),
  "a Response": () => new Response(JSON_TEXT),
  "a stream of single bytes": () => streamOf(chunked(JSON_TEXT, [1])),
  "an async iterable of text": () => each(JSON_TEXT),
  "gzip": () => new Blob([gzipSync(JSON_TEXT)]),
  "a stream of gzip": () => streamOf(chunked(new Uint8Array(gzipSync(JSON_TEXT)), [3])),
  "UTF-16": () => Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le"),
  "records": () => RECORDS,
  "a generator of records": () => RECORDS.values(),
  "a cursor": () => each(RECORDS),
  "a stream of records": () => streamOf(RECORDS),
  "several files": () => RECORDS.map((record) => new Blob([JSON.stringify([record])])),
};
for (const [name, make] of Object.entries(SOURCES)) {
  Deno.test(`convert reads ${name}`, async () => assert.equal(await text(make()), CSV));
}

const REFUSED = [
  ["a promise", () => Promise.resolve("a"), /Await a promise/],
  ["a parsed document", () => ({ items: [] }), /JSON.stringify/],
  ["a failed response", () => new Response("[]", { status: 500 }), /status 500/],
  ["gzip that is cut off", () => gzipSync(JSON_TEXT).subarray(0, 30), /gzip/i],
  ["JSON that is cut off", () => JSON_TEXT.slice(0, -3), /ends/],
];
for (const [name, make, message] of REFUSED) {
  Deno.test(`convert refuses ${name}`, () =>
    assert.rejects(() => text(make()), { name: "RowstreamError", message }));
}

Deno.test("a URL is text, and is not fetched", async () => {
  assert.equal(
    await text("url\nhttp://localhost/a.json\n", { to: "ndjson" }),
    '{"url":"http://localhost/a.json"}\n',
  );
});

/** Over 2 MB that compress badly, with a key in the last record alone. */
function lateKey() {
  const { below } = seeded(1);
  const records = Array.from({ length: 100_000 }, () => ({ a: below(1e9), b: below(1e9) }));
  const rows = records.map(({ a, b }) => `${a},${b},\n`).join("");
  records.push({ late: 1 });
  return { records, json: JSON.stringify(records), csv: `a,b,late\n${rows},,1\n` };
}

function memorySpill() {
  const spill = { blocks: [], discards: 0 };
  spill.open = () => ({
    write: (index, bytes) => void (spill.blocks[index] = bytes),
    read: (index) => spill.blocks[index],
    discard: () => void spill.discards++,
  });
  return spill;
}

Deno.test("a source that comes once gets every column, from memory or a spill", async () => {
  const { records, json, csv } = lateKey();
  const limits = { spoolSize: 100_000 };
  for (const make of [() => streamOf(chunked(json, [65536])), () => each(records)]) {
    const spill = memorySpill();
    assert.ok(await text(make(), { spill: spill.open }) === csv);
    assert.equal(spill.blocks.length, 0);
    assert.ok(await text(make(), { limits, spill: spill.open }) === csv);
    assert.ok(spill.blocks.length > 0);
    assert.equal(spill.discards, 1);
    assert.ok(await text(make(), { limits }) === csv);
    await assert.rejects(() => text(make(), { limits, spill: false }), {
      code: "limit",
      message: /Raise limits.spoolSize/,
    });
  }
  assert.ok(await text(new Blob([json]), { limits, spill: false }) === csv);
});

Deno.test("a spill is discarded when the body is cancelled, and its failure is named", async () => {
  const { json } = lateKey();
  const spill = memorySpill();
  const options = { limits: { spoolSize: 1000 }, spill: spill.open };
  await (await convert(streamOf(chunked(json, [65536])), options)).body.cancel();
  assert.equal(spill.discards, 1);
  const full = () => Promise.reject(new Error("disk full"));
  await assert.rejects(convert(streamOf(chunked(json, [65536])), { ...options, spill: full }), {
    code: "storage",
    message: /disk full/,
  });
});

function endless(item) {
  const source = { isClosed: false };
  source[Symbol.asyncIterator] = async function* () {
    try {
      for (;;) yield item;
    } finally {
      source.isClosed = true;
    }
  };
  return source;
}
const aMoment = () => new Promise((resolve) => setTimeout(resolve, 20));

Deno.test("limit stops reading an endless source, and closes it", async () => {
  const sources = [
    ['{"a":1}\n'.repeat(1000), "a\n1\n1\n"],
    [{ a: 1 }, "a\n1\n1\n"],
    ["a,b\n".concat("1,2\n".repeat(1000)), "a,b\n1,2\n1,2\n"],
  ];
  for (const [item, csv] of sources) {
    const source = endless(item);
    assert.equal(await text(source, { limit: 2, to: "csv" }), csv);
    await aMoment();
    assert.ok(source.isClosed);
  }
});

Deno.test("a signal stops the work with its reason, after progress was told", async () => {
  const controller = new AbortController();
  const source = endless('{"a":1}\n'.repeat(1000));
  const onProgress = ({ bytes }) => bytes > 2e6 && controller.abort(new Error("enough"));
  await assert.rejects(convert(source, { signal: controller.signal, onProgress }), /enough/);
  await aMoment();
  assert.ok(source.isClosed);
});

Deno.test("where filters every kind of source, and says so if nothing passes", async () => {
  const sources = [() => RECORDS, () => each(RECORDS), () => JSON_TEXT, () => CSV];
  for (const source of sources) {
    const warned = [];
    const onWarning = ({ code, message }) => code === "no-match" && warned.push(message);
    const options = { to: "csv", exclude: ["id"], onWarning };
    assert.equal(await text(source(), { ...options, where: "@.id > 1" }), "note\né\n");
    assert.deepEqual(warned, []);
    assert.equal(await text(source(), { ...options, where: "@.di > 1" }), "");
    assert.match(warned.join("\n"), /^No record passed the filter "@.di > 1"[^\n]*$/);
  }
  await assert.rejects(convert(RECORDS, { where: "id = 1" }), /Write where as in: @.level/);
});

Deno.test("JSON under a line of text is pointed out, and JSON in cells is not", async () => {
  const warningsOf = async (input, options) => {
    const warned = [];
    const onWarning = ({ message }) => /there is JSON/.test(message) && warned.push(message);
    return [await text(input, { ...options, onWarning }).catch(() => ""), warned];
  };
  const log = 'Starting...\n{"a":1,"b":"x"}\n{"a":2,"b":"y"}\n';
  assert.match((await warningsOf(log))[1][0], /line 2.*from to "ndjson" and badRows to "skip"/);
  const advised = await warningsOf(log, { from: "ndjson", badRows: "skip" });
  assert.deepEqual(advised, ["a,b\n1,x\n2,y\n", []]);
  for (const table of ['j,n\n"{\n""a"": 1}",1\n', 'j\tn\n{"a":1}\t1\n']) {
    assert.deepEqual((await warningsOf(table))[1], []);
  }
});

Deno.test("the advice for NDJSON whose last line is cut off works", async () => {
  const cut = '{"a":1}\n{"a":2}\n{"a":';
  await assert.rejects(text(cut), /cut off.*set badRows to "skip"/);
  assert.equal(await text(cut, { badRows: "skip" }), "a\n1\n2\n");
});
