/** However a file is cut and whoever is quicker, several threads give what one does. */
import assert from "node:assert/strict";
import { Patience } from "../../src/shape/fused/patience.ts";
import { fc } from "../core/deps.ts";
import { compare, side } from "./simulation.ts";

const RUNS = Number(Deno.env.get("RUNS") ?? 150);
const { array, boolean, constantFrom: oneOf, integer, nat, record, tuple } = fc;

const settings = record({
  helpers: integer({ min: 1, max: 3 }),
  turns: array(nat(6), { minLength: 1, maxLength: 5 }).map((turns) => [3, ...turns]),
  isHeard: oneOf(true, true, false),
  sizes: record({
    head: integer({ min: 1, max: 400 }),
    segment: integer({ min: 40, max: 900 }),
    sample: oneOf(8, 40, 150, 400),
    slot: oneOf(600, 8192, 8192),
  }),
});

/** A few usual items over and over, so that helpers get work, and odd ones anywhere among them. */
function mixture(usual, odd, length) {
  const odds = array(tuple(nat(length - 1), oneOf(...odd)), { maxLength: 6 });
  return tuple(array(oneOf(...usual), { minLength: 1, maxLength: 7 }), odds).map(([some, odds]) => {
    const items = Array.from({ length }, (_, i) => some[i % some.length].replaceAll("@", i));
    for (const [at, item] of odds) items[at] = item;
    return items;
  });
}

/** `¤` stands for a byte that is é in Windows-1252, and nothing in UTF-8. */
function bytesOf(text) {
  return new TextEncoder().encode(text.replaceAll("¤", "\x7f")).map((b) => b === 0x7f ? 0xe9 : b);
}

/** `least` is the share of runs in which helpers have to be of use, or the test proves nothing. */
function property(name, cases, { runs = RUNS, least = 0.25 } = {}) {
  Deno.test(name, async () => {
    const { firstWait } = Patience;
    let helped = 0;
    try {
      Patience.firstWait = 2;
      await fc.assert(
        fc.asyncProperty(cases, settings, async ([text, job], settings) => {
          if ((await compare(bytesOf(text), job, settings)).share > 0) helped++;
        }),
        { numRuns: runs, endOnFailure: true },
      );
    } finally {
      Patience.firstWait = firstWait;
    }
    assert.ok(helped >= least * runs, `Helpers were of use in ${helped} of ${runs} runs`);
  });
}

const records = mixture([
  '{"id":@,"s":"plain","l":[]}',
  '{"id":@,"s":"},{\\"id\\":1},\\n{\\"","l":[1,2]}',
  '{"id":@,"s":"}]},{","l":[{"id":1},{"id":2},{"id":3}]}',
  '{"s":"ends in \\\\","id":@,"l":[[1],[2]]}',
  '{"id":@,"s":"Zoë 東京 😀","l":null}',
  '{\n  "id": @,\n  "s": ",",\n  "l": [\n    {"id": 1},\n    {"id": 2}\n  ]\n}',
], [
  '{"id":1,"late":true}',
  '{"id":1,"other":{"deep":1}}',
  '{"id":1,"s":"=1+1"}',
  '{"id":1,"s":"=2+2"}',
  '{"id":"=A1","id":"-x"}',
  '{"id":1,"s":"é"}',
  '{"id":1,"s":"caf¤"}',
  '{"id":1,"s":"\\ud800"}',
  '{"id":{"$date":"never"}}',
  '{"id":1,"s":"{\\"id\\":2}"}',
  `{"id":1,"l":[${'{"s":"=x","id":1,"id":2,"late":1},'.repeat(40)}{}]}`,
  `{"id":1,"s":"${"long ".repeat(200)}"}`,
  "{}",
  "[1,2]",
  "7",
  '{"id":1,}',
  '{"id":NaN,"s":"=3"}',
  '{"id":1} // {"id":2},{"id":3}\n',
  `/* ${'{"id":1},\n'.repeat(30)} */ {"id":1}`,
  '{"id":1}\n```\n',
  '{"id":"open',
  '{"id":1}],"more":[{"id":2}',
  '{"id":1}][{"id":2}',
], 400);

