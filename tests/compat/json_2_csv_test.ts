import assert from "node:assert/strict";
import { promisify } from "node:util";
import converter, { csv2json, json2csv } from "../../src/compat/json_2_csv/mod.ts";
import { frozen } from "../path/random.ts";
import { json2csv3, json2csv5 as original } from "./deps.ts";
import { assertSame, SCALARS, table, withSeeds } from "./harness.ts";

const MURANO = { make: "Nissan", year: 2013, specifications: { mileage: 7106, trim: "S AWD" } };
const PRODUCTS = [
  {
    _id: { $oid: "5cf7af" },
    data: { category: "Computers", options: [{ name: "Pro 15" }, { name: "Air 13" }] },
  },
  { _id: { $oid: "5cf7bf" }, data: { category: "Cars", options: [{ name: "Supercharger" }] } },
];
const SPECIFICATIONS = [{ specifications: [{ features: ["a", "b"] }, { mileage: "5000" }] }];

table("json-2-csv's manual", {
  "a dot in a key is escaped": [[{ "a.a": "1" }], {}, "a\\.a\n1"],
  "or not": [[{ "a.a": "1" }], { escapeHeaderNestedDots: false }, "a.a\n1"],
  "nested objects": [
    [MURANO],
    {},
    "make,year,specifications.mileage,specifications.trim\nNissan,2013,7106,S AWD",
  ],
  "nested objects as JSON": [
    [MURANO],
    { expandNestedObjects: false },
    'make,year,specifications\nNissan,2013,"{""mileage"":7106,""trim"":""S AWD""}"',
  ],
  "objects in arrays": [
    SPECIFICATIONS,
    { expandArrayObjects: true },
    'specifications.features,specifications.mileage\n"[""a"",""b""]",5000',
  ],
  "unwound arrays": [
    PRODUCTS,
    { unwindArrays: true },
    "_id.$oid,data.category,data.options.name\n5cf7af,Computers,Pro 15\n5cf7af,Computers,Air 13\n" +
    "5cf7bf,Cars,Supercharger",
  ],
  "arrays as JSON": [
    [PRODUCTS[1]],
    {},
    '_id.$oid,data.category,data.options\n5cf7bf,Cars,"[{""name"":""Supercharger""}]"',
  ],
  "keys with titles and wildcards": [
    [MURANO],
    { keys: [{ field: "year", title: "Year" }, { field: "spec", wildcardMatch: true }, "make"] },
    "Year,specifications.mileage,specifications.trim,make\n2013,7106,S AWD,Nissan",
  ],
  "an excluded prefix": [[MURANO], { excludeKeys: ["spec", /^y/] }, "make\nNissan"],
  "a key called length": [[{ a: { length: "x", b: 0 } }], {}, "a.length,a.b\nx,0"],
  "one document": [{ header: 'what\'s up, "doc"' }, {}, 'header\n"what\'s up, ""doc"""'],
}, (data, options, expected) => {
  assert.equal(original.json2csv(data, { ...options }), expected);
  assert.equal(json2csv(frozen(data), frozen(options)), expected);
});

const DELIMITERS = [{ field: ";" }, { field: "\t", eol: "\r\n" }, { wrap: "'" }];
const WRITING = {
  checkSchemaDifferences: [true, false, false],
  delimiter: [...DELIMITERS, { field: "||" }, { field: "." }],
  emptyFieldValue: ["", "n/a", 0, null],
  escapeHeaderNestedDots: [false, undefined],
  excelBOM: [true],
  excludeKeys: [["a"], [/c$/], ["b.a", "c"]],
  expandNestedObjects: [false, true],
  fieldTitleMap: [{ a: "The, A" }],
  keys: [["a", "b.c", "nope.x", "c.0"], [{ field: "a", wildcardMatch: true }, { field: "b" }]],
  parseValue: [(value, byDefault) => typeof value === "number" ? `#${value}` : byDefault(value)],
  prependHeader: [false],
  preventCsvInjection: [true],
  sortHeader: [true, (a, b) => b.length - a.length],
  trimFieldValues: [true],
  trimHeaderFields: [true],
  useDateIso8601Format: [true],
  useLocaleFormat: [true],
  wrapBooleans: [true],
};
const LEAVES = [...SCALARS, undefined, NaN, new Date(1e12)];
const PLAIN_KEYS = ["a", "b", "c", " d "];

