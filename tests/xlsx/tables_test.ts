/** Where the table of a workbook is, and how options overrule that. */
import assert from "node:assert/strict";
import { convert, inspect } from "../../src/convert/mod.ts";
import { book, grid, read, relations, worksheet } from "./books.ts";

const _ = null;
const HEAD = ["name", "q1", "q2"];
const BODY = [["Ann", 1, 10], ["Bob", 2, 20], ["Cy", 4, 40]];
const CSV = "name,q1,q2\nAnn,1,10\nBob,2,20\nCy,4,40\n";
const under = (names) => CSV.replace(/.*/, names);
const many = Array.from({ length: 20_000 }, (_, i) => [`n${i}`, i, 7]);
const WORDS = Array.from({ length: 26_000 }, (_, i) => [`n${i}`, `t${i}`]);
const manyCsv = (end = "") => many.map((row) => `${row}${end}\n`).join("");

function declaring(ref, more = "") {
  return {
    files: {
      "xl/_rels/s0.xml.rels": relations(["table", "t.xml"]),
      "xl/t.xml": `<table ref="${ref}" ${more}/>`,
    },
  };
}

/** In style 1 a cell is bold, in 2 filled, in 3 ruled, and in 4 none of those in so many words. */
const STYLED = {
  files: {
    "xl/styles.xml": `<styleSheet>
      <fonts><font/><font><b/></font><font><b val="0"/></font></fonts>
      <fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="solid"/></fill></fills>
      <borders><border><top/></border><border><bottom style="thin"/></border></borders>
      <cellXfs><xf/><xf fontId="1"/><xf fillId="1"/><xf borderId="1"/><xf fontId="2" fillId="0" borderId="0"/></cellXfs>
      <dxfs><dxf><font><b/></font></dxf></dxfs>
    </styleSheet>`,
  },
};
const styled = (style, lines, rows) =>
  grid(rows).replace(/<c r="[A-Z](\d+)"/g, (c, y) => lines.includes(+y) ? `${c} s="${style}"` : c);
const WEEKS = [["week", 1, 2], ...BODY];
const NAMELESS = under("column_1,column_2,column_3\nweek,1,2");

