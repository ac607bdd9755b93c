/**
 * Lite's cases, with a runner that uses web standards only, so that it also runs in browsers. A
 * case is `[name, input, options, expected]`, and `fails(…)` expects an error.
 */
import { parseCsv, RowstreamError, stringifyCsv } from "../../src/lite/mod.ts";

const fails = (code, message, line) => ({ fault: { code, message, line } });
const lacks = (code, what) =>
  fails(code, new RegExp(`does not take .*${what}.*full import is "@rowstream/core"$`));
const cycle = { a: {} };
cycle.a.b = cycle;

// deno-fmt-ignore
const written = [
  ["the union of keys", [{ id: 1 }, { id: 2, note: "x" }], {}, "id,note\n1,\n2,x\n"],
  ["null adds no column beside its children", [{ geo: null, z: 1 }, { geo: { x: 5 } }], {}, "geo.x,z\n,1\n5,\n"],
  ["null is bare and the empty string quoted", [{ a: null, b: "", c: 0 }], {}, 'a,b,c\n,"",0\n'],
  ["a string that looks typed is quoted", [{ zip: "12345", ok: "true", id: "007" }], {}, 'zip,ok,id\n"12345","true",007\n'],
  ["an array is JSON", [{ t: ["p", 1n], n: 1 }], {}, 't,n\n"[""p"",1]",1\n'],
  ["colliding names", [{ "a.b": 1, a: { b: 2 } }], {}, "a\\.b,a.b\n1,2\n"],
  ["a date and a bigint", [{ at: new Date(0), n: 2n ** 64n }], {}, "at,n\n1970-01-01T00:00:00.000Z,18446744073709551616\n"],
  ["arrays are rows", [[1, "a,b"], [3]], {}, '1,"a,b"\n3,\n'],
  ["a header for arrays", [[1, 2]], { header: ["a", "b"] }, "a,b\n1,2\n"],
  ["any iterable", new Set([{ a: 1 }]), {}, "a\n1\n"],
  ["no records", [], {}, ""],
  ["columns with titles", [{ a: { b: 1 }, c: 2, d: 3 }], { columns: ["c", { path: "a.b", title: "B" }] }, "c,B\n2,1\n"],
  ["a column whose key has a dot", [{ "Qty.": 1, "Size [cm]": 2 }], { columns: ["Size [cm]", "Qty."] }, "Size [cm],Qty.\n2,1\n"],
  ["an inherited key is no value", [{ a: 1 }], { columns: ["a", "toString"] }, "a,toString\n1,\n"],
  ["a delimiter and no header", [{ a: "x;y", b: "x,y" }], { delimiter: ";", header: false }, '"x;y";x,y\n'],
  ["the guard spares what can call nothing", [{ "=a": "=1+1", b: "+49 30 1" }], {}, "'=a,b\n'=1+1,+49 30 1\n"],
  ["excel", [{ ID: "+49 30 1", n: -1 }], { excel: true }, "\ufeff\"ID\",n\r\n'+49 30 1,-1\r\n"],
  ["formulas kept", [{ a: "=1+1" }], { formulas: "keep" }, "a\n=1+1\n"],
  ["an undefined option is no option", [{ a: 1 }], { unwind: undefined }, "a\n1\n"],
  ["an option of the full import", [], { unwind: true }, lacks("invalid-option", '"unwind"')],
  ["an option named as a method", [], { toString: 1 }, lacks("invalid-option", '"toString"')],
  ["a wildcard", [], { columns: ["a.*"] }, lacks("invalid-option", '"columns"')],
  ["a column with a function", [], { columns: [{ path: "a", value: String }] }, lacks("invalid-option", '"columns"')],
  ["a long delimiter", [], { delimiter: "||" }, lacks("invalid-option", '"delimiter"')],
  ["columns for arrays", [[1]], { columns: ["a"] }, lacks("invalid-option", "arrays")],
  ["options that are a string", [], ";", lacks("invalid-option", "not an object")],
  ["one record", { a: 1 }, {}, lacks("invalid-value", "not iterable")],
  ["JSON text", "[{}]", {}, lacks("invalid-value", "not all objects")],
  ["a Map", [{ a: new Map([[1, 2]]) }], {}, lacks("invalid-value", "Map")],
  ["a cycle", [cycle], {}, lacks("invalid-value", "circular")],
  ["a cycle in an array", [{ list: [cycle] }], {}, lacks("invalid-value", "circular")],
];