const LAYOUTS = [
  [(all) => `${all.join("\n")}\n`, {}],
  [(all) => `\ufeff${all.join("\r\n")}`, { input: "ndjson" }],
  [(all) => all.map((one) => one.replaceAll("\n", "")).join("\n"), { badRows: "skip" }],
  [(all) => all.join(""), {}],
  [(all) => `[${all.join(",")}]`, {}],
  [(all) => `[\r\n${all.join(" ,\r\n")}\r\n]`, { input: "json" }],
  [(all) => `[${all.join(",\n")}`, {}],
  [(all) => `{"n":1,"data":[${all.join(",")}],"rest":[${all.join(",")}]}`, { select: "data" }],
  [(all) => `{"data":[${all.join(",")}]}`, { auto: true, lookahead: 100 }],
  [(all) => all.map((one) => `{"data":[${one},${one}]}\n`).join(""), { select: "data" }],
];

const shaping = record({
  lateColumns: oneOf(undefined, "ignore", "ignore", "collect"),
  more: oneOf(
    {},
    {},
    { columns: ["s", "id", "late", "never"] },
    { exclude: ["other"] },
    { unwind: ["l"] },
    { arrays: "index" },
    { where: "@.id != 5 && @.s != 'plain'" },
    { where: "@.late" },
    { extendedJson: true },
    { parseJson: true },
    { sameKeys: true },
    { emptyRecords: "drop", header: false },
    { keyColumn: "key" },
    { limit: 300 },
    { lenient: true },
    { lenient: true },
    { limits: { recordSize: 900, columns: 9 } },
  ),
}).map(({ more, ...rest }) => ({ ...rest, ...more }));

const csvFormat = oneOf({}, {}, { delimiter: ";", eol: "\r\n", bom: true }, { finalEol: false });

property(
  "JSON to CSV",
  tuple(records, oneOf(...LAYOUTS), shaping, csvFormat).map(
    ([all, [layOut, own], options, format]) => [
      layOut(all),
      { reader: side("json", { ...own, ...options }), writer: side("csv", format) },
    ],
  ),
  { least: 0.15 },
);

property(
  "the survey of keys",
  tuple(records, oneOf(...LAYOUTS), shaping).map(([all, [layOut, own], options]) => [
    layOut(all),
    { reader: side("json", { ...own, ...options }) },
  ]),
  { least: 0.15 },
);

const USUAL_ROWS = [
  "@,plain,1.5,true",
  '@,"two\nlines",2,false',
  '@,"looks like\n1,a row,3,true\n2,and another,4,true\n",3,true',
  '@,"""",4,true',
  '@,"\n",5,',
  "@,Zoë 東京 😀,,false",
  '@,"a, ""b""\r\nc",6,true',
];
const ODD_ROWS = [
  "",
  "\n",
  ",,,",
  "id,text,n,ok",
  "1,short",
  "1,long,2,true,more",
  "1,end,2,true,",
  "1,misfit,n/a,true",
  "1,misfit,2,perhaps",
  "1,money,$5,true",
  "1,money,€5,true",
  '1,5" nail,2,true',
  '1,"stray" quote,2,true',
  '1,"open,2,true',
  "1,é,2,true",
  "1,caf¤,2,true",
  "1,cr,2,true\r2,cr,3,true",
  `1,"${"1,inside,n/a,maybe\n1,short\n\n".repeat(30)}",2,true`,
  "# a comment",
  "Total,,12345678,",
  "\nOther,table\na,1\nb,2",
];

const writers = oneOf(
  side("json", {}),
  side("json", { output: "ndjson" }),
  side("json", { indent: 2 }),
  side("csv", { delimiter: "\t" }),
);

function tables(length, options) {
  const ends = oneOf("", "\n", "\n\n", "\nTotal,,12345678,\n");
  const rows = mixture(USUAL_ROWS, ODD_ROWS, length);
  return tuple(rows, oneOf("\n", "\r\n"), boolean(), ends, options, writers).map(
    ([rows, eol, hasBom, end, options, writer]) => [
      (hasBom ? "\ufeff" : "") + ["id,text,n,ok", ...rows].join(eol) + end,
      { reader: side("csv", options), writer },
    ],
  );
}

property(
  "CSV to JSON and to CSV",
  tables(
    600,
    record({
      badRows: oneOf("error", "skip", "keep"),
      more: oneOf(
        {},
        {},
        { header: false },
        { types: { n: "number" } },
        { comment: "#" },
        { emptyRecords: "keep", empty: "omit" },
        { strayQuotes: "keep" },
        { dropLines: "3,200-210" },
        { encoding: "windows-1252" },
        { nullText: "n/a", trim: true },
      ),
    }).map(({ more, ...rest }) => ({ ...rest, ...more })),
  ),
);

// With `auto`, every row of the first 128 KiB is judged by those before it.
property("CSV whose totals and notes are found", tables(10_000, oneOf({ auto: true })), {
  runs: Math.ceil(RUNS / 25),
  least: 0,
});