/** A sheet, its table as CSV, what the warnings say, options, and settings of the workbook. */
const TABLES = {
  "a plain table": [grid([HEAD, ...BODY]), CSV],
  "empty rows and columns around and inside": [
    grid([[], [_, "name", _, "q1", "q2"], ...BODY.map(([a, ...b]) => [_, a, _, ...b])]),
    CSV,
  ],
  "gaps in rows": [
    grid([HEAD, ["Ann", _, 10], [_, 2, 20], ["Cy", 4]]),
    "name,q1,q2\nAnn,,10\n,2,20\nCy,4,\n",
  ],
  "an empty row that is kept": [
    grid([HEAD, BODY[0], [], ...BODY.slice(1)]),
    CSV.replace("Bob", ",,\nBob"),
    undefined,
    { emptyRecords: "keep" },
  ],
  "a merged title, a total and a note": [
    grid(
      [["Sales by person"], HEAD, ...BODY, ["Total", 7, 70], [], ["Source: the books"]],
      "A1:C1",
    ),
    CSV,
    /Line 1 was left out.*"Sales by person".*\nLine 6 .* a total: "Total, 7, 70".*\nLine 8 .* a note/,
  ],
  "a record that is called Total": [
    grid([HEAD, ["Total", 3, 5], ...BODY]),
    CSV.replace("Ann", "Total,3,5\nAnn"),
  ],
  "all of that without auto": [
    grid([HEAD, ...BODY, ["Total", 7, 70]]),
    `${CSV}Total,7,70\n`,
    undefined,
    { auto: false },
  ],
  "a merged group, and a name merged downwards": [
    grid([["name", "Sales"], [_, "q1", "q2"], ...BODY], "A1:A2", "B1:C1"),
    under("name,Sales.q1,Sales.q2"),
    /joined from 2 rows/,
  ],
  "a merged group ends where it is merged to": [
    grid([[_, "Sales"], [...HEAD, "age"], ...BODY.map((row) => [...row, 5])], "B1:C1"),
    under("name,Sales.q1,Sales.q2,age").replaceAll("0\n", "0,5\n"),
    /joined from 2 rows/,
  ],
  "a group that is not merged": [
    grid([[_, "In", _, "Out"], ["name", "a", "b", "a", "b"], ["x", 1, 2, 3, 4], ["y", 5, 6, 7, 8]]),
    "name,In.a,In.b,Out.a,Out.b\nx,1,2,3,4\ny,5,6,7,8\n",
    /joined from 2 rows/,
  ],
  "groups over text": [
    grid(
      [["id", "Name"], [_, "first", "last"], ["a", "Ann", "Lee"], ["b", "Bob", "Ray"]],
      "A1:A2",
      "B1:C1",
    ),
    "id,Name.first,Name.last\na,Ann,Lee\nb,Bob,Ray\n",
    /joined from 2 rows/,
  ],
  "a name that is merged only for room": [
    grid([["name", _, "n"], ["Ann", _, 1], ["Bob", _, 2]], "A1:B1", "A2:B2", "A3:B3"),
    "name,n\nAnn,1\nBob,2\n",
  ],
  "units": [grid([HEAD, [_, "[kg]", "[kg]"], ...BODY]), CSV, /Line 2 was left out, as units/],
  "no header": [grid(BODY), under("column_1,column_2,column_3"), /names were made up/],
  "a column of numbers": [grid([[1], [2]]), "column_1\n1\n2\n", /names were made up/],
  "numbers for names, in bold": [styled(1, [1], WEEKS), under("week,1,2"), undefined, {}, STYLED],
  "numbers for names, filled": [styled(2, [1], WEEKS), under("week,1,2"), undefined, {}, STYLED],
  "numbers for names, ruled and in a group": [
    styled(3, [1, 2], [["name", "week"], ["name", 1, 2], ...BODY]),
    under("name,week.1,week.2"),
    /joined from 2 rows/,
    {},
    STYLED,
  ],
  "a bold name over the corner of a cross table": [
    styled(1, [1, 2], [["name", "week"], [_, 1, 2], ...BODY]),
    under("name,week.1,week.2"),
    /joined from 2 rows/,
    {},
    STYLED,
  ],
  "a bold first record under a bold header": [
    styled(1, [1, 2], [[_, "q1", "q2"], ["All", 7, 70], ...BODY]),
    under("column_1,q1,q2\nAll,7,70"),
    /has no name/,
    {},
    STYLED,
  ],
  "a first row that is not bold": [styled(4, [1], WEEKS), NAMELESS, /made up/, {}, STYLED],
  "striped records": [styled(2, [1, 3], WEEKS), NAMELESS, /made up/, {}, STYLED],
  "ruled records": [styled(3, [1, 2, 3, 4], WEEKS), NAMELESS, /made up/, {}, STYLED],
  "a title for each printed page": [
    grid([["Sales", _, _, "Sales"], [], [...HEAD, "q3"], ...BODY.map((row) => [...row, 0])]),
    CSV.replaceAll("\n", ",0\n").replace("q2,0", "q2,q3"),
    /Line 1 was left out, as standing above/,
  ],
  "a name that is there twice": [grid([["x", "x"], [1, 2]]), "x,x_2\n1,2\n", /repeats the name/],
  "units, and no header": [
    grid([["Di", 3, 30], ...BODY]),
    under("column_1,column_2,column_3"),
    /made up/,
    { unitRows: 1 },
  ],
  "given names": [grid(BODY), CSV, undefined, { header: HEAD }],
  "a repeated name": [grid([["name", "q", "q"], ...BODY]), under("name,q,q_2"), /repeats the name/],
  "the larger of two tables": [
    grid([["key", "value"], ["a", 1], [], HEAD, ...BODY]),
    CSV,
    /Table 1 of the sheet was left out \(line 1\). Set table to 1/,
  ],
  "the other of them": [
    grid([["key", "value"], ["a", 1], [], HEAD, ...BODY]),
    "key,value\na,1\n",
    /Lines 4 to 7 were left out/,
    { table: 1 },
  ],
  "lines that are given": [
    grid([["x", "y", "z"], HEAD, ...BODY, ["Di", 8, 80]]),
    CSV,
    undefined,
    { skipLines: 1, dropLines: "6-" },
  ],
  "a declared table among notes": [
    grid([["some", "loose", "words"], HEAD, ...BODY, ["Done"]]),
    CSV,
    /Line 1 was left out.*\nLine 6 was left out/,
    {},
    declaring("A2:C5"),
  ],
  "a declared table that has grown": [
    grid([HEAD, ...BODY]),
    CSV,
    undefined,
    {},
    declaring("A1:C3"),
  ],
  "a record like a note in a declared table": [
    grid([HEAD, ...BODY, ["*** unknown"]]),
    `${CSV}*** unknown,,\n`,
    undefined,
    {},
    declaring("A1:C5"),
  ],
  "rows whose numbers are out of order": [
    grid([HEAD, ...BODY]).replace(/<row r="\d"/g, '<row r="1"'),
    CSV,
  ],
  "a row of spaces before the header comes again": [
    grid([HEAD, ...BODY.slice(0, 2), [" "], HEAD, BODY[2]]),
    CSV.replace("Cy", '" ",,\nCy'),
    /Line 5 was left out, as the header again/,
  ],
  "declared totals": [
    grid([HEAD, ...BODY, ["Most", 4, 40]]),
    CSV,
    /Line 5 was left out/,
    {},
    declaring("A1:C5", 'totalsRowCount="1"'),
  ],
  "a filter on names that look like data": [
    grid([["x", 7, 3], ...BODY]),
    under("x,7,3"),
    undefined,
    {},
    {
      after:
        '<definedNames><definedName name="_xlnm._FilterDatabase" localSheetId="0">S!$A$1:$C$2</definedName></definedNames>',
    },
  ],
  "a total far below": [
    grid([HEAD, ...many, ["Total", 199_990_000, 140_000]]),
    `${HEAD}\n${manyCsv()}`,
    /Line 20002 was left out, as a total/,
  ],
  "the header again, far down among text": [
    grid([["name", "town"], ...WORDS, ["name", "town"], ["name", "Oslo"]]),
    `name,town\n${WORDS.join("\n")}\nname,Oslo\n`,
    /Line 26002 was left out, as the header again/,
  ],
  "a column that only the last row fills": [
    grid([HEAD, ...many, ["z", 1, 7, "late"]]),
    `${HEAD},column_4\n${manyCsv(",")}z,1,7,late\n`,
    /Column 4 has no name/,
  ],
  "merged groups over a long table": [
    grid([["name", "Sales"], [_, "q1", "q2"], ...many], "A1:A2", "B1:C1"),
    `name,Sales.q1,Sales.q2\n${manyCsv()}`,
    /joined from 2 rows/,
    { limit: 20_000 },
  ],
  "a limit": [grid([HEAD, ...BODY]), "name,q1,q2\nAnn,1,10\n", undefined, { limit: 1 }],
  "no cells": [worksheet('<row r="1"><c r="A1" s="0"/></row>'), "", /has no cells/],
};

