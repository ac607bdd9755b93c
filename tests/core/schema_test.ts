import assert from "node:assert/strict";
import { type } from "npm:arktype@3.0.7";
import * as v from "npm:valibot@1.6.0";
import { z } from "npm:zod@4.6.7";
import { CsvParseStream, parseCsv } from "../../mod.ts";

const USER = {
  Zod: z.object({ name: z.string(), age: z.number().min(18), home: z.object({ zip: z.string() }) }),
  Valibot: v.object({
    name: v.string(),
    age: v.pipe(v.number(), v.minValue(18)),
    home: v.object({ zip: v.string() }),
  }),
  ArkType: type({ name: "string", age: "number >= 18", home: { zip: "string" } }),
};
const TYPES = { "home.zip": "string", age: "number" };
const CSV = 'name,age,home.zip\nAda,36,10001\n"B\no",17,10002\n,9,10003\nCy,18,10004\n';
const ADA = { name: "Ada", age: 36, home: { zip: "10001" } };
const CY = { name: "Cy", age: 18, home: { zip: "10004" } };

/** What the library itself says of one value in an otherwise valid record. */
const messageFor = (schema, change) =>
  schema["~standard"].validate({ ...ADA, ...change }).issues[0].message;
const brief = ({ line, columnName, text }) => [line, columnName, text];

function failure(csv, options) {
  try {
    parseCsv(csv, options);
  } catch (error) {
    return error;
  }
  assert.fail("Nothing was thrown");
}

const byteByByte = (csv, options) =>
  ReadableStream.from(Array.from(new TextEncoder().encode(csv), (byte) => Uint8Array.of(byte)))
    .pipeThrough(new CsvParseStream({ lookahead: 0, ...options }));

for (const [library, schema] of Object.entries(USER)) {
  Deno.test(`${library}: a row that fails is an error with its cell`, () => {
    const error = failure(CSV, { schema, types: TYPES });
    const message = messageFor(schema, { age: 17 });
    const place = { line: 4, column: 4, offset: CSV.indexOf("17"), record: 2 };
    assert.deepEqual(error.issues, [{ ...place, columnName: "age", text: "17", message }]);
    assert.deepEqual([error.code, error.line, error.record], ["schema-mismatch", 4, 2]);
    assert.ok(error.message.startsWith(`Column "age" has "17": ${message} (line 4, column 4)`));
  });

  Deno.test(`${library}: skipping reports every fault, in memory and in a stream`, async () => {
    const readers = [parseCsv, (...args) => Array.fromAsync(byteByByte(...args))];
    for (const read of readers) {
      const seen = [];
      const options = { schema, types: TYPES, badRows: "skip", onWarning: (w) => seen.push(w) };
      assert.deepEqual(await read(CSV, options), [ADA, CY]);
      const bad = seen.filter(({ code }) => code === "bad-row");
      assert.deepEqual(bad.map(({ text }) => text), ['"B\no",17,10002', ",9,10003"]);
      assert.deepEqual(bad.map(({ issues }) => issues.map(brief)), [
        [[4, "age", "17"]],
        [[5, "name", ""], [5, "age", "9"]],
      ]);
    }
  });

  Deno.test(`${library}: digits that became a number are traced, and the advice works`, () => {
    const csv = "name,age,home.zip\nAda,36,10001\n";
    const { issues, message } = failure(csv, { schema });
    assert.deepEqual(issues.map(brief), [[2, "home.zip", "10001"]]);
    assert.match(message, /give it "string" in types/);
    assert.deepEqual(parseCsv(csv, { schema, types: { "home.zip": "string" } }), [ADA]);
  });

  Deno.test(`${library}: a key that no column fills is named`, () => {
    const { issues } = failure("name,home.zip\nAda,x\n", { schema });
    assert.deepEqual(issues.map(brief), [[2, "age", undefined]]);
  });
}

