import assert from "node:assert/strict";
import { unzipSync } from "fflate/browser";
import { convert, inspect } from "../../src/convert/mod.ts";

const text = async (...args) => await (await convert(...args)).text();

const TABLE = {
  csv: 'zip,geo.x,ok\n01067,1.50,true\n"10001",,false\n',
  tsv: 'zip\tgeo.x\tok\n01067\t1.50\ttrue\n"10001"\t\tfalse\n',
};
const RECORDS = [
  { zip: "01067", geo: { x: 1.5 }, ok: true },
  { zip: "10001", geo: null, ok: false },
];

Deno.test("every format reaches every other", async () => {
  const inputs = { ...TABLE, json: JSON.stringify(RECORDS), records: RECORDS };
  inputs.ndjson = RECORDS.map((record) => JSON.stringify(record)).join("\n");
  inputs.xlsx = await (await convert(RECORDS, { to: "xlsx" })).blob();
  for (const [from, input] of Object.entries(inputs)) {
    for (const to of ["csv", "tsv", "json", "ndjson", "xlsx", "zip"]) {
      const bytes = new Uint8Array(await (await convert(input, { to })).arrayBuffer());
      const file = to === "zip" ? Object.values(unzipSync(bytes))[0] : bytes;
      assert.deepEqual(JSON.parse(await text(file, { to: "json" })), RECORDS, `${from} to ${to}`);
    }
  }
});

const file = (name, content) => new File([content], name);

/** Name, source, options, and the output. */
const mixed = () => [file("a.csv", "id,n\n1,a\n"), file("b.json", '[{"id":2,"n":"b"}]')];

const CASES = [
  ["a table becomes JSON", "a;b\n1,5;x\n", {}, '[\n{"a":1.5,"b":"x"}\n]\n'],
  [
    "JSON to NDJSON keeps digits",
    '{"data":[{"n":1.50}, {}]}',
    { to: "ndjson" },
    '{"n":1.50}\n{}\n',
  ],
  ["the name chooses the format", "a,b\n1,2\n", { filename: "x.tsv" }, "a\tb\n1\t2\n"],
  ["from overrules the content", "[1]\n[2]\n", { from: "csv", to: "ndjson" }, '{"[1]":[2]}\n'],
  [
    "delimiter describes a CSV input",
    "a;b,c\n1;2,3\n",
    { to: "csv", delimiter: "," },
    '"a;b",c\n1;2,3\n',
  ],
  ["write describes the output", "a,b\n1.5,2\n", {
    to: "csv",
    write: { delimiter: ";", decimal: "," },
  }, "a;b\n1,5;2\n"],
  [
    "columns of a table",
    "a,b,c\n1,2,3\n",
    { to: "csv", columns: ["c", "a"], rename: { a: "A" } },
    "c,A\n3,1\n",
  ],
  ["a filter on a table", "a,b\n1,x\n2,y\n", { to: "csv", where: "@.a > 1" }, "a,b\n2,y\n"],
  [
    "an object by a column",
    "n,id\n1,u\n2,v\n",
    { output: "object", keyColumn: "id" },
    '{\n"u":{"n":1},\n"v":{"n":2}\n}\n',
  ],
  ["the union of files of any format", [file("a", "x,y\n1,2\n"), file("b", '[{"z":3,"x":4}]')], {
    to: "csv",
  }, "x,y,z\n1,2,\n4,,3\n"],
  ["a column for the file", [file("a.csv", "f,y\n1,2\n"), file("b.csv", "y,f\n3,4\n")], {
    to: "csv",
    fileColumn: "f",
  }, "_f,f,y\na.csv,1,2\nb.csv,4,3\n"],
  [
    "a limit over several files",
    [file("a", "[1]"), file("b", "[2,3]")],
    { limit: 2 },
    "value\n1\n2\n",
  ],
  ["no records", [], {}, ""],
  [
    "typed wrappers that hold the wrong thing stay as they are",
    '[{"t":{"mapValue":{"fields":null}},"u":{"arrayValue":{"values":5}}}]',
    { typedJson: true, auto: false },
    "t.mapValue.fields,u.arrayValue.values\n,5\n",
  ],
  ["a limit counts what a filter keeps of a table", "a\n1\n2\n3\n4\n", {
    to: "csv",
    where: "@.a > 1",
    limit: 2,
  }, "a\n2\n3\n"],
  ["and of several tables", [file("a", "a\n1\n2\n"), file("b", "a\n3\n4\n")], {
    to: "csv",
    transforms: [(record) => record.a > 1 ? record : null],
    limit: 2,
  }, "a\n2\n3\n"],
  ["a title over a table and JSON", mixed(), {
    columns: ["id", { path: "n", title: "N" }],
  }, "id,N\n1,a\n2,b\n"],
  ["a new name over a table and JSON", mixed(), { rename: { n: "N" } }, "id,N\n1,a\n2,b\n"],
  ["the column for the file stays beside chosen ones", mixed(), {
    fileColumn: "f",
    columns: ["id"],
  }, "f,id\na.csv,1\nb.json,2\n"],
  ["also under a filter", [mixed()[0]], {
    to: "csv",
    fileColumn: "f",
    columns: ["id"],
    where: "@.id > 0",
  }, "f,id\na.csv,1\n"],
];
for (const [name, source, options, expected] of CASES) {
  Deno.test(`convert: ${name}`, async () => assert.equal(await text(source, options), expected));
}

