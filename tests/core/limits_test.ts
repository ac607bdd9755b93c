/** Each limit from both sides. bench/suites/limits.ts does the same at the default sizes. */
import assert from "node:assert/strict";
import { csvToJson, jsonToCsv, parseCsv, query, stringifyCsv } from "../../mod.ts";

const nest = (depth) => `${'{"a":'.repeat(depth)}1${"}".repeat(depth)}`;
const keys = (count) => Array.from({ length: count }, (_, i) => `k${i}`);
const record = (count) => Object.fromEntries(keys(count).map((key) => [key, 1]));

/** The limit, what is tried, and a call whose input has a given size. */
const ROWS = [
  ["depth", "JSON text", (n, options) => jsonToCsv(nest(n), options)],
  ["depth", "skipped JSON text", (n, options) => jsonToCsv(nest(n), { ...options, select: "b" })],
  ["depth", "values", (n, options) => stringifyCsv([JSON.parse(nest(n))], options)],
  ["depth", "a header", (n, options) => csvToJson(`${keys(n).join(".")},b\n1,2\n`, options)],
  ["recordSize", "JSON text", (n, options) => jsonToCsv(`[{"a":"${"x".repeat(n - 8)}"}]`, options)],
  ["recordSize", "values", (n, options) => stringifyCsv([{ a: "x".repeat(n) }], options)],
  ["recordSize", "a row", (n, options) => parseCsv(`a,b\n${"x".repeat(n - 2)},1\n`, options)],
  ["recordSize", "quotes", (n, options) => parseCsv(`a,b\n1,"${"\n".repeat(n - 4)}"\n`, options)],
  ["columns", "JSON text", (n, options) => jsonToCsv(JSON.stringify(record(n)), options)],
  ["columns", "new keys", (n, options) => stringifyCsv(keys(n).map((k) => ({ [k]: 1 })), options)],
  ["columns", "a header", (n, options) => parseCsv(keys(n).join(), options)],
  [
    "unwindRows",
    "values",
    (n, options) => stringifyCsv([{ t: keys(n) }], { ...options, unwind: true }),
  ],
  ["pathLength", "query", (n, options) => query({}, "x".repeat(n), options)],
];

for (const [name, what, call] of ROWS) {
  for (const limit of [20, 1000]) {
    Deno.test(`limits.${name} of ${limit} admits that much and no more: ${what}`, () => {
      const options = { limits: { [name]: limit } };
      assert.doesNotThrow(() => call(limit, options));
      assert.throws(() => call(limit + 1, options), { code: "limit", message: new RegExp(name) });
    });
  }
}

Deno.test("a raised depth does not overflow the stack", () => {
  const options = { limits: { depth: 100_000 } };
  const json = nest(50_000);
  const expected = `${Array(1000).fill("a").join(".")}\n"${nest(49_000).replaceAll('"', '""')}"\n`;
  assert.equal(jsonToCsv(json, options), expected);
  assert.equal(stringifyCsv([JSON.parse(json)], options), expected);
});

Deno.test("a small input cannot make a huge row", () => {
  const options = { columns: Array(1000).fill("a"), limits: { recordSize: 2000 } };
  assert.throws(() => jsonToCsv(`{"a":"${"x".repeat(1000)}"}`, options), { code: "limit" });
});
