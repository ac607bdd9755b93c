import assert from "node:assert/strict";
import { csvToJson, jsonToCsv, parseCsv, query, stringifyCsv } from "../../mod.ts";
import { csvParseCore } from "../../src/streams/csv_parse.ts";
import { csvToJsonCore } from "../../src/streams/csv_to_json.ts";
import { jsonParseCore } from "../../src/streams/json_parse.ts";
import { jsonToCsvCore } from "../../src/streams/json_to_csv.ts";
import { PARSE_CSV } from "../../src/options/schemas.ts";
import { resolveOptions } from "../../src/options/resolve.ts";
import { parseJson } from "../../src/json/values/parse.ts";
import { check, chunkSizes, jsonOf, text } from "./arbitraries.ts";
import { csvParse, fc, JSONStream } from "./deps.ts";
import { chunked, drive } from "./drive.ts";

const some = (options) => fc.record(options, { requiredKeys: [], noNullPrototype: true });
const list = (item) => fc.array(item, { maxLength: 5 });
const names = fc.constantFrom("a", "b", "c");
const wild = list(jsonOf(fc.oneof(text, fc.constantFrom("\ud800", "x\udc00"))).object);
const tame = list(jsonOf(text, fc.oneof(names, names, text)).object);

const dialects = some({
  delimiter: fc.constantFrom(",", ";", "\t", "||", "§", "."),
  quote: fc.constantFrom('"', "'", "<>"),
  escape: fc.constant("\\"),
  eol: fc.constantFrom("\n", "\r\n", "~"),
  formulas: fc.constantFrom("escape", "strict", "keep"),
});
const shapes = some({
  arrays: fc.constantFrom("index", "join"),
  unwind: fc.constantFrom(true, ["a"], ["a", "a.b"]),
  unwindMode: fc.constant("zip"),
  unwindBlank: fc.boolean(),
  flatten: fc.constantFrom(false, 1),
  columns: fc.constantFrom(["a"], ["a.b", "*"], ["b.*", "a[0]", { path: "c", default: 0 }]),
  exclude: fc.constantFrom(["b"], ["a.c"]),
  quoting: fc.constantFrom("strings", "all"),
});

Deno.test("the exact round trip is an identity, in any dialect", () => {
  return check(wild, dialects, (records, dialect) => {
    const options = { ...dialect, exact: true };
    const csv = jsonToCsv(JSON.stringify(records), options);
    assert.equal(stringifyCsv(records, options), csv);
    assert.deepEqual(parseJson(csvToJson(csv, options)), records);
    assert.deepEqual(parseCsv(csv, options), records);
  });
});

Deno.test("a table of typed columns comes back as it was, with no option", () => {
  const cells = [text, fc.integer(), fc.integer().map((n) => n / 100), fc.boolean()];
  const tables = fc.array(fc.constantFrom(...cells), { minLength: 2, maxLength: 4 }).chain((
    types,
  ) => list(fc.tuple(...types).map((row) => Object.fromEntries(row.map((v, i) => [`k${i}`, v])))));
  // One pair cannot be told apart without `exact`: a string with JSON in it that needs quotes.
  const isJson = (value) => typeof value === "string" && /^[[{].*[\]}]$/s.test(value);
  return check(tables, (records) => {
    fc.pre(!records.flatMap(Object.values).some(isJson));
    assert.deepEqual(parseCsv(stringifyCsv(records)), records);
  });
});

Deno.test("the text path agrees with the value path", () => {
  return check(tame, shapes, fc.constantFrom(0, 1), (records, options, indent) => {
    const json = JSON.stringify(records, null, indent);
    assert.equal(jsonToCsv(json, options), stringifyCsv(records, options));
  });
});

const prose = fc.array(fc.oneof(text, fc.constantFrom("/", "\b", "\x1f", "word")), { maxLength: 8 })
  .map((pieces) => pieces.join(""));

Deno.test("a string is written the same, however its JSON spells it", () => {
  const asCodes = (string) =>
    string.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const dialect = some({
    delimiter: fc.constantFrom(";", "\t", "/", "\\"),
    eol: fc.constantFrom("\r\n", "\b"),
    trim: fc.boolean(),
  });
  return check(prose, dialect, (string, options) => {
    const convert = (json) => jsonToCsv(`{"a":${json},"b":1}`, options);
    const expected = convert(`"${asCodes(string)}"`);
    assert.equal(convert(JSON.stringify(string)), expected);
    assert.equal(convert(JSON.stringify(string).replaceAll("/", "\\/")), expected);
  });
});

Deno.test("a quoted cell becomes what JSON.stringify makes of it, and its lines count", () => {
  return check(prose, (string) => {
    const csv = `a,b\n"${string.replaceAll('"', '""')}",x\n`;
    const options = { delimiter: ",", quote: '"', escape: '"', formulas: "keep", types: "string" };
    const line = JSON.stringify({ a: string, b: "x" });
    assert.equal(csvToJson(csv, { ...options, output: "ndjson" }), `${line}\n`);
    assert.throws(() => csvToJson(`${csv}1,2,3\n`, options), {
      code: "row-too-long",
      line: csv.split(/\r\n?|\n/).length,
    });
  });
});