Deno.test("convert: a filter over a table and JSON is refused, and its advice works", async () => {
  const where = "@.id > 1";
  await assert.rejects(text(mixed(), { where }), /tables to JSON first, or leave out where/);
  const [table, json] = mixed();
  const first = file("a.json", await text(table, { to: "json" }));
  assert.equal(await text([first, json], { where }), "id,n\n2,b\n");
});

Deno.test("convert: arrays by column", async () => {
  const json = await text("a,b\n1,x\n2,\n", { output: "columns" });
  assert.deepEqual(JSON.parse(json), { a: [1, 2], b: ["x", null] });
});

const ERRORS = [
  ["a name that cannot be written", "[]", { filename: "a.pdf" }, /extension of "a.pdf"/],
  ["an unknown option", "[]", { colums: [] }, /columns/],
  ["a key that comes twice", "k,n\na,1\na,2\n", { output: "object" }, /"a" comes twice \(line 3/],
  ["a fault in one of several files", [file("a", "[1]"), file("b", "[1,")], {}, /^In "b": /],
  ["linked tables as one CSV", "[{}]", { tables: "linked", to: "csv" }, /"xlsx" or "zip"/],
];
for (const [name, source, options, message] of ERRORS) {
  Deno.test(`convert refuses ${name}`, () =>
    assert.rejects(() => text(source, options), { message }));
}

Deno.test("the response has its type, and a file name stays text in its header", async () => {
  const { headers, body } = await convert("[1]", { filename: 'é"\r\nx: y.csv' });
  await body.cancel();
  assert.match(headers.get("content-type"), /^text\/csv/);
  assert.match(
    headers.get("content-disposition"),
    /^attachment; filename="[^"\r\n]*"; filename\*=UTF-8''%C3%A9/,
  );
});

Deno.test("inspect describes each table, its columns and its children", async () => {
  const { format, tables } = await inspect(JSON.stringify({
    data: [{ id: 1, tags: [{ t: "a" }, { t: "b" }] }, { id: 2, note: "x" }],
    users: [{ u: true }],
  }));
  assert.equal(format, "json");
  assert.deepEqual(tables.map(({ path, rows }) => [path, rows]), [["data", 2], ["users", 1]]);
  assert.deepEqual(
    tables[0].columns.map(({ name, type, fullness }) => [name, type, fullness]),
    [["id", "number", 1], ["tags", "array", 0.5], ["note", "string", 0.5]],
  );
  assert.deepEqual(tables[0].children.map(({ path, rows }) => [path, rows]), [["tags", 2]]);
});
