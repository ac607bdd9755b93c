/** A wrong guess costs only time, so nothing but these tests notices one. */
import assert from "node:assert/strict";
import { guessCsvCut, guessJsonCut } from "../../src/export/cutter.ts";
import { compare, side } from "./simulation.ts";

const encode = (text) => new TextEncoder().encode(text);

/** `¦` marks the cut in a sample that starts anywhere. */
function testCuts(guess, rows) {
  for (const [name, marked] of rows) {
    Deno.test(`${guess.name}: ${name}`, () => {
      assert.equal(guess(encode(marked.replace("¦", ""))), marked.indexOf("¦"));
    });
  }
}

testCuts(guessJsonCut, [
  ["NDJSON", 'd":1,"a":{"b":2}}\n¦{"id":2,"a":{"b":3}}\n'],
  ["CRLF", 'd":1,"a":2}\r\n¦{"id":2}\r\n'],
  ["an array on one line", 'd":1,"a":2}¦,{"id":2},{"i'],
  ["inside a list of like objects", ':1},{"id":2},{"id":3}]}¦,{"id":4,"l":[{"id":5},{'],
  ["brackets in the string that it starts in", '}]}}","a":1}¦,{"a":"b"}'],
  ["brackets and quotes in a later string", '1,"a":"\\"}]}\\\\"}¦,{"a":2}'],
  ["rows of numbers", "2,3]¦,[4,5,6],[7"],
  ["no end of a record", '1,"a":"}}}'],
]);

testCuts(guessCsvCut, [
  ["no quotes", "b,c\r\n¦1,2,3\r\n"],
  ["before a quoted line break", 'b,"c\nd"\n¦1,2\n'],
  ["inside a cell that looks like rows", 'b\n1,2\n3,end",c\n¦1,2\n'],
  ["inside a cell that ends with a line break", 'b\n",c\n¦1,"two\n"\n'],
  ["doubled quotes", 'say ""hi""\nagain"\n¦1,2\n'],
  ["empty quoted cells", 'b,""\n¦1,"x"\n'],
  ["no line break", "a,b,c"],
]);

const many = (count, write) => Array.from({ length: count }, (_, i) => write(i));
const json = (options) => ({ reader: side("json", options), writer: side("csv", {}) });
const csv = (options) => ({ reader: side("csv", options), writer: side("json", {}) });
const orders = many(3000, (id) => `{"id":${id},"n":"=${id}","l":[{"id":1},{"id":2}]}`);
const rows = (count) => many(count, (id) => `${id},"a\n${id},b",${id % 7}`).join("\n");

for (
  const [name, text, job] of [
    ["NDJSON", orders.join("\n"), json({})],
    ["an array under a path", `{"data":[${orders}]}`, json({ select: "data" })],
    ["a reader that guesses", orders.join("\n"), json({ auto: true, lookahead: 100 })],
    ["a filter", orders.join("\n"), json({ where: "@.id > 1" })],
    ["lines that may be skipped", orders.join("\n"), json({ badRows: "skip" })],
    ["a survey", orders.join("\n"), { reader: side("json", {}) }],
    [
      "a warning that every segment deserves",
      `[{"id":0,"n":"","l":[]}${",{}".repeat(300)},${orders}]`,
      json({}),
    ],
    ["quoted line breaks", `id,text,n\n${rows(5000)}`, csv({})],
    ["a table with a total", `id,text,n\n${rows(40_000)}\nTotal,,119995\n`, csv({ auto: true })],
  ]
) {
  Deno.test(`helpers do much of the work: ${name}`, async () => {
    const sizes = { segment: 2000 };
    const { share, error } = await compare(encode(text), job, { sizes, turns: [8] });
    assert.equal(error, undefined);
    assert.ok(share > 0.4, `${share}`);
  });
}

Deno.test("a key that only a helper has met, and that is excluded, counts as found", async () => {
  const plain = '{"id":1,"n":2}\n'.repeat(1000);
  for (const before of [0, 20, 40, 60]) {
    const text = `${plain}${plain.slice(0, 15 * before)}{"id":1,"other":2}\n${plain}`;
    const { warned } = await compare(encode(text), json({ exclude: ["other"] }), { turns: [8] });
    assert.deepEqual(warned, []);
  }
});
