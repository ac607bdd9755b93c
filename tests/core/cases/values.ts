// deno-fmt-ignore-file
const cycle = { a: {} };
cycle.a.back = cycle;
const shared = { x: 1 };

export const written = [
  ["objects", [{ a: 1, b: { c: "x" } }, { d: [1, 2] }], {}, 'a,b.c,d\n1,x,\n,,"[1,2]"\n'],
  ["arrays", [["a", 1], ["b,c", null]], {}, 'a,1\n"b,c",\n'],
  ["arrays under named columns", [[1, 2]], { columns: ["x", "y"] }, "x,y\n1,2\n"],
  ["dates, bigints and toJSON", [{ d: new Date(0), n: 2n ** 64n, u: new URL("a:b"), t: [1n] }], {}, "d,n,u,t\n1970-01-01T00:00:00.000Z,18446744073709551616,a:b,[1]\n"],
  ["NaN and undefined", [{ a: NaN, b: undefined, c: -Infinity, d: 1 }], {}, "a,b,c,d\nNaN,,-Infinity,1\n"],
  ["an invalid date", [{ d: new Date(NaN) }], {}, "d\nInvalid Date\n"],
  ["numbers", [{ a: -2147483648, b: 1e21, c: 0.1, d: 4294967296, e: -0.000001, f: 1e-7 }], {}, "a,b,c,d,e,f\n-2147483648,1e+21,0.1,4294967296,-0.000001,1e-7\n"],
  ["a Map and a Set", [{ m: new Map([["k", 1]]), s: new Set([1]) }], {}, "m.k,s\n1,[1]\n"],
  ["an object twice is no cycle", [{ a: shared, b: shared }], {}, "a.x,b.x\n1,1\n"],
  ["a cycle", [cycle], {}, { code: "invalid-value", message: /circular/ }],
  ["a cycle in a JSON cell", [{ t: [cycle] }], {}, { code: "invalid-value", message: /circular/ }],
  ["a formatter for dates", [{ d: new Date(0) }], { formatters: { date: { date: "date" } } }, "d\n1970-01-01\n"],
  ["a function gets the value itself", [{ d: new Date(0) }], { columns: [{ path: "d", value: (d) => d.getUTCFullYear() }] }, "d\n1970\n"],
  ["unwind leaves its input alone", [Object.freeze({ t: Object.freeze([1, 2]) })], { unwind: true }, "t\n1\n2\n"],
  ["NaN is not exact", [{ a: NaN }], { exact: true }, { code: "invalid-value", record: 1 }],
  ["bytes", [Uint8Array.of(91, 93)], {}, { code: "invalid-value", message: /JsonToCsvStream/ }],
  ["a promise", [{ a: Promise.resolve(1) }], {}, { code: "invalid-value", message: /promise/ }],
  ["an async transform", [{ a: 1 }], { transforms: [(r) => Promise.resolve(r)] }, { code: "invalid-value" }],
];

export const parsed = [
  ["numbers", "a,b,c\n-0.1,123456789012345.6,1.5e3\n", {}, '[{"a":-0.1,"b":123456789012345.6,"c":1500}]'],
  ["too many digits warn", "a\n0.12345678901234567890\n", {}, '[{"a":0.12345678901234568}]', ["precision"]],
  ["a big integer on request", "a\n9007199254740993\n", { types: "number", bigNumbers: "bigint" }, '[{"a":"9007199254740993n"}]'],
  ["a column of big integers on request", "a\n9007199254740993\n1\n", { bigNumbers: "bigint" }, '[{"a":"9007199254740993n"},{"a":1}]'],
  ["exact keeps a big integer", "a\n9007199254740993\n", { exact: true }, '[{"a":"9007199254740993n"}]'],
];

export const stringified = [
  ["an array", [{ a: 1 }, 2n], {}, '[\n{"a":1},\n2\n]\n'],
  ["no values", [], {}, "[]\n"],
  ["NDJSON", [[1], "x\n"], { output: "ndjson" }, '[1]\n"x\\n"\n'],
  ["indented", [{ a: [1] }], { indent: 2 }, `${JSON.stringify([{ a: [1] }], null, 2)}\n`],
  ["an object", [["a", 1], ['"', {}]], { output: "object" }, '{\n"a":1,\n"\\"":{}\n}\n'],
  ["a frame of the caller's", [1, 2], { open: '{"r":[', separator: ",", close: "]}" }, '{"r":[1,2]}'],
  ["that frame, empty", [], { open: '{"r":[', separator: ",", close: "]}" }, '{"r":[]}'],
  ["not an entry", [1], { output: "object" }, { code: "invalid-value", record: 1 }],
  ["a cycle", [1, cycle], {}, { code: "invalid-value", record: 2 }],
];
