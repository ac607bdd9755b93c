/** Seeded inputs, and the options that release 0.1.0 has, for each kind of conversion. */
import { jsonOf, text } from "../arbitraries.ts";
import { fc } from "../deps.ts";

const one = fc.constantFrom;
const list = (item, minLength = 0, maxLength = 4) => fc.array(item, { minLength, maxLength });

/** Up to `most` of the options, so that each is also seen nearly alone. */
function few(options, most = 4) {
  const entries = Object.entries(options).map(([name, value]) => value.map((it) => [name, it]));
  return list(fc.oneof(...entries), 0, most).map(Object.fromEntries);
}

const key = fc.oneof({ weight: 12, arbitrary: one("a", "b", "c") }, one("a.b", "0", "value"), text);
const json = jsonOf(fc.oneof(text, one("2024-03-01", "007", "word")), key);
const records = fc.oneof({ weight: 6, arbitrary: list(json.object, 1) }, list(json.value));

/** JSON text in several layouts, with numbers that a double would change, and sometimes cut off. */
const jsonText = fc.tuple(records, fc.nat(9), fc.nat(60)).map(([records, layout, cut]) => {
  const all = JSON.stringify(records, null, layout % 2);
  if (layout === 2) return records.map((record) => `${JSON.stringify(record)}\n`).join("");
  if (layout === 3) return all.replace(/: (\d+)(?=,?\n)/g, ": $1.50");
  if (layout === 4) return all.replace(/:(\d+)(?=[,}])/g, ":1234567890123456789$1");
  return layout === 5 && cut < 30 ? all.slice(0, cut) : all;
});
const document = fc.tuple(jsonOf(text, one("a", "b", "c")).object, fc.nat(1))
  .map(([value, indent]) => JSON.stringify(value, null, indent));
const special = one(new Date(0), 2n ** 70n, NaN, undefined, new Set([1]), new Map([["a", 1]]));
const values = fc.tuple(records, special, fc.nat(3))
  .map(([records, b, n]) => n === 0 ? [...records, { b }] : records);

const place = one("a", "b", "c", "a.b", "a.a", "b.c", "$.a.b", "a.*", "*.b", "$..c", "a[0]", "z");
const format = one({ decimals: 1 }, { locale: "de-DE" }, { date: "date" }, { excelText: true });
const column = fc.oneof(
  place,
  one("*", "*", "a.0.b", "a[-1]", "a.*.b", "$.a[?@.b]", ["a.b"]),
  fc.tuple(
    place,
    few({
      title: one("T"),
      default: one(0, "none"),
      value: one((value) => typeof value, (value, _, index) => value ?? index),
      format: fc.oneof(format, one((value) => `<${typeof value}>`)),
    }, 2),
  ).map(([path, rest]) => ({ path, ...rest })),
  one({ title: "keys", value: (_, record) => Object.keys(record ?? {}).length }),
);

const table = {
  columns: list(column, 1, 3),
  exclude: fc.uniqueArray(fc.oneof(place, one(/^b/, /c$/)), { minLength: 1, maxLength: 2 }),
  rename: one({ a: "A" }, { "a.b": "c" }),
  sort: one(true, (a, b) => a < b ? 1 : a > b ? -1 : 0),
  header: one(false, true, ["x", "y"]),
  flatten: one(false, 1),
  keySeparator: one("_", "/"),
  arrays: one("index", "join", { a: "join" }, { a: "index", b: "join" }),
  arraySeparator: one("|"),
  unwind: one(true, "a", ["a", "b"], ["a.b"], ["a", "a.a"]),
  unwindMode: one("zip"),
  unwindBlank: one(true),
  transforms: one([(record, i) => i === 1 ? null : record], [(record) => [record, { a: 1 }]]),
  formatters: fc.oneof(
    format.map((number) => ({ number })),
    one({ string: (s) => s.toUpperCase() }, { boolean: Number, header: (name) => `${name}!` }),
  ),
  extendedJson: one(true),
  sameKeys: one(true),
  emptyRecords: one("drop"),
  lookahead: one(0, 20),
  lateColumns: one("error", "ignore", "collect"),
  exact: one(true),
  limits: one({ depth: 3 }, { columns: 3 }, { unwindRows: 2 }),
};
const writing = {
  delimiter: one(";", "\t", "||"),
  quote: one("'"),
  escape: one("\\"),
  eol: one("\r\n", "~"),
  finalEol: one(false),
  bom: one(true),
  quoting: one("strings", "all", "never"),
  quoteEmpty: one(true),
  nullText: one("NULL"),
  decimal: one(","),
  trim: one(true),
  formulas: one("strict", "keep"),
  excel: one(true),
};
const together = (...parts) => fc.tuple(...parts).map((parts) => Object.assign({}, ...parts));
const toCsv = [
  few(table),
  few({ columns: table.columns, unwind: table.unwind }, 1),
  few(writing, 2),
];
const jsonInput = few({ input: one("json", "ndjson"), badRows: one("skip") }, 1);
const select = one(
  ..."a a.* *.b a.*.b.* $..a $..* $.*[-1] $.a[1:] $..[?@.a] .a.b ..b .a{.b}".split(" "),
);

