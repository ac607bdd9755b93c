import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { unzipSync } from "fflate/browser";
import { convert, inspect } from "../../src/convert/mod.ts";
import { exportJson, exportRecords } from "../../src/export/mod.ts";
import { corpus, ROOT, testNeeding } from "../needs.ts";
import { seeded } from "../path/random.ts";

const decoder = new TextDecoder();
const bytesOf = async (response) => new Uint8Array(await (await response).arrayBuffer());
const filesOf = (zip) =>
  Object.fromEntries(
    Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, decoder.decode(bytes)]),
  );

async function linked(source, options = {}) {
  const given = typeof source === "string" || options.isRecords ? source : JSON.stringify(source);
  const { isRecords: _, ...own } = options;
  const { "datapackage.json": descriptor, ...files } = filesOf(
    await bytesOf(convert(given, { tables: "linked", excel: false, ...own })),
  );
  return { files, descriptor: JSON.parse(descriptor) };
}

const ORDERS = [
  { id: 7, tags: ["a"], items: [{ sku: "x", off: [{ pct: 5 }] }, { sku: "y", cost: 1.5 }] },
  { id: 8, tags: [], items: [] },
  { id: 9, items: [{ sku: "z", off: [{ pct: 1 }, { pct: 2 }] }] },
];
const ROOTS = '_row,id,tags\n1,7,"[""a""]"\n2,8,[]\n3,9,\n';
const ITEMS = "_row,_parent,_index,sku,cost\n1,1,0,x,\n2,1,1,y,1.5\n3,3,0,z,\n";
const OFF = "_row,_parent,_index,pct\n1,1,0,5\n2,3,0,1\n3,3,1,2\n";
const ALL = { "records.csv": ROOTS, "items.csv": ITEMS, "items.off.csv": OFF };

/** Name, input, options, and the files. */
const CASES = [
  ["arrays of objects at any depth", ORDERS, {}, ALL],
  ["records as values", ORDERS, { isRecords: true }, ALL],
  ["the name of the first table", [{ a: 1 }], { name: "orders" }, {
    "orders.csv": "_row,a\n1,1\n",
  }],
  ["link chooses the arrays", [{ a: [{ b: 1 }], t: ["x"] }], { link: ["t"] }, {
    "records.csv": '_row,a\n1,"[{""b"":1}]"\n',
    "t.csv": "_row,_parent,_index,value\n1,1,0,x\n",
  }],
  ["columns apply by path", ORDERS, { columns: ["id", { path: "items.sku", title: "SKU" }] }, {
    "records.csv": "_row,id\n1,7\n2,8\n3,9\n",
    "items.csv": "_row,_parent,_index,SKU\n1,1,0,x\n2,1,1,y\n3,3,0,z\n",
  }],
  ["exclude applies by path", ORDERS, { exclude: ["items.off", "items.cost", "tags"] }, {
    "records.csv": "_row,id\n1,7\n2,8\n3,9\n",
    "items.csv": "_row,_parent,_index,sku\n1,1,0,x\n2,1,1,y\n3,3,0,z\n",
  }],
  ["formats leave the keys alone", [{ n: 1, a: [{ n: 2 }] }], {
    formatters: { number: { decimals: 1 } },
  }, {
    "records.csv": "_row,n\n1,1.0\n",
    "a.csv": "_row,_parent,_index,n\n1,1,0,2.0\n",
  }],
  ["joined scalars", [{ t: [1, 2], a: [{ u: ["x", "y"] }] }], { arrays: "join" }, {
    "records.csv": "_row,t\n1,1;2\n",
    "a.csv": "_row,_parent,_index,u\n1,1,0,x;y\n",
  }],
  ["fields of the parents", ORDERS, {
    parentColumns: ["id", "items.sku"],
    exclude: ["tags", "items.cost"],
  }, {
    "records.csv": "_row,id\n1,7\n2,8\n3,9\n",
    "items.csv": "_row,_parent,_index,records.id,sku\n1,1,0,7,x\n2,1,1,7,y\n3,3,0,9,z\n",
    "items.off.csv":
      "_row,_parent,_index,records.id,items.sku,pct\n1,1,0,7,x,5\n2,3,0,9,z,1\n3,3,1,9,z,2\n",
  }],
  ["maps", [{ id: 1, deps: { 'a"b': "^1", "=c": "^2" }, by: { k: { n: 1 } } }], {
    maps: ["deps", "by"],
  }, {
    "records.csv": "_row,id\n1,1\n",
    "deps.csv": `_row,_parent,_key,value\n1,1,"a""b",^1\n2,1,'=c,^2\n`,
    "by.csv": "_row,_parent,_key,n\n1,1,k,1\n",
  }],
  [
    "a wrapper's other lists and own fields",
    { page: 1, meta: { n: 2 }, data: [{ a: 1 }, { a: 2 }], users: [{ u: "x" }] },
    {},
    {
      "data.csv": "_row,a\n1,1\n2,2\n",
      "users.csv": "_row,u\n1,x\n",
      "document.csv": "_row,page,meta.n\n1,1,2\n",
    },
  ],
  ["a key called _row", [{ _row: "r", a: [{ _parent: "p" }] }], {}, {
    "records.csv": "_row,__row\n1,r\n",
    "a.csv": "_row,_parent,_index,__parent\n1,1,0,p\n",
  }],
  ["keys that are no file names", [{ "../x": [{}], "A": [{}], "a": [{}], "con": [{}], "": [{}] }], {
    exact: true,
  }, {
    "records.csv": "_row\n1\n",
    ...Object.fromEntries(
      ["_._._x", "A", "a-2", "con_", "_"].map((
        it,
      ) => [`${it}.csv`, "_row,_parent,_index,value\n1,1,0,{}\n"]),
    ),
  }],
  ["Extended JSON", '[{"a":[{"n":{"$numberLong":"5"}}]}]', {}, {
    "records.csv": "_row\n1\n",
    "a.csv": "_row,_parent,_index,n\n1,1,0,5\n",
  }],
  ["a table with JSON in its cells", 'id,a\n1,"[{""b"":2}]"\n', {}, {
    "records.csv": "_row,id\n1,1\n",
    "a.csv": "_row,_parent,_index,b\n1,1,0,2\n",
  }],
  ["limit counts records", ORDERS, { limit: 1, exclude: ["tags", "items.off", "items.cost"] }, {
    "records.csv": "_row,id\n1,7\n",
    "items.csv": "_row,_parent,_index,sku\n1,1,0,x\n2,1,1,y\n",
  }],
];

