/** How far a stream looks for its columns. */
import assert from "node:assert/strict";
import { csvLines, CsvStringifyStream, jsonToCsv } from "../../mod.ts";
import { jsonToCsvCore } from "../../src/streams/json_to_csv.ts";
import { chunked, drive } from "./drive.ts";
import { textThrough } from "./through.ts";

const MIB = 1024;

/** Records of about 1 KiB. `keys` says which of them brings which new key. */
const recordsOf = (count, keys) =>
  Array.from(
    { length: count },
    (_, i) => ({ a: "-".repeat(1016), ...keys[i] && { [keys[i]]: 1 } }),
  );

function convert(count, keys, options = {}, chunkSize = 65_536) {
  const json = recordsOf(count, keys).map((record) => JSON.stringify(record)).join("\n");
  const { text, error, warnings } = drive(jsonToCsvCore, chunked(json, [chunkSize]), options);
  return [text.split("\n", 1)[0], ...[error ?? [], warnings].flat().map(({ code }) => code)];
}

/** How many KiB a stream takes before it puts out anything. */
function waitOf(keys) {
  const core = jsonToCsvCore({});
  return recordsOf(40 * MIB, keys)
    .findIndex((record) => [...core.write(`${JSON.stringify(record)}\n`)].length > 0);
}

Deno.test("the look-ahead lasts to eight times the offset of the last new key", async () => {
  const keys = { [MIB / 2]: "b", [3 * MIB]: "c" };
  assert.deepEqual(convert(4 * MIB, keys), ["a,b,c"]);
  assert.deepEqual(convert(4 * MIB, keys, {}, Infinity), ["a,b,c"]);
  assert.deepEqual(convert(5 * MIB, { [MIB / 2]: "b", [4.5 * MIB]: "c" }), ["a,b", "late-column"]);
  assert.match(await textThrough(new CsvStringifyStream(), recordsOf(4 * MIB, keys)), /^a,b,c\n/);
});

Deno.test("uniform records wait for 1 MiB, and none wait for more than 32", () => {
  assert.ok(Math.abs(waitOf({ 9: "b" }) - MIB) < 2);
  const keys = Object.fromEntries([0.5, 3, 20, 30, 39].map((at) => [at * MIB, `k${at}`]));
  assert.ok(Math.abs(waitOf(keys) - 32 * MIB) < 2);
});

Deno.test("a given lookahead or lateColumns keeps the look-ahead from growing", () => {
  const keys = { [MIB / 2]: "b", [1.5 * MIB]: "c" };
  for (
    const options of [{ lookahead: 2 ** 20 }, { lateColumns: "error" }, { lateColumns: "ignore" }]
  ) {
    assert.deepEqual(convert(2 * MIB, keys, options), ["a,b", "late-column"]);
  }
});

Deno.test("keys that get no column do not prolong the look-ahead", () => {
  const keys = { [MIB / 2]: "b", [1.5 * MIB]: "c" };
  assert.deepEqual(convert(2 * MIB, keys, { exclude: ["b"] }), ["a", "late-column"]);
});

Deno.test("records that unwind into very many formatted rows are not all held", () => {
  let taken = 0;
  function* records() {
    for (; taken < 200; taken++) yield { note: "-".repeat(4000), t: Array(500).fill(1) };
  }
  const [header] = csvLines(records(), { unwind: true, formatters: { number: (n) => n } });
  assert.equal(header, "note,t");
  assert.ok(taken < 40, `${taken} records of 2 MB of rows each were held`);
});

Deno.test("a late key does not make a rename function run twice", () => {
  const text = `${'{"id":1}\n'.repeat(20_000)}{"late":2}`;
  let calls = 0;
  const csv = jsonToCsv(text, { rename: (name) => `${name}_${++calls}` });
  assert.equal(csv.split("\n", 1)[0], "id_1,late_2");
});
