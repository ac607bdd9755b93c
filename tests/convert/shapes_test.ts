import assert from "node:assert/strict";
import { jsonToCsv } from "../../mod.ts";
import { convert, inspect } from "../../src/convert/mod.ts";
import { jsonParseCore } from "../../src/streams/json_parse.ts";
import { jsonToCsvCore } from "../../src/streams/json_to_csv.ts";
import { chunked, drive } from "../core/drive.ts";
import { seeded } from "../path/random.ts";
import { SHAPES } from "./shapes.ts";

const text = async (...args) => await (await convert(...args)).text();

for (const [name, json, expected, pinned] of SHAPES) {
  Deno.test(`auto: ${name}`, async () => {
    const csv = await text(json);
    if (expected instanceof RegExp) assert.match(csv, expected);
    else assert.equal(csv, expected);
    assert.deepEqual((await inspect(json)).options, pinned);
    assert.equal(jsonToCsv(json, pinned), csv);
    const [whole, ...cut] = [[1e6], [1], [7]].map((sizes) =>
      drive(jsonToCsvCore, chunked(json, sizes), { auto: true })
    );
    assert.equal(whole.text, csv);
    for (const run of cut) assert.deepEqual(run, whole);
    if (pinned.lenient) assert.throws(() => jsonToCsv(json), /Set lenient to true/);
  });
}

Deno.test("the options from inspect give the automatic result with nothing guessed", async () => {
  const { below, pick, some } = seeded(13);
  const keysOf = () =>
    pick([["id", "name", "data", "items", "page", "columns", "a.b"], ["0", "1", "2"], [
      "u1",
      "u2",
      "u3",
    ], ["S", "N"]]);
  const make = (depth) => {
    if (depth === 0 || below(4) === 0) return () => pick([1, 2.5, "a", "b", "7", true, null]);
    if (below(12) === 0) {
      const cell = make(depth - 1);
      return () => ({ columns: ["a", "b"], rows: some(1, 3, () => some(1, 2, cell)) });
    }
    const [child, other, keys, count] = [make(depth - 1), make(depth - 1), keysOf(), below(5)];
    return below(2) ? () => some(below(4) ? count : 0, count, child) : () =>
      Object.fromEntries(
        keys.slice(0, count + 1).filter(() => below(8)).map((
          key,
          i,
        ) => [key, i % 3 === 2 ? other() : child()]),
      );
  };
  const used = new Set();
  for (let run = 0; run < 600; run++) {
    const json = some(1, pick([1, 1, 2]), make(4)).map((it) => JSON.stringify(it)).join("\n");
    const { options, tables } = await inspect(json, { from: "json" });
    const csv = await text(json, { from: "json" });
    assert.equal(jsonToCsv(json, options), csv, json);
    assert.equal(await text(json, { ...options, from: "json", auto: false }), csv, json);
    assert.equal(jsonToCsv(json, { auto: true }), csv, json);
    for (const [i, table] of tables.entries()) {
      assert.equal(jsonToCsv(json, { table: i + 1 }), jsonToCsv(json, table.options), json);
    }
    for (const name of Object.keys(options)) used.add(name);
  }
  for (const name of ["select", "keyColumn", "transpose", "fieldNames"]) {
    assert.ok(used.has(name), name);
  }
});

function warningsOf(json, options) {
  return drive(jsonToCsvCore, [JSON.stringify(json)], options).warnings.map(({ message }) =>
    message
  );
}

Deno.test("a warning names what a guess leaves out, and its advice works", () => {
  const json = { page: 1, meta: { n: 1 }, data: [{ a: 1 }], users: [{ u: 1 }] };
  assert.match(
    warningsOf(json, { auto: true })[0],
    /from "data".* "page", "meta", "users". Set table to 2/,
  );
  assert.equal(jsonToCsv(JSON.stringify(json), { auto: true, table: 2 }), "u\n1\n");
  assert.match(
    jsonToCsv('{"page":1,"data":[{"a":1}]}', { auto: true, select: "$" }),
    /^page,data\n/,
  );
  assert.throws(() => jsonToCsv("[]", { table: 2 }), { code: "not-found" });
});

Deno.test("a given option beats a guess", () => {
  const json = '{"data":[{"a":1},{"a":2}],"users":{"u1":{"n":1},"u2":{"n":2}}}';
  assert.equal(jsonToCsv(json, { auto: true, select: "users" }), "key,n\nu1,1\nu2,2\n");
  assert.equal(
    jsonToCsv(json, { auto: true, select: "users", keyColumn: "id" }),
    "id,n\nu1,1\nu2,2\n",
  );
  assert.equal(jsonToCsv(json, { auto: true, select: "$.data[?@.a > 1]" }), "a\n2\n");
  assert.throws(() => jsonToCsv("[1,]", { auto: true, lenient: false }), { code: "invalid-json" });
});