// Each way of treating arrays gets the records on which the original loses nothing.
table("json2csv agrees with json-2-csv", {
  "with arrays as JSON": [{}, { leaves: LEAVES }, {}],
  "with arrayIndexesAsKeys": [{ arrayIndexesAsKeys: true }, {}, {}],
  "with expandArrayObjects": [{ expandArrayObjects: true }, { depth: 2, keys: PLAIN_KEYS }, {}],
  "with unwindArrays": [
    { unwindArrays: true },
    { leaves: [...SCALARS, NaN, new Date(1e12)], keys: PLAIN_KEYS },
    { excludeKeys: [["a"]], sortHeader: [true] },
  ],
}, (fixed, shape, choices) =>
  withSeeds(400, ({ records, options }) => {
    const data = frozen(records(shape));
    const given = { ...options({ ...WRITING, ...choices }), ...fixed };
    const copy = { ...given, fieldTitleMap: { ...given.fieldTitleMap } };
    return assertSame(() => json2csv(data, given), () => original.json2csv(data, copy), [
      data,
      given,
    ]);
  }));

Deno.test("csv2json agrees with json-2-csv", () =>
  withSeeds(600, ({ pick, some, options }) => {
    const names = pick([["a", "b", "c"], ["a.x", " b . y", "a.z"], [
      "t.0",
      "t.1",
      "g\\.h",
      "Qty.",
    ]]);
    const cells = [
      ...["x", "two words", " 1 ", "a,b", "1\n2", 'say "hi" now', "007", "1.50", "1e999", "-0"],
      ...["true", "null", "undefined", "é漢😀", '[" p ",null]', "[1,2]", '{"k":1}', "{x", "it's"],
    ];
    const given = options({
      delimiter: DELIMITERS,
      excelBOM: [true],
      headerFields: [names],
      keys: [names.slice(1)],
      parseValue: [(text) => text, (text) => BigInt(text).toString(16)],
      trimFieldValues: [true],
      trimHeaderFields: [true],
    });
    const { field = ",", wrap = '"', eol = "\n" } = given.delimiter ?? {};
    const cell = (text) =>
      /[,\n]/.test(text) || text.includes(wrap)
        ? wrap + text.replaceAll(wrap, wrap + wrap) + wrap
        : text;
    // The original's scanner goes wrong on some quotes and empty cells at the end of a line.
    const row = () => [...names.slice(1).map(() => cell(pick([...cells, ""]))), "end"];
    const lines = [...given.headerFields ? [] : [names], ...some(1, 4, row)];
    const csv = (given.excelBOM ? "\ufeff" : "") + lines.map((row) => row.join(field)).join(eol);
    return assertSame(() => csv2json(csv, given), () => original.csv2json(csv, given), [
      csv,
      given,
    ]);
  }));

const SHARED = { x: 1 };
class Model {
  get owner() {
    return { pets: [{ name: "Rex" }] };
  }
}

table("json2csv keeps what json-2-csv loses", {
  "an object that stands in two places": [[{ a: SHARED, b: SHARED }], {}, "a.x,b.x\n1,1"],
  "a nested key in an array": [
    [{ a: [{ b: { c: 1 } }] }],
    { expandArrayObjects: true },
    "a.b.c\n1",
  ],
  "a date in an array": [
    [{ a: [new Date(0)] }],
    { arrayIndexesAsKeys: true, useDateIso8601Format: true },
    "a.0\n1970-01-01T00:00:00.000Z",
  ],
  "keys under an empty key": [[{ "": { a: 1 } }], {}, ".a\n1"],
  "a cell that holds a custom line end": [[{ a: "x|y" }], { delimiter: { eol: "|" } }, 'a|"x|y"'],
  "a quote that means something in a RegExp": [
    [{ a: "x$y" }],
    { delimiter: { wrap: "$" } },
    "a\n$x$$y$",
  ],
  "an object in one record and an array in the next": [
    [{ a: { b: 1 } }, { a: [{ b: 2 }, { b: 3 }] }],
    { unwindArrays: true },
    "a.b\n1\n2\n3",
  ],
  "a missing key called constructor": [
    [{ constructor: "Lotus" }, {}],
    {},
    "constructor\nLotus\nundefined",
  ],
}, (data, options, expected) => {
  assert.notEqual(original.json2csv(data, { ...options }), expected);
  assert.equal(json2csv(data, options), expected);
});