// deno-fmt-ignore
const read = [
  ["a column is typed as a whole", "zip,n\n10001,1\n00501,2.50\n", {}, [{ zip: "10001", n: 1 }, { zip: "00501", n: 2.5 }]],
  ["what a number would damage", "a,b,c\n9007199254740993,+1,12e3\n", {}, [{ a: "9007199254740993", b: "+1", c: "12e3" }]],
  ["quotes make text", 'a,b\n"1",TRUE\n', {}, [{ a: "1", b: true }]],
  ["unless everything is quoted", '"a","b"\n"1","x"\n', {}, [{ a: 1, b: "x" }]],
  ["empty cells", 'a,b,c\nx,,""\n', {}, [{ a: "x", b: null, c: "" }]],
  ["JSON", 't,n\n"[1,""p""]",1\n', {}, [{ t: [1, "p"], n: 1 }]],
  ["dots nest, but not in prose", "car.make,Qty.,pm2.5\nAudi,2,3\n", {}, [{ car: { make: "Audi" }, "Qty.": 2, "pm2.5": 3 }]],
  ["colliding names stay flat", "cost,cost.tax\na,b\n", {}, [{ cost: "a", "cost.tax": "b" }]],
  ["no column is lost", "n,n,,k\na,b,c,d\n", {}, [{ n: "a", n_2: "b", column_3: "c", k: "d" }]],
  ["__proto__ is a key", "__proto__.x,b\n1,2\n", {}, JSON.parse('[{"__proto__":{"x":1},"b":2}]')],
  ["a BOM, CRLF, a blank line and a short row", '\ufeffa,b\r\n\r\n"x\r\ny"\r\n', {}, [{ a: "x\r\ny", b: null }]],
  ["semicolons and decimal commas", "a;b\n1,5;2,25\n", {}, [{ a: 1.5, b: 2.25 }]],
  ["a mark that may group thousands", "a;b\n1,234;330.000\n", {}, [{ a: "1,234", b: "330.000" }]],
  ["tabs", "a\tb\nx, y\t1\n", {}, [{ a: "x, y", b: 1 }]],
  ["bars", "a|b\n1|2\n", {}, [{ a: 1, b: 2 }]],
  ["a comma in a name", "Price, net;n\n5;1\n", {}, [{ "Price, net": 5, n: 1 }]],
  ["a semicolon in a name", "a;b,n\n5,1\n", {}, [{ "a;b": 5, n: 1 }]],
  ["semicolons in cells only", "a,b\nx;y;z,1\n", {}, [{ a: "x;y;z", b: 1 }]],
  ["Excel's sep= line", "sep=;\na,b;c\n1,5;2\n", {}, [{ "a,b": 1.5, c: 2 }]],
  ["a given delimiter", "a;b\n1;2\n", { delimiter: "," }, [{ "a;b": "1;2" }]],
  ["no header", "1,x\n2\n", { header: false }, [[1, "x"], [2]]],
  ["a given header", "1,x\n", { header: ["n", "s"] }, [{ n: 1, s: "x" }]],
  ["columns with titles", "a,geo.x,b\n1,2,3\n", { columns: ["geo", { path: "a", title: "A" }] }, [{ geo: { x: 2 }, A: 1 }]],
  ["a column kept as text", "zip,n\n10001,1\n", { types: { zip: "string" } }, [{ zip: "10001", n: 1 }]],
  ["all but one kept as text", "zip,n\n10001,1\n", { types: { "*": "string", n: "auto" } }, [{ zip: "10001", n: 1 }]],
  ["one guard is removed", "a,b,c\n'=1,''=1,'tis\n", {}, [{ a: "=1", b: "'=1", c: "'tis" }]],
  ["no text", "", {}, []],
  ["a long row", 'a,b\n"x\ny",1\n1,2,3\n', {}, fails("row-too-long", /3 cells but the header has 2 \(line 4\)/, 4)],
  ["an open quote", 'a,b\r\n1,"x\r\n2,y', {}, fails("truncated", /not closed \(line 2\)/, 2)],
  ["text after a quote", 'a,b\n1,2\n"x"y,1', {}, fails("invalid-csv", /follows/, 3)],
  ["a missing column", "a,b\n1,2\n", { columns: ["c"] }, fails("not-found", /"c".*"a","b"/)],
  ["one title twice", "a,b\n1,2\n", { columns: ["a", { path: "b", title: "a" }] }, fails("conflict", /"a"/)],
  ["an ID in JSON that would be rounded", "a,b\n[9007199254740993],1\n", {}, lacks("invalid-value", "2\\^53")],
  ["an option of the full import", "", { badRows: "skip" }, lacks("invalid-option", '"badRows"')],
  ["a type of the full import", "", { types: { a: "number" } }, lacks("invalid-option", '"types"')],
  ["bytes", new Uint8Array(1), {}, lacks("invalid-value", "not a string")],
];

export const cases = [[stringifyCsv, "writes", written], [parseCsv, "reads", read]].flatMap(
  ([convert, verb, rows]) =>
    rows.map(([name, input, options, expected]) => (
      { name: `lite ${verb}: ${name}`, run: () => convert(input, options), expected }
    )),
);

/** Throws unless the case has the expected outcome. */
export function runCase({ run, expected }) {
  const { fault } = expected;
  let actual;
  try {
    actual = JSON.stringify(run());
  } catch (error) {
    const isExpected = error instanceof RowstreamError && error.code === fault?.code &&
      error.line === fault.line && fault.message.test(error.message);
    if (isExpected) return;
    throw error;
  }
  const wanted = JSON.stringify(expected);
  if (actual !== wanted) throw new Error(`got ${actual} but expected ${wanted}`);
}

export function runAll() {
  const failures = cases.flatMap((testCase) => {
    try {
      runCase(testCase);
      return [];
    } catch (error) {
      return `${testCase.name}: ${error.message}`;
    }
  });
  return { passed: cases.length - failures.length, failures };
}