for (const [name, input, options, files] of CASES) {
  Deno.test(`linked tables: ${name}`, async () =>
    assert.deepEqual((await linked(input, options)).files, files));
}

Deno.test("the data package has types and foreign keys", async () => {
  const { resources: [, items, off] } = (await linked(ORDERS)).descriptor;
  assert.equal(items.path, "items.csv");
  assert.deepEqual(items.schema.fields.map(({ type }) => type), [
    "integer",
    "integer",
    "integer",
    "string",
    "number",
  ]);
  assert.deepEqual(off.schema.foreignKeys, [{
    fields: ["_parent"],
    reference: { resource: "items", fields: ["_row"] },
  }]);
});

Deno.test("linked tables are refused with advice that works", async () => {
  const json = JSON.stringify(ORDERS);
  const options = { tables: "linked" };
  await assert.rejects(convert(json, { ...options, to: "csv" }), /Set to to "xlsx" or "zip"/);
  await assert.rejects(convert(json, { ...options, unwind: true }), { code: "invalid-option" });
  await assert.rejects(convert(json, { ...options, parentColumns: ["ids"] }), /Did you mean "id"/);
  await assert.rejects(
    convert(json, { ...options, limits: { tables: 2 } }),
    /Choose some with link/,
  );
  assert.equal(
    Object.keys((await linked(ORDERS, { link: ["items"], limits: { tables: 2 } })).files).length,
    2,
  );
});

Deno.test("inspect lists the child tables", async () => {
  const { tables: [{ children }] } = await inspect(JSON.stringify(ORDERS));
  assert.deepEqual(children.map(({ name, path, rows }) => [name, path, rows]), [[
    "items",
    "items",
    3,
  ], ["items.off", "items.*.off", 3]]);
});

Deno.test("exports write linked tables, from sources that come only once", async () => {
  const options = { tables: "linked", name: "records", excel: false };
  const ways = [
    (to) => exportJson(new Blob([JSON.stringify(ORDERS)]).stream(), to, options),
    (to) => exportRecords(ReadableStream.from(ORDERS), to, options),
  ];
  for (const start of ways) {
    const { readable, writable } = new TransformStream();
    const [zip, { rows }] = await Promise.all([bytesOf(new Response(readable)), start(writable)]);
    const { "datapackage.json": descriptor, ...files } = filesOf(zip);
    assert.deepEqual([files, rows, JSON.parse(descriptor).resources.length], [ALL, 9, 3]);
  }
});

/** The records that SQLite's joins give for each document. */
async function joined(documents, options) {
  const folder = await Deno.makeTempDir();
  try {
    const paths = documents.map((_, i) => join(folder, `${i}.zip`));
    for (const [i, json] of documents.entries()) {
      const own = { tables: "linked", exact: true, formulas: "keep", ...options };
      await Deno.writeFile(paths[i], await bytesOf(convert(json, own)));
    }
    const script = join(ROOT, "tests/convert/join.py");
    return JSON.parse(execFileSync("python3", [script, ...paths], { maxBuffer: 2 ** 30 }));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

Deno.test("joining the tables in SQLite gives random records back", async () => {
  const { below, pick, some } = seeded(15);
  const scalar = () => pick([0, 1.5, -2, "", "x", "a,b", "1", 'q"', "l\nm", true, null]);
  const object = (depth) =>
    Object.fromEntries(some(0, 4, () => [pick([..."abcd"]), value(depth - 1)]));
  const value = (depth) =>
    depth <= 0 || below(3) === 0
      ? scalar()
      : below(3) === 0
      ? object(depth)
      : some(0, 3, () => below(4) ? object(depth) : value(depth - 1));
  const documents = some(120, 120, () => some(1, 5, () => object(4)));
  // Enough rows for each table to fill several blocks, so that tables wait for their turn.
  documents.push(
    some(
      30_000,
      30_000,
      (_, id) => ({ id, a: some(0, 4, () => ({ b: "x".repeat(30), c: [{ id }] })) }),
    ),
  );
  assert.deepEqual(
    await joined(documents.map((it) => JSON.stringify(it)), { auto: false }),
    documents,
  );
});

const SUITE = corpus("jsonpath");
testNeeding("the JSONPath corpus", SUITE, "joining the tables gives a real file back", async () => {
  const json = await Deno.readTextFile(join(SUITE, "cts.json"));
  const options = { select: "tests", auto: false, limits: { tables: 1000 } };
  assert.deepEqual(await joined([json], options), [JSON.parse(json).tests]);
});
