// deno-fmt-ignore-file
/** The options and examples of json-2-csv 3 and 5, each named as it is there, in the native API. */
import { query } from "../../mod.ts";
import { testExamples, testWriting } from "./examples.ts";

const BIKE = [{ make: "Brompton", year: 2019, spec: { gears: 6, trim: "M" } }];
const PARTS = [{ spec: [{ features: ["bell"] }, { gears: "six" }] }];
const SHOP = [
  { _id: { $oid: "a1" }, data: { kind: "Bikes", options: [{ name: "Bell" }, { name: "Rack" }] } },
  { _id: { $oid: "b2" }, data: { kind: "Boats", options: [{ name: "Oar" }, { name: "Sail" }] } },
];
const gathered = (key) => ({ title: `spec.${key}`, value: (_, record) => query(record, ["spec", true, key]) });
const orDash = (text) => text || "-";

testWriting("json-2-csv", [
  ["nested keys are joined by dots", BIKE, {}, "make,year,spec.gears,spec.trim\nBrompton,2019,6,M\n"],
  ["arrayIndexesAsKeys", [{ t: [{ a: 1 }, { a: 2 }] }], { arrays: "index" }, "t.0.a,t.1.a\n1,2\n"],
  ["checkSchemaDifferences ignores order", [{ a: 1, b: 2 }, { b: 4, a: 3 }], { sameKeys: true }, "a,b\n1,2\n3,4\n"],
  ["delimiter.field, wrap and eol", [{ a: "x;y", b: "it's" }], { delimiter: ";", quote: "'", eol: "\r\n" }, "a;b\r\n'x;y';'it''s'\r\n"],
  ["emptyFieldValue", [{ a: null, b: "" }, { b: "x" }], { nullText: "none", formatters: { string: (text) => text || null } }, "a,b\nnone,none\nnone,x\n"],
  ["escapeHeaderNestedDots", [{ "a.a": "x" }], { exact: true }, "a\\.a\nx\n"],
  ["escapeHeaderNestedDots off", [{ "a.a": "1" }], {}, 'a.a\n"1"\n'],
  ["excelBOM", [{ a: "é" }], { bom: true }, "\ufeffa\né\n"],
  ["excludeKeys, with all below a key", BIKE, { exclude: ["spec"] }, "make,year\nBrompton,2019\n"],
  ["excludeKeys by pattern", BIKE, { exclude: [/r$/, /^spec\.t/] }, "make,spec.gears\nBrompton,6\n"],
  ["excludeKeys are not unwound", [{ id: 1, t: [1, 2] }], { exclude: ["t"], unwind: true }, "id\n1\n"],
  ["expandNestedObjects off", BIKE, { flatten: false }, 'make,year,spec\nBrompton,2019,"{""gears"":6,""trim"":""M""}"\n'],
  ["expandArrayObjects, for named keys", PARTS, { columns: ["features", "gears"].map(gathered) }, 'spec.features,spec.gears\n"[[""bell""]]","[""six""]"\n'],
  ["expandArrayObjects off", PARTS, {}, 'spec\n"[{""features"":[""bell""]},{""gears"":""six""}]"\n'],
  ["keys", BIKE, { columns: ["spec.trim", "make"] }, "spec.trim,make\nM,Brompton\n"],
  ["keys with titles", BIKE, { columns: [{ path: "make", title: "Make" }, { path: "year" }, "spec.trim"] }, "Make,year,spec.trim\nBrompton,2019,M\n"],
  ["keys with wildcardMatch", BIKE, { columns: ["make", "spec.*"] }, "make,spec.gears,spec.trim\nBrompton,6,M\n"],
  ["parseValue", [{ a: "", b: "x", c: true, d: 1 }], { formatters: { string: orDash, boolean: (on) => on ? "yes" : "no" } }, "a,b,c,d\n-,x,yes,1\n"],
  ["prependHeader off", BIKE, { header: false }, "Brompton,2019,6,M\n"],
  ["sortHeader", BIKE, { sort: true }, "make,spec.gears,spec.trim,year\nBrompton,6,M,2019\n"],
  ["sortHeader with a function", BIKE, { sort: (a, b) => b.localeCompare(a) }, "year,spec.trim,spec.gears,make\n2019,M,6,Brompton\n"],
  ["trimFieldValues and trimHeaderFields", [{ " a ": " x " }], { trim: true }, "a\nx\n"],
  ["trimFieldValues alone", [{ " a ": " x " }], { formatters: { string: (text) => text.trim() } }, '" a "\nx\n'],
  ["trimHeaderFields alone", [{ " a ": " x " }], { formatters: { header: (name) => name.trim() } }, 'a\n" x "\n'],
  ["unwindArrays", SHOP, { unwind: true }, "_id.$oid,data.kind,data.options.name\na1,Bikes,Bell\na1,Bikes,Rack\nb2,Boats,Oar\nb2,Boats,Sail\n"],
  ["unwindArrays off", SHOP.slice(1), {}, '_id.$oid,data.kind,data.options\nb2,Boats,"[{""name"":""Oar""},{""name"":""Sail""}]"\n'],
  ["useLocaleFormat", [{ id: 1, n: 1234.5 }], { delimiter: ";", formatters: { number: { locale: "de-DE" } } }, "id;n\n1;1.234,5\n"],
  ["wrapBooleans", [{ ok: true, n: 1 }], { transforms: [(record) => ({ ...record, ok: String(record.ok) })] }, 'ok,n\n"true",1\n'],
  ["preventCsvInjection", ["=A1", "+A1", "-A1", "@SUM(A1)"].map((f) => ({ f })), {}, "f\n'=A1\n'+A1\n'-A1\n'@SUM(A1)\n", ["formula"]],
  ["preventCsvInjection off", [{ f: "=A1" }], { formulas: "keep" }, "f\n=A1\n"],
]);

