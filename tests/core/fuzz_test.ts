/**
 * Mutates sound inputs with a seeded generator. The only outcomes allowed are the right result and
 * a RowstreamError. `deno task fuzz` is the long run, and `RUNS` and `SEED` choose another.
 */
import assert from "node:assert/strict";
import { compilePath, RowstreamError } from "../../mod.ts";
import { csvParseCore } from "../../src/streams/csv_parse.ts";
import { csvToJsonCore } from "../../src/streams/csv_to_json.ts";
import { jsonParseCore } from "../../src/streams/json_parse.ts";
import { jsonToCsvCore } from "../../src/streams/json_to_csv.ts";
import { PARSE_CSV } from "../../src/options/schemas.ts";
import { resolveOptions } from "../../src/options/resolve.ts";
import { RUNS, SEED } from "./arbitraries.ts";
import { cases } from "./cases.ts";
import { csvParse } from "./deps.ts";
import { bytesOf, chunked, drive } from "./drive.ts";

let state = SEED;
function below(count) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor(state / 2 ** 32 * count);
}
const pick = (items) => items[below(items.length)];

const TOKENS = [
  ..."\"',;\t\n\r\\{}[]:.-+0 1eE\0é😀$@*?()!<=|",
  '""',
  "\r\n",
  "null",
  "\\u",
  "\\ud800",
  "..",
]
  .map(bytesOf).concat([Uint8Array.of(0xff), Uint8Array.of(0xc3)]);

function mutate(input, others) {
  const bytes = [...bytesOf(input)];
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(bytes.length + 1);
    const donor = pick([bytes, bytesOf(pick(others))]);
    const from = below(donor.length);
    const insert = pick([[], pick(TOKENS), pick(TOKENS), donor.slice(from, from + below(30))]);
    bytes.splice(at, pick([0, 0, 1, below(4)]), ...insert);
  }
  return Uint8Array.from(bytes);
}

function attempt(fn) {
  try {
    return { value: fn() };
  } catch (error) {
    return { error };
  }
}

const decode = (bytes) => new TextDecoder("utf-8", { fatal: true }).decode(bytes);
const parseCore = (options) => csvParseCore(resolveOptions(options, PARSE_CSV));

/** Runs `check` on mutants of the cases of a kind. `run` also checks that chunks change nothing. */
function fuzz(kind, check) {
  const seeds = cases.filter((testCase) => testCase.kind === kind);
  const inputs = seeds.map(({ input }) => input);
  for (let i = 0; i < 4 * RUNS; i++) {
    const { input, options } = pick(seeds);
    const bytes = mutate(input, inputs);
    const mixed = { ...below(2) ? pick(seeds).options : {}, ...options };
    const sizes = [1 + below(9), 1 + below(30)];
    const run = (makeCore, options) => {
      const whole = drive(makeCore, [bytes], options);
      assert.deepEqual(drive(makeCore, chunked(bytes, sizes), options), whole);
      return whole;
    };
    try {
      check(run, bytes, mixed);
    } catch (cause) {
      const text = JSON.stringify([String.fromCharCode(...bytes), mixed, sizes]);
      throw new Error(`Failed on ${text}`, { cause });
    }
  }
}

Deno.test("mutated JSON is accepted exactly where JSON.parse accepts it", () => {
  fuzz("json2csv", (run, bytes) => {
    const options = { select: "$", input: "json", encoding: "utf-8" };
    const { values, error } = run(jsonParseCore, options);
    if (bytes[0] >= 0xfe) return;
    const expected = attempt(() => JSON.parse(decode(bytes)));
    assert.equal(error !== undefined, "error" in expected);
    if (!error) assert.deepEqual(values, [expected.value]);
  });
});

Deno.test("mutated JSON under mixed options gives an even table or a RowstreamError", () => {
  fuzz("json2csv", (run, _, { transforms: _t, formatters: _f, ...options }) => {
    if (options.columns?.some?.((column) => column.value)) return;
    const { text, error } = run(jsonToCsvCore, options);
    const { delimiter, quote, quoting, escape } = options;
    if (error || delimiter || quote || quoting || escape) return;
    csvParse(text, { bom: true, record_delimiter: ["\r\n", "\n"] });
  });
});

Deno.test("mutated CSV is cut into the cells that csv-parse finds", () => {
  fuzz("csv2json", (run, bytes) => {
    const { value: text } = attempt(() => decode(bytes));
    if (text === undefined || ["\0", "\x1a", "PK\x03"].some((mark) => text.includes(mark))) return;
    const theirs = { relax_column_count: true, record_delimiter: ["\r\n", "\n", "\r"] };
    const expected = attempt(() => csvParse(text, theirs));
    // csv-parse has no rule for a quote inside an unquoted cell that leaves the others strict.
    if (expected.error?.code === "INVALID_OPENING_QUOTE") return;
    const { values, error } = run(parseCore, {
      ...{ delimiter: ",", quote: '"', escape: '"', trim: false, skipLines: 0, header: false },
      ...{ types: "string", formulas: "keep", emptyRecords: "keep", encoding: "utf-8" },
    });
    // Spaces after a closing quote are accepted here.
    if (expected.error) return assert.ok(error || /"[ \t]/.test(text));
    const filled = (rows) => rows.filter((row) => row.length > 1 || row[0].trim() !== "");
    assert.deepEqual([filled(values), error], [filled(expected.value), undefined]);
  });
});

Deno.test("mutated CSV under mixed options gives the same records as text and as values", () => {
  fuzz("csv2json", (run, _, { output: _o, indent: _i, ...options }) => {
    const { text, error } = run(csvToJsonCore, options);
    const parsed = run(parseCore, { ...options, bigNumbers: "number" });
    assert.deepEqual(parsed.error, error);
    if (!error) assert.deepEqual(parsed.values, JSON.parse(text));
  });
});

Deno.test("a mutated path is refused, or matches the same in memory and streamed", () => {
  const document = {
    a: [{ b: 1, c: "x" }, { b: 2, a: [3, [4]] }, null],
    b: { a: { b: [] } },
    c: "",
  };
  const paths = [
    "$.a[?@.b > 1 && !@.c].a[-1]",
    "$..['a','b'][0:2]",
    "$.a[?match(@.c, 'x|y*')]",
    "a.*.b",
    "b..b",
    "$[?length(@) == count($.a[*])]",
    '.a{.b >= 1 && .c ^= "x"}.b[0]',
    "..b[-1:]",
    ".a.(.b | .c)",
    "a[1].a.0",
    ".a{.b === ^.a[0].b}",
    ".*.*",
    ".a[.b]",
  ];
  const sorted = (values) => values.map((value) => JSON.stringify(value)).sort();
  for (let i = 0; i < 4 * RUNS; i++) {
    const path = new TextDecoder().decode(mutate(pick(paths), paths));
    const expected = attempt(() => compilePath(path).query(document));
    assert.ok(!expected.error || expected.error instanceof RowstreamError, path);
    const { values, error } = drive(jsonParseCore, [JSON.stringify(document)], { select: path });
    assert.equal(error?.code, expected.error?.code, path);
    if (!error) assert.deepEqual(sorted(values), sorted(expected.value), path);
  }
});