Deno.test("the literal level keeps its row, and takes its hint from the same detector", () => {
  const map = { users: { u1: { n: 1, funding: [{ a: 1 }, { a: 2 }] }, u2: { n: 2 } } };
  assert.match(warningsOf(map)[0], /"users" in it has a record under each key. Set auto to true/);
  assert.deepEqual(warningsOf({ id: 1, name: "A", items: [{ a: 1 }] }), []);
  assert.deepEqual(warningsOf({ order: { id: 1 } }), []);
  const large = JSON.stringify({ data: Array(500).fill({ a: 1 }) });
  assert.throws(
    () => jsonToCsv(large, { limits: { recordSize: 1000 }, onWarning() {} }),
    /Set select to "data" or auto to true/,
  );
  assert.throws(
    () => jsonToCsv(large, { limits: { recordSize: 1000 } }),
    /Set select to "data" or auto to true/,
  );
});

Deno.test("JsonParseStream finds the records too", () => {
  const { values } = drive(jsonParseCore, ['{"columns":["t"],"values":[[1],[2]]}'], { auto: true });
  assert.deepEqual(values, [{ t: 1 }, { t: 2 }]);
});

Deno.test("near-JSON is read after the start that auto looks at", () => {
  const json = `[${'{"a":1},'.repeat(200_000)}{"a":NaN},]`;
  const { text, warnings } = drive(jsonToCsvCore, chunked(json, [65536]), { auto: true });
  assert.ok(text.endsWith("1\nNaN\n"));
  assert.equal(warnings.length, 2);
});

const REWRITES = [
  [
    "JSON in a string",
    [{ a: '{"b":1.50}', c: "[1", d: "{}" }],
    { parseJson: true },
    "a.b,c,d\n1.50,[1,{}\n",
  ],
  [
    "JSON in one string",
    [{ a: '{"b":1}', c: '{"d":1}' }],
    { parseJson: ["a"] },
    'a.b,c\n1,"{""d"":1}"\n',
  ],
  [
    "pairs",
    [{ t: [{ Key: "Env", Value: "prod" }], u: [{ name: "x", age: 1 }] }],
    { pairs: true },
    't.Env,u\nprod,"[{""name"":""x"",""age"":1}]"\n',
  ],
  [
    "pairs at a path",
    [{ h: [["a", 1], ["a", 2], ["__proto__", 3]] }],
    { pairs: ["h"] },
    'h.a,h.__proto__\n"[1,2]",3\n',
  ],
  [
    "a filter on NDJSON",
    '{"e":"dns","n":1.0}\n{"e":"web"}\n',
    { where: '@.e == "dns"' },
    "e,n\ndns,1.0\n",
  ],
  [
    "a filter on a map",
    { u1: { n: 1 }, u2: { n: 2 } },
    { auto: true, where: "@.n > 1" },
    "key,n\nu2,2\n",
  ],
  ["a filter on named rows", [["n"], [1], [2]], { fieldNames: true, where: "@.n > 1" }, "n\n2\n"],
  ["a filter on columns", { a: [1, 2], b: [3, 4] }, { auto: true, where: "@.b > 3" }, "a,b\n2,4\n"],
  ["more cells than names", [[1, 2], [3]], { fieldNames: ["a"] }, "a,column_2\n1,2\n3,\n"],
  ["columns of unequal length", { a: [1, 2], b: [3] }, { transpose: true }, "a,b\n1,3\n2,\n"],
];

for (const [name, json, options, expected] of REWRITES) {
  Deno.test(`options: ${name}`, () => {
    assert.equal(
      jsonToCsv(typeof json === "string" ? json : JSON.stringify(json), options),
      expected,
    );
  });
}

Deno.test("unwinding all arrays warns where siblings multiply", () => {
  const record = { a: [1, 2, 3], b: [1, 2, 3] };
  assert.match(
    warningsOf([record], { unwind: true })[0],
    /"a" and "b".* 9 rows.*unwindMode to "zip"/,
  );
  assert.deepEqual(warningsOf([record], { unwind: true, unwindMode: "zip" }), []);
  assert.deepEqual(warningsOf([record], { unwind: ["a", "b"] }), []);
  assert.deepEqual(warningsOf([{ a: [1, 2, 3], b: [1] }], { unwind: true }), []);
});
