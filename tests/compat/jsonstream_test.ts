import assert from "node:assert/strict";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import ours from "../../src/compat/jsonstream/mod.ts";
import { JSONStream as original } from "./deps.ts";
import { assertSame, dataOf, eventsOf, table, textOf, withSeeds } from "./harness.ts";

const COUCH = { total_rows: 2, rows: [{ id: "a", doc: { hello: 1 } }, { id: "b", docs: 2 }] };
const DOCS = {
  total: 5,
  docs: [
    { key: { value: 0, some: "property" } },
    { value: 1 },
    { value: 2 },
    { blbl: [{}, { a: 0, b: 1, value: 3 }, 10] },
    { value: 4 },
  ],
};

table("JSONStream's manual", {
  "a dotted pattern": [COUCH, ["rows.*.doc"], [{ hello: 1 }]],
  "an array with a RegExp": [COUCH, [["rows", true, /^doc/]], [{ hello: 1 }, 2]],
  "recursion": [DOCS, ["docs..value"], [0, 1, 2, 3, 4]],
  "recursion in an array": [DOCS, [["docs", { recurse: true }, "value"]], [0, 1, 2, 3, 4]],
  "a map that filters": [DOCS, ["docs..value", (n) => n % 2 ? n * 10 : null], [10, 30]],
  "keys": [{ a: { x: 1 } }, ["a.$*"], [{ value: 1, key: "x" }]],
  "paths": [{ a: [7] }, [["a", { emitPath: true }]], [{ value: 7, path: ["a", 0] }]],
  "no pattern": [COUCH, [], [COUCH]],
}, async (document, args, expected) => {
  for (const { parse } of [original, ours]) {
    assert.deepEqual(await dataOf(parse(...args), [JSON.stringify(document)]), expected);
  }
});

const FLAT = ["a", "b", "0", "1", true, /^[ab1]/, (key) => key !== "a", { emitKey: true }];
const MAPS = [undefined, (value, path) => value === 1 ? null : [path, value]];

table("parse agrees with JSONStream", {
  "on data, header and footer": [[...FLAT, { emitPath: true }], ["data", "header", "footer"]],
  "on the data of recursive patterns": [[...FLAT, { recurse: true }, false, ""], ["data"]],
}, (items, events) =>
  withSeeds(1500, ({ document, some, pick, chunks }) => {
    const pattern = some(1, 3, () => pick(items));
    const json = some(1, 2, () => JSON.stringify(document(4), null, pick([0, 1]))).join("\n");
    const [pieces, map] = [chunks(json), pick(MAPS)];
    const run = ({ parse }) => () => eventsOf(parse(pattern, map), pieces, events);
    return assertSame(run(ours), run(original), [json, pattern]);
  }));

Deno.test("stringify and stringifyObject agree with JSONStream, chunk for chunk", () =>
  withSeeds(200, ({ document, some, pick }) => {
    const args = pick([[], [false], ["<", "|", ">"], [null, "x", "y", 2], [
      "[",
      ",\n",
      "]\n",
      "\t",
    ]]);
    const values = some(0, 4, () => pick([document(2), null, "", 0]));
    const [name, items] = pick([
      ["stringify", values],
      ["stringifyObject", values.map((value, i) => [`"${i}`, value])],
    ]);
    const run = (library) => () => dataOf(library[name](...args), items);
    return assertSame(run(ours), run(original), [name, args, items]);
  }));

table("keeps what JSONStream loses", {
  "documents that are falsy": ["parse", [], ['0 false "" 1'], [0, false, "", 1]],
  "a long negative integer": ["parse", ["*"], ["[-9007199254740993]"], ["-9007199254740993"]],
  "valid JSON around undefined": ["stringify", ["[", ",", "]"], [undefined], ["[null", "]"]],
  "valid JSON around a number as key": [
    "stringifyObject",
    ["{", ",", "}"],
    [["a", undefined], [1, 2]],
    ['{"1":2', "}"],
  ],
}, async (name, args, chunks, expected) => {
  assert.notDeepEqual(await dataOf(original[name](...args), chunks), expected);
  assert.deepEqual(await dataOf(ours[name](...args), chunks), expected);
});

Deno.test("a long integer is a string wherever it stands, as in JSONStream", async () => {
  for (let padding = 0; padding < 20; padding++) {
    const json = `[{"${"k".repeat(padding)}":9007199254740993},0.12345678901234567,1e21,1${
      "0".repeat(17)
    }]`;
    assert.deepEqual(
      await dataOf(ours.parse("*"), [json]),
      await dataOf(original.parse("*"), [json]),
    );
  }
});

Deno.test("cut-off JSON is an error, after the values before it", async () => {
  assert.deepEqual(await dataOf(original.parse("*"), ["[1,2,{"]), [1, 2]);
  for (const [json, code] of [["[1,2,{", "truncated"], ["[1,2,}]", "invalid-json"]]) {
    const pulled = [];
    await assert.rejects(async () => {
      for await (const value of Readable.from([json]).pipe(ours.parse("*"))) pulled.push(value);
    }, { code });
    const pushed = [];
    const stream = ours.parse("*").on("data", (value) => pushed.push(value));
    await assert.rejects(dataOf(stream, [json]), { code });
    assert.deepEqual([pulled, pushed], [[1, 2], [1, 2]]);
  }
});

Deno.test("a value that cannot be written is an error event", async () => {
  await assert.rejects(textOf(ours.stringify(), [1, 2n, 3]), TypeError);
});

Deno.test("data is emitted before write returns", () => {
  const values = [];
  ours.parse("*").on("data", (value) => values.push(value)).write("[1,2,");
  assert.deepEqual(values, [1, 2]);
});

Deno.test("a stream whose map takes every value ends without a reader", async () => {
  let sum = 0;
  const stream = ours.parse("*", (n) => void (sum += n));
  await new Promise((resolve) => stream.on("end", resolve).end("[1,2,3]"));
  assert.equal(sum, 6);
});

Deno.test("a slow reader holds back the source, and gets everything in order", async () => {
  const count = 2000;
  let made = 0;
  let lead = 0;
  const lines = [];
  function* source() {
    while (made < count) yield `{"n":${made++}}`;
  }
  const slow = new Writable({
    objectMode: true,
    write(line, _, done) {
      lead = Math.max(lead, made - lines.push(line));
      setImmediate(done);
    },
  });
  await pipeline(Readable.from(source()), ours.parse("n"), ours.stringify(false), slow);
  assert.equal(lines.join(""), Array.from({ length: count }, (_, n) => n).join("\n"));
  assert.ok(lead < 200, `The source was ${lead} ahead`);
});
