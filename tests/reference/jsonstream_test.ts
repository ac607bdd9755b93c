// deno-fmt-ignore-file
/** The examples of JSONStream, through `JsonParseStream` and `JsonStringifyStream`. */
import { testExamples } from "./examples.ts";

const VIEW = '{"total_rows":2,"rows":[{"id":"a","doc":{"hello":1}},{"id":"b","doc":{"hello":2}}]}';
const DOCS = '[{"hello":1},{"hello":2}]';
const DEEP = '{"value":9,"docs":[{"key":{"value":0}},{"value":1},{"value":2},{"x":[{},{"a":0,"value":3},10]},{"value":4}]}';
const PACKAGE = '{"versions":{"1.0.0":{"dependencies":{"a":"1"}},"1.1.0":{},"2.0.0":{"dependencies":{"b":"2"}}}}';
const ENTRIES = [["a", 1], ["b", { c: 2 }]];

testExamples("JSONStream", "select", [
  ["a path with a wildcard", VIEW, { select: "rows.*.doc" }, DOCS],
  ["an array with true", VIEW, { select: ["rows", true, "doc"] }, DOCS],
  ["an array with a RegExp", VIEW, { select: ["rows", true, /^doc/] }, DOCS],
  ["an array with a function", VIEW, { select: ["rows", true, (key) => key !== "id"] }, DOCS],
  ["keys that hold a dot or a star", '{"a.b":{"*":1,"c":2},"a":{"b":{"*":3}}}', { select: ["a.b", "*"] }, "[1]"],
  ["recursive descent", DEEP, { select: "docs..value" }, "[0,1,2,3,4]"],
  ["recursive descent in an array", DEEP, { select: ["docs", { recurse: true }, "value"] }, "[0,1,2,3,4]"],
  ["map", VIEW, { select: "rows.*.doc", map: (doc) => doc.hello * 10 }, "[10,20]"],
  ["map as a filter", VIEW, { select: "rows.*", map: (row) => row.id === "b" ? row.doc : undefined }, '[{"hello":2}]'],
  ["the dependencies of every version", PACKAGE, { select: "versions.*.dependencies" }, '[{"a":"1"},{"b":"2"}]'],
  ["very precise numbers", "[12345678901234567891]", { select: "*", bigNumbers: "bigint" }, '["12345678901234567891n"]'],
]);

testExamples("JSONStream", "stringifyJson", [
  ["stringify", [1, { a: 2 }], {}, '[\n1,\n{"a":2}\n]\n'],
  ["stringify with its open, sep and close", [1, { a: 2 }], { open: "[\n", separator: "\n,\n", close: "\n]\n" }, '[\n1\n,\n{"a":2}\n]\n'],
  ["stringify(false)", [1, { a: 2 }], { output: "ndjson" }, '1\n{"a":2}\n'],
  ["stringifyObject", ENTRIES, { output: "object" }, '{\n"a":1,\n"b":{"c":2}\n}\n'],
  ["stringifyObject with its open, sep and close", ENTRIES, { output: "object", open: "{\n", separator: "\n,\n", close: "\n}\n" }, '{\n"a":1\n,\n"b":{"c":2}\n}\n'],
]);
