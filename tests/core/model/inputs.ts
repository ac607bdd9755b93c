/** Records and combinations of table options, functions included, for the model. */
import { fc } from "../deps.ts";

const one = fc.constantFrom;
const list = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength });

/** Each option is given in about `times` of every `runs` runs. */
function some(options, runs = 3, times = 1) {
  const entries = Object.entries(options).map(([name, value]) =>
    fc.tuple(fc.nat(runs - 1), value).map(([n, it]) => n >= runs - times ? [[name, it]] : [])
  );
  return fc.tuple(...entries).map((entries) => Object.fromEntries(entries.flat()));
}
const together = (...parts) => fc.tuple(...parts).map((parts) => Object.assign({}, ...parts));

const scalar = one("x", "y", "z", 1, 2, 2.5, 0.25, true, null, "p,q");
const objectOf = (a, b = a, c = scalar) => some({ a, b, c }, 4, 3);
const valueOf = (inner) =>
  fc.oneof(scalar, objectOf(inner), list(inner, 0, 3), list(objectOf(inner), 2, 2));
const shallow = valueOf(scalar);
export const records = list(objectOf(valueOf(shallow), valueOf(shallow), shallow), 1, 3);

const KEYS = ["a", "b", "c", "a.a", "a.b", "b.a", "a.b.c"];
const INDEXES = ["a[0]", "a.0.b", "a[1].b", "a[-1]", "a.b[0]", "a.b[-1]", "a[-1].b"];
const WILDCARDS = ["*", "*", "a.*", "a.*.b", "*.b", "$..c"];
const shaping = some({
  default: one(0.5, "none"),
  value: one(
    (value) => value,
    (value, record, index) => `${index}:${JSON.stringify([value, record])}`,
    (value) => typeof value === "number" ? value * 2 : undefined,
  ),
  format: one({ decimals: 2 }, (value) => `<${JSON.stringify(value)}>`),
}, 4);
const column = fc.oneof(
  together(one(...KEYS, ...KEYS, ...INDEXES).map((path) => ({ path })), shaping),
  together(one(...WILDCARDS).map((path) => ({ path })), some({ title: one("T") }), shaping),
  one(...KEYS, "*", { title: "all", value: (_, record) => record }),
);

export const tableOptions = together(
  some({
    columns: list(column, 1, 3),
    unwind: one(true, ["a"], ["a", "b"], ["a.b"], ["a", "a.a"], ["*"]),
  }, 2),
  some({
    arrays: one("index", "join", { a: "join" }, { a: "index", b: "join" }, { "a.b": "join" }),
    exclude: list(
      one("c", "a.b", "b.a", "a.*.a", "$..c", "*.c", "b[0]", "a[1].c", /c$/, /^a.a/),
      1,
      2,
    ),
    unwindMode: one("zip"),
    unwindBlank: one(true),
  }),
  some({
    transforms: one(
      [(record, index) => index === 1 ? null : record],
      [(record) => [record, { c: [record.a ?? null] }], (record, b) => ({ b, ...record })],
    ),
    formatters: one(
      { number: { decimals: 2 } },
      { string: (text) => text.toUpperCase(), header: (name) => `${name}!` },
      { boolean: Number, json: (value) => Object.keys(value).length },
    ),
    flatten: one(false, 1),
    keySeparator: one("_"),
    arraySeparator: one("|"),
    rename: one({ a: "A" }, { a: "b" }),
    sort: one(true, (a, b) => a < b ? 1 : a > b ? -1 : 0),
    header: one(false, ["first"]),
    maps: one(["a"], ["a.b"]),
    emptyRecords: one("drop"),
    extendedJson: one(true),
    limit: fc.nat(3),
    lookahead: one(1),
    lateColumns: one("ignore", "collect", "collect"),
    delimiter: one(";", "\t"),
    decimal: one(","),
    quoting: one("strings"),
  }, 6),
  some({ sameKeys: one(true) }, 12),
).map((options) => options.columns ? { ...options, sameKeys: false } : options);

export const dialects = together(
  fc.record({ delimiter: one(",", ";", "\t"), decimal: one(".", ",") }),
  some({ quote: one("'"), eol: one("\r\n"), quoting: one("strings", "all") }),
);
