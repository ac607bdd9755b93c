/**
 * Holds lite and the engine to the same results. The engine is told that there is no title, single
 * quote, backslash escape or padding to find, because lite looks for none.
 */
import assert from "node:assert/strict";
import * as engine from "../../mod.ts";
import * as lite from "../../src/lite/mod.ts";
import { check, jsonOf, text } from "../core/arbitraries.ts";
import { fc } from "../core/deps.ts";

const NO_CLUTTER = { quote: '"', escape: '"', trim: false, skipLines: 0 };

const isIndex = (key) => /^[1-9]\d*$/.test(key);
const oneOf = (words) => fc.constantFrom(...words.split(" "));
const some = (model) => fc.record(model, { requiredKeys: [], noNullPrototype: true });
const delimiter = fc.constantFrom(",", ";", "\t", "|");
const formulas = oneOf("escape strict keep");
const key = oneOf("a b c a.b b.c a\\.b __proto__ constructor 0 ID x:");
const path = oneOf("a b c a.a a.0 b.0.a c.b.a length constructor __proto__ a.length");
const columnsOf = (path, title) =>
  fc.array(fc.oneof(path, fc.record({ path, title })), { minLength: 1, maxLength: 3 });

/** Cells of one kind each, so that a whole column often has a type, or nearly has. */
const KINDS = [
  "1 -12 0 -0 9007199254740992",
  "1 007 +1 12e3 9007199254740993 -9007199254740993",
  "1.5 2 -0.25 1e-7 1.5E3 1e+400",
  "1,5 2 -0,25 1,5e3",
  "1.234 12.000 5",
  "1,234 12,000 5",
  "true FALSE True tRue",
  '[1,2] [] {} {"a":null} [x] [1;2]',
  "=1+1 '=x ''=x -5% +49 @me @a1 'tis tea 2026-01-02",
].map(oneOf);
const scalar = fc.oneof(text, ...KINDS);

function outcome(run) {
  try {
    return { result: run() };
  } catch (error) {
    if (!(error instanceof engine.RowstreamError)) throw error;
    return { code: error.code, line: error.line };
  }
}

function assertSameText(records, options) {
  // Under a list of names, the engine takes an object's key such as "1" for a column's position.
  const hasIndexKey = (record) => !Array.isArray(record) && Object.keys(record).some(isIndex);
  fc.pre(!(Array.isArray(options.header) && records.some(hasIndexKey)));
  assert.equal(lite.stringifyCsv(records, options), engine.stringifyCsv(records, options));
}

/** A header that comes again is clutter, which only the engine passes over. */
function assertSameRecords(csv, options, pinned = NO_CLUTTER) {
  const [header, ...rows] = csv.replace(/^\ufeff/, "").split(/[\r\n]/).filter((row) => row.trim());
  fc.pre(!rows.some((row) => row.replace(/^\ufeff/, "") === header));
  const actual = outcome(() => lite.parseCsv(csv, options));
  const expected = outcome(() => engine.parseCsv(csv, { ...pinned, ...options }));
  // Of two faults, lite reports a broken quote before a long row, wherever they stand.
  fc.pre(!(expected.code === "row-too-long" && /truncated|invalid-csv/.test(actual.code)));
  // Under a blank last name, a quoted cell is a value to lite. The engine may count it as surplus.
  const endsBlank = /([,;\t|]|"")$/.test(header);
  fc.pre(!(expected.code === "row-too-long" && endsBlank && csv.includes('"')));
  assert.deepEqual(actual, expected);
}

const writing = some({
  delimiter: fc.oneof(delimiter, fc.constantFrom(" ", ".", "e", "'", "§")),
  header: fc.oneof(fc.boolean(), fc.array(text, { minLength: 1, maxLength: 3 })),
  excel: fc.boolean(),
  formulas,
});

Deno.test("lite writes what the engine writes: any text in names and cells", () => {
  return check(fc.array(jsonOf(scalar, text).object, { maxLength: 4 }), writing, assertSameText);
});

Deno.test("lite writes what the engine writes: keys that recur, nest and collide", () => {
  return check(fc.array(jsonOf(scalar, key).object, { maxLength: 5 }), writing, assertSameText);
});

Deno.test("lite writes what the engine writes: chosen columns", () => {
  const records = fc.array(jsonOf(scalar, oneOf("a b c __proto__")).object, { maxLength: 4 });
  return check(records, columnsOf(path, text), writing, (records, columns, options) => {
    assertSameText(records, { ...options, columns });
  });
});