for (const [name, [sheet, csv, warned = /^$/, options = {}, settings]] of Object.entries(TABLES)) {
  Deno.test(`table: ${name}`, async () => {
    const bytes = book({ S: sheet }, settings);
    const { text, messages } = await read(bytes, { to: "csv", ...options });
    assert.equal(text, csv);
    assert.match(messages, warned);
    const found = await inspect(bytes, options);
    const { emptyRecords, limit } = options;
    const pinned = await read(bytes, {
      to: "csv",
      emptyRecords,
      limit,
      ...found.options,
      auto: false,
    });
    assert.equal(pinned.text, csv);
    assert.deepEqual(pinned.warnings.filter(({ code }) => code === "skipped"), []);
  });
}

const only = (name) => grid([[name], [1]]);
const SHEETS = book(
  {
    Secret: only("a"),
    Blank: worksheet(""),
    "R&amp;D": only("b"),
    "1 ": only("c"),
    Last: only("d"),
  },
  { hidden: ["Secret"] },
);

Deno.test("the first visible sheet with cells is read, and the others are named", async () => {
  const { records, messages } = await read(SHEETS);
  assert.deepEqual(records, [{ b: 1 }]);
  assert.match(
    messages,
    /sheet "R&D", and left out "1 ", "Last", "Secret" \(hidden\)\. .* sheet to "1 "/,
  );
});

