/** The fused paths give what the general engine gives: the text, the warnings and the error. */
import assert from "node:assert/strict";
import { JsonToCsvLoop } from "../../src/shape/fused/json_to_csv_loop.ts";
import { CsvToJsonLoop } from "../../src/shape/fused/csv_to_json_loop.ts";
import { Patience } from "../../src/shape/fused/patience.ts";
import { csvToJsonCore } from "../../src/streams/csv_to_json.ts";
import { jsonToCsvCore } from "../../src/streams/json_to_csv.ts";
import { seeded } from "../path/random.ts";
import { bytesOf, chunked, drive } from "./drive.ts";

const RUNS = Number(Deno.env.get("RUNS") ?? 600);
const SEED = Number(Deno.env.get("SEED") ?? 1);

/** Runs with the fused paths from the first record on, or without them. */
function run(isFused, makeCore, chunks, options) {
  const { firstWait } = Patience;
  Patience.firstWait = isFused ? 1 : 2 ** 30;
  try {
    return drive(makeCore, chunks, options);
  } finally {
    Patience.firstWait = firstWait;
  }
}

/** Counts the records that a loop writes while `work` runs. */
function counting(Loop, work) {
  const { run } = Loop.prototype;
  let count = 0;
  Loop.prototype.run = function (...args) {
    const result = run.apply(this, args);
    count += this.count;
    return result;
  };
  try {
    work();
  } finally {
    Loop.prototype.run = run;
  }
  return count;
}

function damage(text, { below, pick }) {
  const bytes = bytesOf(text);
  const at = below(bytes.length);
  if (below(4) === 0) return bytes.subarray(0, at);
  return bytes.with(at, pick([...'"\\,;:{}[] \t\n\r\0-.0eux']).charCodeAt(0));
}

const TEXTS = [
  ...["", " ", "a", "plain text", "a,b", "a;b", "tab\t", "x ", "12", "007", "1.5", "1,5", "true"],
  ...[
    "[1]",
    "{x}",
    "=1",
    "-5",
    "-x",
    "@me",
    "'q'",
    'say "hi"',
    "a\nb",
    "a\\b",
    "é",
    "日本語",
    "😀",
  ],
  ...["\ud800", "\u0001", "\ufeffx", "＝x", "a long sentence, with a comma after many words"],
];
const NUMBERS = ["0", "-0", "7", "-12.50", "1e5", "1.5E-7", "12345678901234567890"];

/** JSON text for records that mostly have one shape, as real ones do. */
function documentOf(random) {
  const { below, pick } = random;
  const [colon, comma, open] = pick([[":", ",", ""], [": ", ", ", ""], [
    ": ",
    ",\n    ",
    "\n    ",
  ]]);
  const string = () => {
    const text = JSON.stringify(pick(TEXTS));
    return below(8) > 0
      ? text
      : text.replace(/[aé]/, (it) => `\\u00${it.charCodeAt(0).toString(16)}`);
  };
  const scalar = () =>
    pick([string, string, () => pick(NUMBERS), () => pick(["true", "false", "null"])])();
  const list = (items, [left, right]) =>
    left + (items.length ? open : "") + items.join(comma) + right;
  const any = (depth) =>
    depth === 0 || below(2)
      ? scalar()
      : below(2)
      ? list(Array.from({ length: below(3) }, () => any(depth - 1)), "[]")
      : list(Array.from({ length: below(3) }, () => string() + colon + any(depth - 1)), "{}");
  const objectMaker = (depth) => {
    const members = Array.from({ length: 1 + below(6) }, (_, i) => ({
      key: JSON.stringify(pick(["a", "b", "geo", "a_rather_long_name_", "é"]) + (i || "")),
      presence: pick([100, 100, 100, 90, 30]),
      make: pick([
        scalar,
        string,
        string,
        () => `[${any(3)}]`,
        depth ? objectMaker(depth - 1) : scalar,
      ]),
    }));
    return () => {
      const present = members.filter(({ presence }) => below(100) < presence);
      if (below(25) === 0) present.reverse();
      if (below(60) === 0) present.push(pick(members));
      return list(
        present.map(({ key, make }) => key + colon + (below(30) ? make() : any(1))),
        "{}",
      );
    };
  };
  const record = below(8)
    ? objectMaker(2)
    : () => list(Array.from({ length: 2 + below(2) }, scalar), "[]");
  const records = () => Array.from({ length: 20 + below(60) }, record);
  return pick([
    () => [records().join("\n"), { input: "ndjson" }],
    () => [`${list(records(), "[]")} ${records().join("")}`, {}],
    () => [`{"n":1,"data":${list(records(), "[]")},"more":[{"a":1},{"a":2}]}`, { select: "data" }],
    () => [`[{"r":${list(records(), "[]")}},{"r":${list(records(), "[]")}}]`, { select: "*.r.*" }],
    () => [list(records(), "[]"), { select: "$[3:15]" }],
  ])();
}

const TO_CSV = [
  ...[{}, {}, {}, { delimiter: ";" }, { delimiter: "\t", eol: "\r\n" }, { excel: true }],
  ...[{ formulas: "keep" }, { flatten: false }, { sort: true }, { arrays: "index" }, {
    unwind: true,
  }],
  ...[{ columns: ["b1", "a", "geo2.a"] }, { columns: ["b1", "*"] }, { exclude: ["a"] }, {
    lenient: true,
  }],
  ...[{ arrays: "join" }, { exact: true }, { limits: { depth: 4 } }, { badRows: "skip" }],
];