Deno.test("lite writes what the engine writes: arrays as rows", () => {
  const row = fc.array(jsonOf(scalar).value, { minLength: 1, maxLength: 4 });
  return check(fc.array(row, { minLength: 1, maxLength: 4 }), writing, assertSameText);
});

Deno.test("lite writes what the engine writes: values that JSON lacks", () => {
  const odd = fc.oneof(
    fc.bigInt(),
    fc.date(),
    fc.constantFrom(undefined, NaN, -Infinity, () => {}, Symbol(), new Date(NaN)),
    fc.constantFrom(new URL("https://example.com/a,b"), { toJSON: () => ({ a: 1 }) }),
  );
  return check(fc.array(jsonOf(odd, key).object, { maxLength: 4 }), writing, assertSameText);
});

/** CSV text as other programs write it: with more quotes, spaces, blank lines and short rows. */
function tables(name, cellsOf, minWidth = 1) {
  const column = fc.tuple(name, cellsOf, fc.constantFrom(0, 0, 0, 1, 2));
  return fc.record({
    columns: fc.array(column, { minLength: minWidth, maxLength: 4 }),
    delimiter,
    eol: fc.constantFrom("\n", "\r\n", "\r"),
    quotesAll: fc.constantFrom(false, false, false, true),
    start: fc.constantFrom("", "", "\ufeff"),
    ends: fc.boolean(),
  }).map(({ columns, delimiter, eol, quotesAll, start, ends }) => {
    const written = (cell, isQuoted) =>
      quotesAll || isQuoted || cell.includes(delimiter) || /["\r\n]|^\ufeff/.test(cell)
        ? `"${cell.replaceAll('"', '""')}"`
        : cell;
    const rows = [0, 1, 2].map((row) =>
      columns.map(([, cells, quotes]) => written(cells[row], row < quotes))
    );
    const lines = [columns.map(([name]) => written(name)), ...rows];
    return {
      csv: start + lines.map((cells) => cells.join(delimiter)).join(eol) + (ends ? eol : ""),
      delimiter,
    };
  });
}

const three = (cell) => fc.tuple(cell, cell, cell);
const loosely = (cell) =>
  fc.oneof({ arbitrary: cell, weight: 6 }, fc.constant(""), cell.map((text) => ` ${text} `));
const name = oneOf("a b a.b a.c b.c.d b.c a_2 Qty. pm2.5 column_2 __proto__ __proto__.x '=n ");
const reading = some({
  header: fc.oneof(fc.boolean(), fc.array(name.filter(Boolean), { minLength: 1, maxLength: 4 })),
  types: fc.constantFrom("auto", "string", { a: "string" }, { "*": "string" }),
  formulas,
});

Deno.test("lite reads what the engine reads: the types of columns", () => {
  const cells = fc.oneof(...KINDS.map((kind) => three(loosely(kind))));
  return check(tables(name, cells), reading, ({ csv, delimiter }, options) => {
    assertSameRecords(csv, { ...options, delimiter });
  });
});

Deno.test("lite reads what the engine reads: any text in cells", () => {
  // The engine also takes a decimal mark from a column that mixes numbers with JSON or booleans.
  const cell = scalar.filter((text) => !/^\d+[.,]\d{3}$/.test(text));
  return check(tables(name, three(cell)), reading, ({ csv, delimiter }, options) => {
    assertSameRecords(csv, { ...options, delimiter });
  });
});

Deno.test("lite reads what the engine reads: chosen columns", () => {
  const columns = columnsOf(oneOf("a b a.b b.c"), oneOf("a x x.y"));
  return check(tables(name, three(KINDS[0]), 3), columns, ({ csv, delimiter }, columns) => {
    assertSameRecords(csv, { columns, delimiter });
  });
});

Deno.test("lite reads and refuses what the engine does: ragged rows and broken quotes", () => {
  const body = fc.array(fc.constantFrom(...'x1,,\n\n"" ', "\r\n"), { maxLength: 12 });
  return check(oneOf("a a,b a,b,c a,b,"), body, (header, pieces) => {
    assertSameRecords(`${header}\n${pieces.join("")}`, { delimiter: "," });
  });
});

Deno.test("lite detects the delimiter that the engine detects, with no option given", () => {
  const name = fc.constantFrom("id", "name", "Price, net", "geo.x", "day");
  const kinds = [...KINDS.slice(0, 7), fc.constantFrom("Chen, Wei", "tea; mug", "tea")];
  return check(tables(name, fc.oneof(...kinds.map(three)), 2), ({ csv }) => {
    const found = engine.sniffCsv(csv);
    fc.pre(found.skipLines === 0 && !found.trim);
    assertSameRecords(csv, {}, {});
  });
});
