import assert from "node:assert/strict";
import * as rowstream from "../../mod.ts";
import { textThrough, through } from "./harness.ts";

const { CsvParseStream, CsvStringifyStream, CsvToJsonStream, JsonParseStream } = rowstream;
const { JsonStringifyStream, JsonToCsvStream, csvLines, sniffCsv, stringifyCsv } = rowstream;
const turn = () => new Promise((resolve) => setTimeout(resolve, 20));
const given = { delimiter: ",", types: "string", header: ["a"] };
const cycle = [];
cycle.push(cycle);

/** Each stream, with a chunk that gives output at once and one that is refused. */
const STREAMS = [
  [JsonToCsvStream, { columns: ["a"] }, '{"a":1}', "{]"],
  [CsvToJsonStream, given, "1\n", "1,2\n"],
  [CsvParseStream, given, "1\n", "1,2\n"],
  [CsvStringifyStream, { columns: ["a"] }, { a: 1 }, { a: cycle }],
  [JsonParseStream, {}, '{"a":1}', "{]"],
  [JsonStringifyStream, {}, 1, cycle],
];

function endless(chunk) {
  const source = { pulls: 0, reason: undefined };
  source.stream = new ReadableStream({
    pull: (controller) => void (source.pulls++, controller.enqueue(chunk)),
    cancel: (reason) => void (source.reason = reason),
  });
  return source;
}

for (const [Stream, options, good, bad] of STREAMS) {
  Deno.test(`${Stream.name} stops its source while nobody reads, and cancels it`, async () => {
    const source = endless(good);
    const stream = new Stream(options);
    assert.ok(stream instanceof TransformStream);
    const reader = source.stream.pipeThrough(stream).getReader();
    await reader.read();
    await turn();
    const { pulls } = source;
    await turn();
    assert.equal(source.pulls, pulls);
    await reader.cancel("enough");
    await turn();
    assert.equal(source.reason, "enough");
  });

  Deno.test(`${Stream.name} hands on its source's error`, async () => {
    const failure = new Error("lost the connection");
    const source = new ReadableStream({
      start: (controller) => controller.enqueue(good),
      pull: (controller) => controller.error(failure),
    });
    await assert.rejects(Array.fromAsync(source.pipeThrough(new Stream(options))), failure);
  });

  Deno.test(`${Stream.name} gives the rows before an error, then sends it both ways`, async () => {
    const source = endless(bad);
    const stream = new Stream(options);
    const writer = stream.writable.getWriter();
    const written = writer.write(good);
    writer.releaseLock();
    const reader = source.stream.pipeThrough(stream).getReader();
    assert.equal((await reader.read()).done, false);
    await written;
    await assert.rejects(reader.read(), rowstream.RowstreamError);
    await turn();
    assert.ok(source.reason instanceof rowstream.RowstreamError);
  });

  Deno.test(`${Stream.name} can be aborted while a write waits for a reader`, async () => {
    const stream = new Stream(options);
    const writer = stream.writable.getWriter();
    const writes = Promise.allSettled([writer.write(good), writer.write(good)]);
    await turn();
    await writer.abort("stop");
    await writes;
    await assert.rejects(stream.readable.getReader().read(), (reason) => reason === "stop");
  });
}

Deno.test("one chunk that unwinds into a million rows is made only as it is read", async () => {
  const wide = Array.from({ length: 1000 }, (_, i) => i);
  let cells = 0;
  const columns = ["a", { path: "b", value: (b) => (cells++, b) }];
  const source = ReadableStream.from([JSON.stringify({ a: wide, b: wide })]);
  const reader = source.pipeThrough(new JsonToCsvStream({ unwind: true, columns })).getReader();
  await reader.read();
  await turn();
  assert.ok(cells > 0 && cells < 100_000, `${cells} rows were made`);
  await reader.cancel();
});

Deno.test("chunks of output are the reader's to keep, and input may be reused", async () => {
  const buffer = new Uint8Array(8);
  const stream = new JsonToCsvStream({ columns: ["a"] });
  const output = Array.fromAsync(stream.readable);
  const writer = stream.writable.getWriter();
  for (const json of ['{"a":1} ', '{"a":2} ']) {
    new TextEncoder().encodeInto(json, buffer);
    await writer.write(buffer);
  }
  await writer.close();
  assert.equal(await new Blob(await output).text(), "a\n1\n2\n");
});

Deno.test("value streams work in batches", async () => {
  const batches = await through(new CsvParseStream({ batch: true }), ["a,b\n1,2\n3,4\n"]);
  assert.deepEqual(batches, [[{ a: 1, b: 2 }, { a: 3, b: 4 }]]);
  assert.deepEqual(await through(new JsonParseStream({ batch: true }), ["[1,2,", "3]"]), [[1, 2], [
    3,
  ]]);
});

Deno.test("text and records in the wrong place are refused by name", async () => {
  await assert.rejects(textThrough(new JsonToCsvStream(), [{ a: 1 }]), /CsvStringifyStream/);
  assert.throws(() => stringifyCsv("[]"), /jsonToCsv/);
  assert.throws(() => rowstream.parseCsv(null), { code: "invalid-value" });
});

Deno.test("a caller's own error passes through unchanged", async () => {
  const failure = new RangeError("mine");
  const map = () => {
    throw failure;
  };
  await assert.rejects(through(new JsonParseStream({ map }), ["[1]"]), failure);
});

Deno.test("csvLines is lazy", () => {
  function* endless() {
    for (let n = 0;; n++) yield { n, text: "x\ny" };
  }
  const [header, first] = csvLines(endless(), { eol: "\r\n" });
  assert.deepEqual([header, first], ["n,text", '0,"x\ny"']);
});

Deno.test("sniffCsv takes the start of a file, and gives options that read it", () => {
  const csv = "Title here\nname;n\n'é;x';1\n'é';2\n";
  const dialect = sniffCsv(new TextEncoder().encode(csv).subarray(0, -5));
  assert.deepEqual(dialect, {
    delimiter: ";",
    quote: "'",
    escape: undefined,
    trim: false,
    skipLines: 1,
  });
  assert.deepEqual(rowstream.parseCsv(csv, dialect), [{ name: "é;x", n: 1 }, { name: "é", n: 2 }]);
});