Deno.test("the fused path from JSON to CSV is the general engine", () => {
  const fused = counting(JsonToCsvLoop, () => {
    for (let i = 0; i < RUNS; i++) {
      const random = seeded((SEED * 1e6 + i) * 2654435761 % 2 ** 32);
      const { below, pick } = random;
      const [text, where] = documentOf(random);
      const lateColumns = pick(["error", "ignore", "ignore", "ignore", "collect"]);
      const options = { ...where, ...pick(TO_CSV), lookahead: pick([1, 1000, 3000]), lateColumns };
      const input = below(2) ? text : damage(text, random);
      const chunks = chunked(input, [pick([1e6, 1e6, 700, 2000])]);
      const [ours, general] = [true, false].map((it) => run(it, jsonToCsvCore, chunks, options));
      assert.deepEqual(ours, general, `run ${i}`);
    }
  });
  assert.ok(fused > 3 * RUNS, `only ${fused} records were fused`);
});

Deno.test("the fused path takes real records: nested, indented, with optional keys and arrays", () => {
  const records = Array.from({ length: 5000 }, (_, id) => ({
    id,
    ...id % 3 === 1 && { early: "seen late, so its column is last" },
    geo: id % 7 === 0 ? null : { x: id / 8, city: "Zürich" },
    tags: ["a", { b: [id] }],
    note: id % 2 ? 'say "hi"\n' : "",
  }));
  const chunks = chunked(JSON.stringify({ records }, null, 2), [65536]);
  const options = { select: "records", lookahead: 4096 };
  let ours;
  const fused = counting(JsonToCsvLoop, () => ours = drive(jsonToCsvCore, chunks, options));
  assert.ok(fused > 4000, `only ${fused} records were fused`);
  assert.deepEqual(ours, run(false, jsonToCsvCore, chunks, options));
});

const CELLS = [
  TEXTS.filter((text) => text.isWellFormed()).concat("'=1", "a\r\nb", "a\rb", '5" nail'),
  ["Oslo", "Cork", "a"],
  ["0", "7", "-12.50", "123456789012345", "2020"],
  [...NUMBERS, "1.", "-", "01", " 3"],
  ["true", "false", "TRUE", "null"],
  ["[1, 2]", '{"a":["x"]}', "[]"],
  ["$1,200.50", "$3", "€4"],
  ["2024-01-31", "2024-02-01"],
];

/** CSV text whose columns mostly keep to one kind of cell, with the clutter of real files. */
function tableOf({ below, pick }, rows) {
  const [delimiter, eol] = [pick([",", ",", ";", "\t"]), pick(["\n", "\n", "\r\n"])];
  const quotesAll = below(5) === 0;
  const oddness = pick([10, 100, 10_000]);
  const kinds = Array.from({ length: 2 + below(5) }, () => pick(CELLS));
  const lineOf = (cells) =>
    cells.map((text) =>
      quotesAll || /["\r\n]/.test(text) || text.includes(delimiter) || below(oddness) === 0
        ? `"${text.replaceAll('"', '""')}"`
        : text
    ).join(delimiter);
  const header = lineOf(kinds.map((_, i) => pick(["a", "b", "g.x", "g.h.y", "é", "202"]) + i));
  const record = () =>
    lineOf(kinds.map((kind) => below(12) ? pick(below(oddness) ? kind : pick(CELLS)) : ""));
  const clutter = () =>
    pick([header, "", lineOf(kinds.map(() => "")), `${record()}${delimiter}`, "Total", "x\\y"]);
  const lines = Array.from({ length: rows }, () => below(5 * oddness) ? record() : clutter());
  const total = lineOf(kinds.map((_, i) => i ? "" : "Total"));
  return [[header, ...lines, pick(["", record(), total])].join(eol), delimiter];
}

const TO_JSON = [
  ...[{}, {}, {}, { output: "ndjson" }, { indent: 2 }, { header: false }, { types: "string" }],
  ...[{ columns: ["b1", "a0"] }, { exclude: ["a0", "b1", "g"] }, { nest: false }, { limit: 50 }],
  ...[{ empty: "string" }, { nullText: "7" }, { quote: "" }, { decimal: "," }, { auto: true }],
  ...[{ emptyObjects: "null" }, { types: { "*": "number" } }, { limits: { recordSize: 90 } }],
  { columns: ["b1", { path: "a0", title: "z" }, "*"], indent: "\t" },
];

Deno.test("the fused path from CSV to JSON is the general engine", () => {
  const fused = counting(CsvToJsonLoop, () => {
    for (let i = 0; i < RUNS; i++) {
      const random = seeded((SEED * 1e6 + i) * 2654435761 % 2 ** 32);
      const { below, pick } = random;
      // Under `auto`, the loop starts only after the head of a table.
      const isLong = below(40) === 0;
      const [text, delimiter] = tableOf(random, isLong ? 12_000 : 80);
      const options = {
        ...isLong ? { auto: true } : pick(TO_JSON),
        delimiter,
        lookahead: pick([100, 1000]),
        badRows: pick(["error", "skip", "keep"]),
      };
      const input = below(2) ? text : damage(text, random);
      const chunks = chunked(input, [pick([1e6, 40_000, 300, 1000])]);
      const [ours, general] = [true, false].map((it) => run(it, csvToJsonCore, chunks, options));
      assert.deepEqual(ours, general, `run ${i}: ${JSON.stringify(options)}`);
    }
  });
  assert.ok(fused > 20 * RUNS, `only ${fused} rows were fused`);
});

Deno.test("the fused path steps aside where it keeps missing", () => {
  const patience = new Patience();
  const waits = Array.from({ length: 1000 }, () => patience.after(1, true));
  assert.ok(waits.slice(0, 100).every((wait) => wait === 1));
  assert.ok(waits.reduce((sum, wait) => sum + wait) > 1e6);
});
