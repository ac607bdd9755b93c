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