testExamples("json-2-csv", "stringifyCsv", [
  ["useDateIso8601Format", [{ at: new Date(86_400_000) }], {}, "at\n1970-01-02T00:00:00.000Z\n"],
  ["useLocaleFormat for dates", [{ at: new Date(86_400_000) }], { formatters: { date: (at) => at.toLocaleDateString("en-GB", { timeZone: "UTC" }) } }, "at\n02/01/1970\n"],
  ["checkSchemaDifferences", [{ a: 1 }, { a: 1, b: 2 }], { sameKeys: true }, { code: "schema-mismatch", message: /"b"/ }],
]);

testExamples("json-2-csv", "csv2json", [
  ["csv2json gives the documents back", "make,year,spec.gears,spec.trim\nBrompton,2019,6,M", {}, JSON.stringify(BIKE)],
  ["csv2json reads arrays", 'spec\n"[{""features"":[""bell""]},{""gears"":""six""}]"', {}, JSON.stringify(PARTS)],
  ["csv2json reads an escaped dot", "a\\.a\nx", {}, '[{"a.a":"x"}]'],
  ["csv2json delimiter.field, wrap and eol", "a;b|'x;y';2|", { delimiter: ";", quote: "'", eol: "|" }, '[{"a":"x;y","b":2}]'],
  ["csv2json excelBOM", "\ufeffa,b\n1,é", {}, '[{"a":1,"b":"é"}]'],
  ["csv2json headerFields", "1,Ada", { header: ["id", "info.name"] }, '[{"id":1,"info":{"name":"Ada"}}]'],
  ["csv2json keys", "id,info.name,info.age\n1,Ada,36", { columns: ["info.name"] }, '[{"info":{"name":"Ada"}}]'],
  ["csv2json parseValue", "a,b\n1,x", { types: (text) => `<${text}>` }, '[{"a":"<1>","b":"<x>"}]'],
  ["csv2json trimHeaderFields and trimFieldValues", " a , b \n x , y ", { trim: true }, '[{"a":"x","b":"y"}]'],
  ["csv2json preventCsvInjection", "f,n\n'=A1,1", {}, '[{"f":"=A1","n":1}]'],
]);