Deno.test("numbers are written as String writes them, and read as Number reads them", () => {
  const decimals = fc.tuple(fc.maxSafeInteger(), fc.nat(22), fc.nat(15))
    .map(([digits, places, cut]) => Number(`${Math.trunc(digits / 10 ** cut)}e-${places}`) + 0);
  return check(fc.array(fc.oneof(decimals, fc.integer()), { maxLength: 50 }), (numbers) => {
    const csv = stringifyCsv(numbers.map((n) => [n]));
    assert.equal(csv, numbers.map((n) => `${n}\n`).join(""));
    assert.deepEqual(parseCsv(csv, { header: false, types: "number" }).flat(), numbers);
  });
});

Deno.test("in memory, a key has its column however late it comes", () => {
  const records = [...Array(30_000).fill({ a: "=1+1" }), { b: 1 }];
  const expected = `a,b\n${"'=1+1,\n".repeat(30_000)},1\n`;
  const warnings = [];
  assert.equal(stringifyCsv(records, { onWarning: ({ code }) => warnings.push(code) }), expected);
  assert.equal(jsonToCsv(JSON.stringify(records)), expected);
  assert.deepEqual(warnings, ["formula"]);
});

Deno.test("strings that repeat, or nearly do, are read as they are", () => {
  const words = [
    "a",
    "b",
    "ab",
    "abc",
    "abd",
    "abcd",
    "abcde",
    "abcXdefg",
    "abcYdefg",
    "abcdXXefgh",
    "abcdXYefgh",
    "é",
  ];
  const rows = Array.from(
    { length: 5000 },
    (_, i) => [words[i * i % 13 % 12], words[i % 12], `x${i}`],
  );
  const csv = rows.map((row) => `${row}\n`).join("");
  const options = { header: false, lookahead: 0 };
  const core = (options) => csvParseCore(resolveOptions(options, PARSE_CSV));
  assert.deepEqual(parseCsv(csv, options), rows);
  assert.deepEqual(drive(core, chunked(csv, [1000, 7]), options).values, rows);
});

Deno.test("an independent reader reads back what is written", () => {
  const rows = list(fc.tuple(text, text, text));
  return check(
    rows,
    fc.constantFrom(",", ";", "\t", "||"),
    fc.constantFrom("needed", "all"),
    (rows, delimiter, quoting) => {
      const csv = stringifyCsv(rows, { delimiter, quoting, formulas: "keep" });
      assert.deepEqual(csvParse(csv, { delimiter }), rows);
    },
  );
});

Deno.test("chunks never change the output, the error or the warnings", () => {
  const same = (makeCore, input, sizes, options) =>
    assert.deepEqual(
      drive(makeCore, chunked(input, sizes), options),
      drive(makeCore, [input], options),
    );
  const lookahead = fc.constantFrom(0, 20, 1e6);
  return check(
    tame,
    shapes,
    lookahead,
    chunkSizes,
    fc.nat(200),
    (records, shape, lookahead, sizes, cut) => {
      const json = new TextEncoder().encode(JSON.stringify(records, null, cut % 2));
      same(jsonToCsvCore, json, sizes, { ...shape, lookahead });
      same(jsonToCsvCore, json.slice(0, cut), sizes, { ...shape, lookahead });
      const csv = new TextEncoder().encode(stringifyCsv(records, shape));
      same(csvToJsonCore, csv, sizes, { lookahead });
      same(csvToJsonCore, csv.slice(cut % 9), sizes, { lookahead, badRows: "keep" });
    },
  );
});

Deno.test("a streamed path matches what it matches in memory", () => {
  const paths = fc.constantFrom(
    ..."$..a $..* $.*[-1] $[::-1].a $[1:-1] $[0,0] $..[-2:] $..[?@.a] $[?@.a==$[0].a] *..b *.a.0"
      .split(" "),
    ...".a .a.b ..b .* .*.* .a[0] .a[-1].b ..a[1:] .{.a}.b .a|.b .a{.b>0} ...".split(" "),
  );
  const sorted = (values) => values.map((value) => JSON.stringify(value)).sort();
  return check(list(jsonOf(text, names).value), paths, chunkSizes, (document, select, sizes) => {
    const { values, error } = drive(jsonParseCore, chunked(JSON.stringify(document), sizes), {
      select,
    });
    if (error) assert.throws(() => query(document, select), { code: error.code });
    else assert.deepEqual(sorted(values), sorted(query(document, select)));
  });
});

Deno.test("a streamed path matches what JSONStream matches", () => {
  const steps = fc.array(fc.constantFrom("a", "b", true, /[bc]/), { minLength: 1, maxLength: 3 });
  return check(jsonOf(text, names).object, steps, (document, select) => {
    const json = JSON.stringify(document);
    const expected = [];
    const theirs = JSONStream.parse(select);
    theirs.on("data", (value) => expected.push(value));
    theirs.write(json);
    // JSONStream leaves out nulls, and its parser drops a BOM at the start of a string.
    fc.pre(!json.includes("\ufeff"));
    const { values } = drive(jsonParseCore, [json], { select });
    assert.equal(
      JSON.stringify(values.filter((value) => value !== null)),
      JSON.stringify(expected),
    );
  });
});
