// deno-fmt-ignore-file
/** Faults that users reported against json-2-csv. None of them may occur here. */
import assert from "node:assert/strict";
import { CsvParseStream, stringifyCsv } from "../../mod.ts";
import { through } from "../core/harness.ts";
import { testExamples, testWriting } from "./examples.ts";

const NESTED = [{ n: "A", d: { kind: "a", count: 3 } }, { n: "B", d: { kind: "b", count: 4 } }];

testWriting("reported", [
  ['a key named "length" is a key', [{ list: { length: "x" }, blob: { min: "y", length: 2 } }], {}, "list.length,blob.min,blob.length\nx,y,2\n"],
  ["zero is not an empty cell", [{ k: "a", v: 10 }, { k: "b", v: 0 }], {}, "k,v\na,10\nb,0\n"],
  ["null beside an object adds no column and repeats no cell", [{ m: "A", s: null }, { m: "B", s: { km: 32, trim: "M" } }], {}, "m,s.km,s.trim\nA,,\nB,32,M\n"],
  ["nested records get a row each", NESTED, {}, "n,d.kind,d.count\nA,a,3\nB,b,4\n"],
  ["different keys give their union", [{ a: 1 }, { b: 2 }], {}, "a,b\n1,\n,2\n"],
  ["emoji reach Excel behind a BOM", [{ s: "😸 hi" }], { excel: true }, "\ufeffs\r\n😸 hi\r\n"],
  ["a key may be a path into an array", [{ cars: [{ km: 7 }, { km: 9 }] }], { columns: ["cars[0].km"] }, "cars[0].km\n7\n"],
  ["the header can be left out", [{ a: 1, b: 2 }], { header: false }, "1,2\n"],
  ["the order of keys is no part of a schema", [{ id: 1, at: "x", n: "y" }, { id: 2, n: "q", at: "p" }], { sameKeys: true }, "id,at,n\n1,x,y\n2,p,q\n"],
  ["a quote is doubled, not put behind a backslash", [{ s: 'a "b"' }], {}, 's\n"a ""b"""\n'],
  ["a thousand gets no separator", [{ key: "k", value: 1000 }], {}, "key,value\nk,1000\n"],
  ["a comma and quotes in one value", [{ h: `who's there, "Al"` }], {}, `h\n"who's there, ""Al"""\n`],
  ["the same with every cell wrapped", [{ h: `who's there, "Al"` }], { quoting: "all" }, `"h"\n"who's there, ""Al"""\n`],
  ["the wrap option takes effect", [{ s: "x,y" }], { quote: "~" }, "s\n~x,y~\n"],
  ["field and array delimiters take effect", [{ a: 1, t: ["x", "y"] }], { delimiter: ";", arrays: "join", arraySeparator: "/" }, "a;t\n1;x/y\n"],
  ["nested arrays have a format", [{ m: [[1, 2], [3]] }], {}, 'm\n"[[1,2],[3]]"\n'],
  ["a locale applies on request", [{ a: 3.14, b: 1 }], { delimiter: ";", formatters: { number: { locale: "fr-FR" } } }, "a;b\n3,14;1\n"],
]);

testExamples("reported", "csv2json", [
  ["a comma in a quoted cell shifts nothing", 'a,b,c\nx,"y, z",w\np,q,r\n', {}, '[{"a":"x","b":"y, z","c":"w"},{"a":"p","b":"q","c":"r"}]'],
  ["nor in a first cell, with trimming", '@id,rdfs:label,url\n"p:Cork,_Eire","Cork, Eire",http://example.org/a\n', { delimiter: ",", quote: '"', trim: true }, '[{"@id":"p:Cork,_Eire","rdfs:label":"Cork, Eire","url":"http://example.org/a"}]'],
  ["a line end in a quoted cell is text", 'a,b\n"x\ny",1\n', { output: "ndjson" }, '{"a":"x\\ny","b":1}\n'],
  ["nested arrays read back", 'm\n"[[1,2],[3]]"\n', {}, '[{"m":[[1,2],[3]]}]'],
]);

testExamples("reported", "json2csv", [
  ["a missing comma is pointed at", '[{"year":2013\n"spec":1}]', {}, { code: "invalid-json", line: 2, column: 1 }],
]);

Deno.test("reported: an option in capitals, or misspelt, is not ignored", () => {
  for (const name of ["DELIMITER", "delimeter"]) {
    assert.throws(() => stringifyCsv([], { [name]: ";" }), { code: "invalid-option", message: /Did you mean delimiter/ });
  }
});

Deno.test("reported: conversions that overlap and share their options keep apart", async () => {
  const options = Object.freeze({ delimiter: "|" });
  const ids = [1, 2, 3, 4, 5];
  const results = ids.map((id) => through(new CsvParseStream(options), [...`id|k${id}\n${id}|x\n`]));
  assert.deepEqual(await Promise.all(results), ids.map((id) => [{ id, [`k${id}`]: "x" }]));
});
