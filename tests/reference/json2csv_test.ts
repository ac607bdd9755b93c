// deno-fmt-ignore-file
/** The options and examples of json2csv 4 and of the @json2csv packages, in the native API. */
import assert from "node:assert/strict";
import { JsonToCsvStream } from "../../mod.ts";
import { testExamples, testWriting } from "./examples.ts";

const BIKES = [{ bike: "Moulton", price: 900, color: "red" }, { bike: "Dahon", price: 400, color: "blue" }];
const TITLED = [{ path: "bike", title: "Bike Name" }, { path: "price", title: "Price USD" }];
const COLORS = [{ bike: "Moulton", price: 0, colors: ["red", "teal"] }, { bike: "Dahon", price: 400, colors: "blue" }];
const KITS = [
  { bike: "Moulton", items: [{ name: "bell", color: "gold" }, { name: "rack", color: "black" }] },
  { bike: "Dahon", items: [
    { name: "lamp", items: [{ side: "front", color: "white" }, { side: "rear", color: "red" }] },
    { name: "grip", items: [{ side: "left", color: "tan" }, { side: "right", color: "gray" }] },
  ] },
];
const KIT_COLUMNS = ["bike", "items.name", "items.color", "items.items.side", "items.items.color"];
const UNWIND_KITS = { columns: KIT_COLUMNS, unwind: ["items", "items.items"] };
const lines = (...rows) => rows.map((row) => `${row}\n`).join("");
const clip = (length) => (text) => text.length <= length ? text : `${text.slice(0, length - 3)}...`;