const TRACES = [
  ["a renamed column", "Age\nx\n", { rename: { Age: "n" } }, z.object({ n: z.number() }), [
    2,
    "Age",
    "x",
  ]],
  ["a chosen column", "a,b\n1,x\n", { columns: ["b"] }, z.object({ b: z.number() }), [2, "b", "x"]],
  ["a row without a header", "1,x\n", { header: false }, z.array(z.number()), [1, "1", "x"]],
  [
    "a cell of JSON",
    't,u\n"[1,true]",x\n',
    { types: { t: "json" } },
    z.object({ t: z.array(z.number()) }),
    [2, "t", "[1,true]"],
  ],
  [
    "a joined array",
    "t,u\na;bb,x\n",
    { arrays: { t: "join" } },
    z.object({ t: z.array(z.string().max(1)) }),
    [2, "t", "a;bb"],
  ],
  [
    "an array by index",
    "t.0,t.1\n1,x\n",
    { arrays: "index" },
    z.object({ t: z.array(z.number()) }),
    [2, "t.1", "x"],
  ],
  ["an object of several columns", "g.x,g.y\n1,2\n", {}, z.object({ g: z.string() }), [
    2,
    "g",
    undefined,
  ]],
  ["a short row", "a,b\n1,2\n3\n", {}, z.object({ b: z.number() }), [3, "b", ""]],
  ["a blank line of one column", "a\nx\n\n\ny\n", {}, z.object({ a: z.string() }), [3, "a", ""]],
  ["a whole row", "a,b\n2,1\n", {}, z.any().refine(({ a, b }) => a < b), [2, undefined, undefined]],
];
for (const [name, csv, options, schema, expected] of TRACES) {
  Deno.test(`an issue is traced to ${name}`, () => {
    assert.deepEqual(failure(csv, { ...options, schema }).issues.map(brief), [expected]);
  });
}

Deno.test("the result is what the schema makes, even if that is null", () => {
  const schema = z.object({ n: z.number() }).transform(({ n }) => n > 1 ? n : null);
  assert.deepEqual(parseCsv("n,other\n1,x\n2,y\n", { schema }), [null, 2]);
});

Deno.test("a stream puts out the rows before the one that fails", async () => {
  const seen = [];
  await assert.rejects(async () => {
    for await (const user of byteByByte(CSV, { schema: USER.Zod, types: TYPES })) seen.push(user);
  }, { code: "schema-mismatch", line: 4 });
  assert.deepEqual(seen, [ADA]);
});

Deno.test('badRows "keep" lets no invalid record through', () => {
  const { code } = failure(CSV, { schema: USER.Zod, types: TYPES, badRows: "keep" });
  assert.equal(code, "schema-mismatch");
});

Deno.test("an asynchronous schema is refused, with no unhandled rejection", async () => {
  const refusal = { code: "invalid-option", message: /asynchronous/ };
  const schemas = [
    z.any().refine(() => Promise.resolve(true)),
    v.pipeAsync(v.any(), v.checkAsync(() => Promise.reject(new Error("offline")))),
  ];
  for (const schema of schemas) {
    assert.throws(() => parseCsv("a\n1\n", { schema, badRows: "skip" }), refusal);
    await assert.rejects(Array.fromAsync(byteByByte("a\n1\n", { schema })), refusal);
  }
});

Deno.test("what is no Standard Schema is refused at once", () => {
  for (const schema of [{ type: "object" }, null, "user", () => true]) {
    assert.throws(() => new CsvParseStream({ schema }), { message: /Standard Schema/ });
  }
});

Deno.test("an ArrayBuffer is read, and a File is pointed to what reads one", () => {
  assert.deepEqual(parseCsv(new TextEncoder().encode("a\n1\n").buffer), [{ a: 1 }]);
  assert.match(failure(new File(["a\n1\n"], "a.csv")).message, /convert.*file\.stream\(\)/);
});