/** The cells of a column are mostly of one sort, as in a real table. */
const CELLS = [
  fc.integer({ min: -99, max: 9999 }).map(String),
  one("1.50", "0.25", "-3.125", "", "12345678901234567890"),
  one("true", "FALSE", ""),
  one("tea", "two words", "Zoë", "007", "", "2024-03-01", "NULL", "'=1+1"),
  one('"a,b"', '"say ""x"""', '"two\nlines"', '""', '"12"', "x"),
  one("[1]", '"[1,2]"', '"{""a"":1}"', "{}"),
];
const NAMES = ["a", "b", "c", "geo.x", "geo.y", "t.0", "t.1", "Qty.", "a"];

/**
 * A well-formed table, with at most one fault. Messy files are left to the tests of detection, where
 * the right reading is known: here any change to a guess would count as a break.
 */
const csvText = fc.tuple(list(one(...CELLS), 2), one(",", ",", ";", "\t", "|"), one("\n", "\r\n"))
  .chain(([columns, delimiter, eol]) =>
    fc.tuple(
      fc.shuffledSubarray(NAMES, { minLength: columns.length, maxLength: columns.length }),
      list(fc.tuple(...columns), 2, 6),
      one([], [], [], [], [], [["x"]], [[]], [[1, 2, 3, 4, 5, 6]], [['"open']]),
    ).map(([names, rows, fault]) =>
      [names, ...rows, ...fault].map((row) => row.join(delimiter) + eol).join("")
    )
  );
const reading = few({
  delimiter: one(","),
  quote: one('"'),
  comment: one("#"),
  skipLines: one(0, 1),
  trim: one(true, false),
  header: one(false, ["p", "q", "r", "s"]),
  types: one("string", "number", "json", { a: "boolean", "*": "string" }, (cell) => cell.length),
  nullText: one("NULL", ["x", "007"]),
  empty: one("null", "string", "omit"),
  decimal: one(".", ","),
  formulas: one("keep"),
  badRows: one("skip", "keep"),
  emptyRecords: one("keep"),
  columns: one(["b", "a"], ["geo", "*"], [{ path: "a", title: "A" }]),
  exclude: one(["a"], ["geo"], [/^t/]),
  rename: one({ a: "A" }, { b: "geo.z" }),
  nest: one(false),
  keySeparator: one("_"),
  arrays: one("index", { a: "join" }),
  exact: one(true),
});
const bigNumbers = few({ bigNumbers: one("bigint", "text") }, 1);
const jsonOutput = few({ output: one("ndjson"), indent: one(2, "\t") }, 1);

/** For each kind of conversion, `[input, options]`. */
export const INPUTS = {
  "JSON to CSV": fc.tuple(jsonText, together(...toCsv, jsonInput)),
  "selected JSON to CSV": fc.tuple(
    document,
    together(
      select.map((select) => ({ select })),
      few({ context: one(["c"], [{ path: "a.*.c", title: "C" }]), keyColumn: one("k", "value") }),
      few(table, 1),
    ),
  ),
  "records to CSV": fc.tuple(values, together(...toCsv)),
  "CSV to JSON": fc.tuple(csvText, together(reading, jsonOutput)),
  "CSV to records": fc.tuple(csvText, together(reading, bigNumbers)),
  "CSV to its dialect": fc.tuple(csvText, one({})),
  "JSON to values": fc.tuple(
    fc.oneof(jsonText, document),
    together(few({ select, emit: one("entry", "match") }), jsonInput, bigNumbers),
  ),
  "values to JSON": fc.tuple(values, together(jsonOutput, few({ separator: one(";") }, 1))),
  "a value to its matches": fc.tuple(
    document.map(JSON.parse),
    select.map((select) => ({ select })),
  ),
};
