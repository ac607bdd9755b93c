/** Options and records from another realm, as an iframe or Jest gives them. */
import assert from "node:assert/strict";
import { runInNewContext as foreign } from "node:vm";
import * as rowstream from "../../mod.ts";
import { through } from "./through.ts";

const { jsonToCsv, JsonParseStream, parseCsv, query, stringifyCsv } = rowstream;

Deno.test("options from another realm are taken, with their functions and patterns", async () => {
  const options = foreign(`({
    transforms: [function* (record) { yield record; }, (record) => [record]],
    columns: [{ path: ["a"], value: (a) => a + 1, format: (a) => a * 2 }, "*"],
    exclude: [/^c/],
    sort: (x, y) => y.localeCompare(x),
    formatters: { header: (name) => name.toUpperCase() },
    onWarning() {},
  })`);
  assert.equal(jsonToCsv('{"a":1,"b":2,"c":3}', options), "B,A\n2,4\n");
  const reading = foreign("({ types: { a: (text) => text.length }, exclude: [/b/] })");
  assert.deepEqual(parseCsv("a,b\nxyz,1\n", reading), [{ a: 3 }]);
  const selecting = foreign(`({ select: [/a/, (key) => key === 1], map: (n) => -n })`);
  assert.deepEqual(await through(new JsonParseStream(selecting), ['{"a":[1,2]}']), [-2]);
  assert.deepEqual(query({ ab: 1, c: 2 }, foreign("[/^a/]")), [1]);
});

Deno.test("values from another realm are written as those of this one", () => {
  const source = `[{
    date: new Date(0), invalid: new Date(NaN), map: new Map([["k", 1]]), set: new Set([1]),
    bytes: Uint8Array.of(1), buffer: new ArrayBuffer(1), pattern: /x/, error: new RangeError("no"),
    boxed: [Object(1), Object("s"), Object(true), Object(2n)], nested: { list: [{ pw: 1 }] },
  }]`;
  const formatters = { date: { date: "date" }, json: (value) => value };
  for (const options of [{}, { unwind: true }, { formatters, exclude: ["$..pw"] }]) {
    assert.equal(stringifyCsv(foreign(source), options), stringifyCsv((0, eval)(source), options));
  }
  assert.equal(stringifyCsv(foreign("[{ d: new Date(0) }]"), { formatters }), "d\n1970-01-01\n");
  assert.throws(() => stringifyCsv(foreign("[{ a: Promise.resolve() }]")), /promise/);
  assert.throws(() => stringifyCsv([1], foreign("({ transforms: [async (n) => n] })")), /promise/);
});

Deno.test("bytes from another realm are read", () => {
  for (const bytes of ["Uint8Array.of(91, 49, 93)", "Uint8Array.of(91, 49, 93).buffer"]) {
    assert.equal(jsonToCsv(foreign(bytes)), "value\n1\n");
  }
});