testWriting("json2csv", [
  ["example 1, all fields", BIKES, { quoting: "strings" }, lines('"bike","price","color"', '"Moulton",900,"red"', '"Dahon",400,"blue"')],
  ["example 2, some fields", BIKES, { columns: ["bike", "color"] }, lines("bike,color", "Moulton,red", "Dahon,blue")],
  ["example 3, labels", BIKES, { columns: TITLED }, lines("Bike Name,Price USD", "Moulton,900", "Dahon,400")],
  ["example 4, nested fields", [{ bike: { make: "Dahon", model: "K3" }, price: 400 }], { columns: ["bike.make", "bike.model", "price"] }, lines("bike.make,bike.model,price", "Dahon,K3,400")],
  ["example 5, tabs", BIKES, { delimiter: "\t" }, lines("bike\tprice\tcolor", "Moulton\t900\tred", "Dahon\t400\tblue")],
  ["example 6, no quotes", BIKES, { columns: TITLED, quoting: "never" }, lines("Bike Name,Price USD", "Moulton,900", "Dahon,400")],
  ["example 7, unwind", COLORS, { unwind: "colors" }, lines("bike,price,colors", "Moulton,0,red", "Moulton,0,teal", "Dahon,400,blue")],
  ["example 8, unwind twice", KITS, UNWIND_KITS, lines(KIT_COLUMNS, "Moulton,bell,gold,,", "Moulton,rack,black,,", "Dahon,lamp,,front,white", "Dahon,lamp,,rear,red", "Dahon,grip,,left,tan", "Dahon,grip,,right,gray")],
  ["example 9, unwindBlank", KITS, { ...UNWIND_KITS, unwindBlank: true }, lines(KIT_COLUMNS, "Moulton,bell,gold,,", ",rack,black,,", "Dahon,lamp,,front,white", ",,,rear,red", ",grip,,left,tan", ",,,right,gray")],

  ["a field with label and default", [{ a: { b: 1 } }, {}], { columns: [{ path: "a.b", title: "B", default: "NULL" }] }, "B\n1\nNULL\n"],
  ["a field with a function and a default", [{ a: "X" }, { b: 1 }], { columns: [{ title: "low", value: (_, row) => row.a?.toLowerCase(), default: "NULL" }] }, "low\nx\nNULL\n"],
  ["a field that joins an array", [{ t: [1, 2, 3] }], { columns: [{ title: "t", value: (_, row) => row.t.join(",") }] }, 't\n"1,2,3"\n'],
  ["defaultValue gives way to a field's default", [{ a: 1, b: 2 }, { c: 3 }], { columns: ["a", { path: "b", default: "own" }], nullText: "all" }, "a,b\n1,2\nall,own\n"],
  ["flatten off", [{ a: { b: 1 } }], { flatten: false }, 'a\n"{""b"":1}"\n'],
  ["flattenSeparator", [{ a: { b: { c: 1 } } }], { keySeparator: "__" }, "a__b__c\n1\n"],
  ["quote", [{ a: "it's" }], { quote: "'", quoting: "strings" }, "'a'\n'it''s'\n"],
  ["doubleQuote and escapedQuote", [{ a: 'a "b"' }], { escape: "\\" }, 'a\n"a \\"b\\""\n'],
  ["eol, with a line break kept in a cell", [{ a: "x\r\ny" }], { eol: "\r\n" }, 'a\r\n"x\r\ny"\r\n'],
  ["excelStrings", [{ id: "007", n: 7 }], { formatters: { string: { excelText: true } } }, 'id,n\n"=""007""",7\n'],
  ["header off, for appending", BIKES, { columns: ["bike", "price"], header: false }, "Moulton,900\nDahon,400\n"],
  ["includeEmptyRows", [{ a: 1, b: 2 }, {}], {}, "a,b\n1,2\n,\n"],
  ["includeEmptyRows off", [{ a: 1, b: 2 }, {}], { emptyRecords: "drop" }, "a,b\n1,2\n"],
  ["withBOM", [{ a: "ß" }], { bom: true }, "\ufeffa\nß\n"],

  ["the unwind transform keeps an empty array's record", [COLORS[0], { bike: "Tern", price: 5, colors: [] }], { unwind: ["colors"] }, lines("bike,price,colors", "Moulton,0,red", "Moulton,0,teal", "Tern,5,")],
  ["a transform that adds an id", [{ a: "x" }, { a: "y" }], { transforms: [(row, index) => ({ id: index + 1, ...row })] }, "id,a\n1,x\n2,y\n"],
  ["transforms run in order", [{ n: 1 }], { transforms: [({ n }) => ({ n: n + 1 }), ({ n }) => ({ n: n * 10 })] }, "n\n20\n"],
  ["a header formatter that hides a name", [{ id: 1, a: 2, b: 3 }], { exclude: ["b"], formatters: { header: (name) => name === "id" ? "" : name } }, '"",a\n1,2\n'],

  ["number formatter with decimals", [{ n: 1.5 }, { n: 2.34567 }], { formatters: { number: { decimals: 3 } } }, "n\n1.500\n2.346\n"],
  ["number formatter with a separator", [{ n: 1.5, m: 2 }], { delimiter: ";", formatters: { number: { decimals: 3, decimal: "," } } }, "n;m\n1,500;2,000\n"],
  ["a separator that is the delimiter is quoted", [{ n: 1.5 }], { formatters: { number: { decimal: "," } } }, 'n\n"1,5"\n'],
  ["stringQuoteOnlyIfNecessary", [{ a: "x", b: "x,y", c: 'x"y', d: "x\ny" }], {}, 'a,b,c,d\nx,"x,y","x""y","x\ny"\n'],
  ["an object formatter", [{ t: ["x", "y"] }], { formatters: { json: (list) => list.join(" & ") } }, "t\nx & y\n"],
  ["a fixed-length formatter, quoted afterwards", [{ a: "short" }, { a: "long, and longer" }], { formatters: { string: clip(10) } }, 'a\nshort\n"long, a..."\n'],
]);

testExamples("json2csv", "stringifyCsv", [
  ["default formatters", [{ u: undefined, b: false, n: 0.5, big: 2n ** 64n }], {}, "u,b,n,big\n,false,0.5,18446744073709551616\n"],
  ["objects that stringify as strings", [{ at: new Date(0), id: { toJSON: () => "a1" } }], {}, "at,id\n1970-01-01T00:00:00.000Z,a1\n"],
  ["a function is an empty cell", [{ a: 1, f() {} }], {}, "a,f\n1,\n"],
  ["symbol and function formatters, by column", [{ s: Symbol("tag"), f: Math.max }], { columns: [{ path: "s", value: (_, row) => row.s.description }, { path: "f", value: (_, row) => row.f.name }] }, "s,f\ntag,max\n"],
]);

testExamples("json2csv", "json2csv", [
  ["ndjson", '{"price":1000}\n{"price":2000}\n', {}, "price\n1000\n2000\n"],
  ["one object", '{"price":1000}', {}, "price\n1000\n"],
  ["a stream finds fields that the first record lacks", '[{"a":1},{"b":2}]', {}, "a,b\n1,\n,2\n"],
]);

Deno.test("json2csv: a response body is piped through to a writable stream", async () => {
  let csv = "";
  await new Response(JSON.stringify(BIKES)).body
    .pipeThrough(new JsonToCsvStream({ columns: ["price"] }))
    .pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (text) => void (csv += text) }));
  assert.equal(csv, "price\n900\n400\n");
});