table("csv2json keeps what json-2-csv loses", {
  "the last cell before a final line end": ["a\nx\n", [{ a: "x" }]],
  "CRLF without the option": ["a,b\r\n1,x\r\n2,y", [{ a: 1, b: "x" }, { a: 2, b: "y" }]],
  "a BOM without the option": ["\ufeffa\n1", [{ a: 1 }]],
  "a long integer": ["a,b\n9007199254740993,[-9007199254740993]", [
    { a: "9007199254740993", b: ["-9007199254740993"] },
  ]],
  "a repeated name": ["n,n\nx,y", [{ n: "x", n_2: "y" }]],
  "a column without a name": ["a,,b\n1,2,3\n4,,6", [{ a: 1, column_2: 2, b: 3 }, { a: 4, b: 6 }]],
  "a column inside an earlier one": ["a,a.b\n1,2", [{ a: 1, "a.b": 2 }]],
  "a column around an earlier one": ["a.b,a,z\n1,2,0\n3,,0", [
    { a: 2, "a.b": 1, z: 0 },
    { a: { b: 3 }, z: 0 },
  ]],
  "names that objects inherit": ["constructor,__proto__.x\n1,2", [
    JSON.parse('{"constructor":1,"__proto__":{"x":2}}'),
  ]],
  "a quote in a name": ['"a""b",c\n1,2', [{ 'a"b': 1, c: 2 }]],
  "two quotes in a bare cell": ['a\nx""y', [{ a: 'x""y' }]],
}, (csv, expected) => {
  assert.notDeepEqual(original.csv2json(csv), expected);
  assert.deepEqual(csv2json(csv), expected);
});

Deno.test("csv2json reads back quotes, delimiters and line ends at either end of a cell", () => {
  const cells = ["", "x", ",", '"', 'x"', '"x', 'x",', "\n", '"\n', "\nx", "x\r\n", ',"'];
  for (const documents of cells.flatMap((a) => cells.map((b) => [{ a, b }, { a: b, b: a }]))) {
    assert.deepEqual(csv2json(original.json2csv(documents)), documents);
  }
});

Deno.test("json2csv refuses documents nested past the limit", () => {
  const deep = JSON.parse(`${'{"a":'.repeat(1001)}1${"}".repeat(1001)}`);
  assert.throws(() => json2csv([deep]), { code: "limit", record: 1 });
});

table("csv2json reads as json-2-csv does", {
  "a short row": ["a,b\n1\n2,3"],
  "a blank line": ["a\n1\n\n2"],
  "a delimiter at the end of each line": ["a,b,\n1,2,\n3,4,"],
  "null beside its children": ["a,a.b,z\nnull,null,0"],
  "a header alone": ["a,b"],
}, (csv) => assert.deepEqual(csv2json(csv), original.csv2json(csv)));

table("csv2json refuses what json-2-csv garbles", {
  "a row with too many cells": ["a,b\n1,2\nx,y,z", { code: "row-too-long", line: 3 }],
  "a quote that is not closed": ['a,b\n1,"x\n2,y', { code: "truncated", line: 2 }],
  "text after a quote": ['a,b\n"x"y,2', { code: "invalid-csv", message: /badRows of parseCsv/ }],
}, (csv, expected) => {
  original.csv2json(csv);
  assert.throws(() => csv2json(csv), expected);
});

Deno.test("json2csv reads getters and stops at cycles, as json-2-csv does", () => {
  const keys = ["owner.pets.name", "owner.pets.0.name"];
  assert.equal(json2csv([new Model()], { keys }), original.json2csv([new Model()], { keys }));
  const cycle = { a: 1 };
  cycle.self = cycle;
  assert.equal(json2csv([cycle]), original.json2csv([cycle]));
});

table("json-2-csv's refusals keep their words", {
  "null": ["json2csv", null],
  "a number": ["json2csv", 5],
  "differing keys": ["json2csv", [{ a: 1 }, { b: 1 }], { checkSchemaDifferences: true }],
  "empty text": ["csv2json", ""],
  "an array for text": ["csv2json", []],
}, async (name, ...args) => {
  const { message } = await Promise.try(() => original[name](...args)).catch((error) => error);
  assert.throws(() => converter[name](...args), { name: "RowstreamError", message });
  await assert.rejects(converter[`${name}Async`](...args), { message });
  await assert.rejects(promisify(converter[name])(...args), { message });
});

Deno.test("json-2-csv 3's callbacks and promises", async () => {
  const options = { delimiter: { field: ";" }, unwindArrays: true };
  const csv = await json2csv3.json2csvAsync(PRODUCTS, structuredClone(options));
  assert.equal(await converter.json2csvAsync(PRODUCTS, options), csv);
  const documents = await json2csv3.csv2jsonAsync(csv, structuredClone(options));
  assert.deepEqual(await converter.csv2jsonAsync(csv, options), documents);

  const calls = [];
  json2csv(PRODUCTS, (...args) => calls.push(args), options);
  csv2json(csv, (...args) => calls.push(args), options);
  assert.deepEqual(calls, []);
  await new Promise((resolve) => setTimeout(resolve));
  assert.deepEqual(calls, [[null, csv], [null, documents]]);
  assert.equal(json2csv([MURANO], { keys: [{ key: "year", title: "Y" }] }), "Y\n2013");
});
