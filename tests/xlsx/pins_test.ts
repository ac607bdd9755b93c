/** Whatever is guessed about a sheet, the options from `inspect` give it again. */
import assert from "node:assert/strict";
import { inspect } from "../../src/convert/mod.ts";
import { RUNS, SEED } from "../core/arbitraries.ts";
import { fc } from "../core/deps.ts";
import { book, grid, read } from "./books.ts";

const _ = null;
const { array, constantFrom, integer, oneof, tuple } = fc;

const furniture = constantFrom(
  [],
  [" "],
  ["Sales of the year"],
  ["Key:", "value"],
  [_, "Group", _, "Other"],
  ["name", "q1", "q.0", "a.b"],
  ["name", "q1", "q1"],
  [2019, 2020, 2021],
  [_, "[kg]", "[kg]"],
  ["Total", 7, 70],
  ["Note: all is provisional"],
  [_, _, _, _, "far"],
);
const record = tuple(
  constantFrom("Ann", "Bob Lee", _),
  integer({ min: 0, max: 9 }),
  constantFrom(12, 3.5, _, "n/a"),
  constantFrom(_, 1),
);
const rows = array(oneof(array(furniture, { maxLength: 3 }), array(record, { maxLength: 6 })), {
  maxLength: 6,
}).map((blocks) => blocks.flat());
const merges = array(constantFrom("A1:C1", "B1:C1", "A1:A2", "B2:D2", "A2:A3", "B3:C4"), {
  maxLength: 2,
});
const options = constantFrom(
  {},
  {},
  { skipLines: 2 },
  { headerRows: 2 },
  { unitRows: 1 },
  { header: false },
  { header: true },
  { dropLines: "2" },
  { nest: false },
);

Deno.test("the options from inspect give the automatic records, also without auto", async () => {
  const property = fc.asyncProperty(rows, merges, options, async (rows, merges, given) => {
    const bytes = book({ S: grid(rows, ...merges) });
    const { text, records } = await read(bytes, given);
    const found = await inspect(bytes, given);
    assert.equal(found.tables[0].rows, records.length);
    for (const auto of [true, false]) {
      assert.equal((await read(bytes, { ...found.options, auto })).text, text);
    }
  });
  await fc.assert(property, { numRuns: RUNS / 5, seed: SEED });
});