for (const [sheet, key] of [["Last", "d"], ["r&d", "b"], [1, "a"], ["1", "c"], ["5", "d"]]) {
  Deno.test(`the sheet ${JSON.stringify(sheet)} is found`, async () => {
    const { records, warnings } = await read(SHEETS, { sheet });
    assert.deepEqual([records, warnings], [[{ [key]: 1 }], []]);
  });
}

Deno.test("a cover gives way to the table after it, but a list does not", async () => {
  const first = async (...lines) =>
    (await read(book({ First: grid(lines.map((line) => [line])), Second: only("a") }))).records;
  assert.deepEqual(await first("Report for the year", "Made on 3 May"), [{ a: 1 }]);
  assert.deepEqual(await first("Notes"), [{ a: 1 }]);
  assert.deepEqual(await first("Full name", "Ann Lee"), [{ "Full name": "Ann Lee" }]);
});

Deno.test("a sheet that is not there gets a list of those that are", async () => {
  for (const sheet of ["Lost", 0, 6]) {
    await assert.rejects(read(SHEETS, { sheet }), {
      code: "not-found",
      message: /one of "Secret"/,
    });
  }
});

Deno.test("inspect lists the tables of all sheets, also from a stream", async () => {
  const bytes = book({ One: grid([["k", "v"], ["a", 1], [], HEAD, ...BODY]), Two: only("x") });
  const { format, tables } = await inspect(new Blob([bytes]).stream());
  assert.equal(format, "xlsx");
  assert.deepEqual(
    tables.map((
      { sheet, lines, rows, columns },
    ) => [sheet, lines, rows, columns.map((c) => c.type)]),
    [
      ["One", [4, 7], 3, ["string", "number", "number"]],
      ["One", [1, 2], 1, ["string", "number"]],
      ["Two", [1, 2], 1, ["number"]],
    ],
  );
});

/** The value of a cell, options, and what it becomes. */
const TYPED = [
  [12, { types: "string" }, "12"],
  ["1.234,50 €", { types: "number", decimal: "," }, 1234.5],
  ["many", { types: "number" }, "many"],
  ["Yes", { types: "boolean" }, true],
  ["[1, 2]", { types: "json" }, [1, 2]],
  ["1/2/2024", { types: "date", dateOrder: "dmy" }, "2024-02-01"],
  [3, { types: (text, name, index) => [text, name, index] }, ["3", "a", 0]],
  [-999, { nullText: "-999" }, null],
  [" x ", { trim: true }, "x"],
  [_, { empty: "string" }, ""],
  [_, { empty: "omit" }, undefined],
];

for (const [value, options, expected] of TYPED) {
  Deno.test(`${JSON.stringify(value)} with ${Object.keys(options)} is ${JSON.stringify(expected)}`, async () => {
    const { records } = await read(book({ S: grid([["a", "b"], [value, 1]]) }), {
      auto: false,
      ...options,
    });
    assert.deepEqual(records[0].a, expected);
  });
}

Deno.test("records come back from a workbook that was written here, and from its copy", async () => {
  const records = [
    { id: "007", at: new Date("2024-04-06T10:00:00.5Z"), geo: { x: 1.5 }, note: "=1\r\n_x0041_ <" },
    { id: "008", at: null, geo: { x: -2 }, note: " " },
    { id: "*** unknown", at: null, geo: { x: null }, note: null },
  ];
  const written = await convert(records, { to: "xlsx" });
  const copy = await convert(written.clone(), { to: "xlsx" });
  const expected = records.with(0, { ...records[0], at: "2024-04-06T10:00:00.500" });
  for (const source of [written, copy]) {
    assert.deepEqual((await read(source.clone(), { emptyObjects: "keep" })).records, expected);
    // As in CSV, an object whose cells are all empty is null by default.
    assert.deepEqual((await read(source)).records, expected.with(2, { ...records[2], geo: null }));
  }
});

Deno.test("a signal stops the search for the table", async () => {
  const stop = new AbortController();
  let calls = 0;
  const onProgress = ({ activity }) => activity === "Finding the table" && ++calls && stop.abort();
  const bytes = book({ S: grid([HEAD, ...many]) }, { level: 0 });
  await assert.rejects(read(bytes, { signal: stop.signal, onProgress }), { name: "AbortError" });
  assert.equal(calls, 1);
});
