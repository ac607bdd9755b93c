import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { exportJson, exportRecords } from "../../src/export/mod.ts";
import { collect, noise } from "./readers.ts";

function watchedSink(write = () => {}) {
  const events = [];
  const sink = new WritableStream({
    write,
    close: () => void events.push("close"),
    abort: (reason) => void events.push(reason),
  });
  return { sink, events };
}

Deno.test("progress rises to the result, and onComplete follows the close", async () => {
  const { sink, events } = watchedSink();
  const steps = [];
  const result = await exportRecords(noise(2000), sink, {
    onProgress: (progress) => steps.push(progress),
    onComplete: (result) => sleep(1).then(() => events.push(result)),
  });
  assert.deepEqual(events, ["close", result]);
  assert.ok(steps.length > 3 && steps.every(({ bytes }, i) => bytes > (steps[i - 1]?.bytes ?? 0)));
  assert.deepEqual(steps.at(-1), { rows: 2000, bytes: result.bytes });
});

Deno.test("a stalled sink stops the source, and an abort still ends both", async () => {
  const stop = new AbortController();
  const stalled = Promise.withResolvers();
  let taken = 0;
  let isEnded = false;
  async function* source() {
    try {
      for (const record of noise(100_000)) yield (taken++, record);
    } finally {
      isEnded = true;
    }
  }
  const { sink } = watchedSink(() => (stalled.resolve(), new Promise(() => {})));
  const exported = exportRecords(source(), sink, { signal: stop.signal });
  await stalled.promise;
  await sleep(50);
  assert.ok(taken < 3000, `${taken} records of 1 kB were taken`);
  stop.abort("enough");
  await assert.rejects(exported, (reason) => reason === "enough");
  await sleep(0);
  assert.ok(isEnded);
});

Deno.test("an abort ends a stalled source and aborts the sink", async () => {
  const stop = new AbortController();
  const { sink, events } = watchedSink();
  const source = new ReadableStream({
    pull: () => void setTimeout(() => stop.abort("late")),
    cancel: (reason) => void events.push(`source ${reason}`),
  }, { highWaterMark: 0 });
  await assert.rejects(exportJson(source, sink, { signal: stop.signal }), (e) => e === "late");
  assert.deepEqual(events, ["source late", "late"]);
});

Deno.test("timers run although neither source nor sink ever waits", async () => {
  const stop = new AbortController();
  const onProgress = () => void setTimeout(() => stop.abort());
  const options = { signal: stop.signal, onProgress };
  const exported = exportRecords(noise(50_000), new WritableStream(), options);
  await assert.rejects(exported, { name: "AbortError" });
});

Deno.test("a signal that is aborted already lets nothing start", async () => {
  const destination = { open: () => assert.fail("opened") };
  const signal = AbortSignal.abort();
  await assert.rejects(exportRecords([{}], destination, { signal }), { name: "AbortError" });
});

const FAILURES = {
  "cut-off JSON": [exportJson, () => '[{"a":1},{"a":', { code: "truncated", record: 2 }],
  "a late key": [exportRecords, function* () {
    yield* noise(2000);
    yield { late: 1 };
  }, { code: "late-column", record: 2001 }],
  "a source that throws": [exportRecords, async function* () {
    yield* noise(3000);
    throw new Error("cursor lost");
  }, { message: "cursor lost" }],
  "bytes for records": [exportRecords, () => new Response("{}").body, { message: /exportJson/ }],
};

for (const [name, [run, source, expected]] of Object.entries(FAILURES)) {
  Deno.test(`${name} aborts the sink and never completes`, async () => {
    const { sink, events } = watchedSink();
    const exported = run(source(), sink, { onComplete: () => events.push("complete") });
    await assert.rejects(exported, expected);
    assert.deepEqual(events, [await exported.catch((error) => error)]);
  });
}

Deno.test("a sink that fails ends the source", async () => {
  const source = noise(100_000);
  const { sink } = watchedSink(() => Promise.reject(new Error("disk full")));
  await assert.rejects(exportRecords(source, sink), /disk full/);
  assert.equal(source.next().done, true);
});

Deno.test("the key of a destination gives the format and the name", async () => {
  const open = () => ({ write: async () => {}, close: async () => {} });
  const names = { "a/b.XLSX": "Sheet1", "a\\q:1.csv.gz": "q_1.csv", "v1.2": "v1.2-001.csv" };
  for (const [key, name] of Object.entries(names)) {
    assert.equal((await exportRecords([{ a: 1 }], { key, open })).files[0].name, name);
  }
});

const REFUSALS = [
  [{ rowPerFile: 5 }, /Did you mean rowsPerFile\?/],
  [{ rowsPerFile: 0 }, /rowsPerFile takes a number from 1$/],
  [{ format: "xlsx", rowsPerFile: 1_048_576 }, /from 1 to 1048575/],
  [{ format: "xls" }, /Did you mean "xlsx"/],
  [{ format: "xlsx", delimiter: ";" }, /Leave out delimiter/],
  [{ format: "gzip", rowsPerFile: 5 }, /Leave out rowsPerFile/],
  [{ isoDates: true }, /Leave out isoDates/],
  [{ level: 10 }, /from 0 to 9/],
  [{ name: "../up" }, /cannot be the name of a file/],
  [{ signal: new AbortController() }, /takes an AbortSignal/],
  [{ finalEol: false }, /Unknown option "finalEol"/],
];

for (const [options, message] of REFUSALS) {
  Deno.test(`refuses ${JSON.stringify(options)}`, async () => {
    await assert.rejects(collect(exportRecords, [], options), { code: "invalid-option", message });
  });
}

Deno.test("refuses what is no source or no destination", async () => {
  await assert.rejects(collect(exportRecords, "[]"), { code: "invalid-value" });
  await assert.rejects(collect(exportJson, 5), { code: "invalid-value" });
  await assert.rejects(exportRecords([], "out.zip"), /must be a WritableStream/);
});
