import assert from "node:assert/strict";
import { CsvParseStream, parseCsv, RowstreamError } from "../../mod.ts";
import { convert, inspect } from "../../src/convert/mod.ts";
import { JsonValidator } from "../../src/json/scan/validator.ts";
import { csvToJsonCore } from "../../src/streams/csv_to_json.ts";
import { DEFAULT_LIMITS } from "../../src/text/limits.ts";
import { InputWindow } from "../../src/text/window.ts";
import { check, chunkSizes, RUNS, SEED } from "../core/arbitraries.ts";
import { fc } from "../core/deps.ts";
import { chunked, drive } from "../core/drive.ts";
import { outcome, through } from "../core/harness.ts";
import { exportsOf, jumble } from "./exports.ts";

const anyText = fc.oneof(exportsOf(6).map(({ csv }) => csv), jumble);
const AUTO = { auto: true, badRows: "keep" };

Deno.test("auto finds the records of an export", () =>
  check(exportsOf(8), ({ csv, expected }) => {
    assert.deepEqual(parseCsv(csv, { auto: true }), expected);
  }));

Deno.test("what auto reads and says does not depend on the chunks", () =>
  check(
    anyText,
    chunkSizes,
    fc.constantFrom(20, 60, 1000),
    fc.boolean(),
    (csv, sizes, lookahead, auto) => {
      const options = { ...AUTO, auto, lookahead };
      const whole = drive(csvToJsonCore, [csv], options);
      assert.deepEqual(drive(csvToJsonCore, chunked(csv, sizes), options), whole);
    },
  ));

Deno.test("a stream gives the records, warnings and errors that parseCsv gives", () => {
  const options = fc.record({
    auto: fc.boolean(),
    delimiter: fc.constantFrom(",", ";"),
    types: fc.constantFrom("string", "number"),
    header: fc.constantFrom(true, false, ["a", "b", "c"]),
    skipLines: fc.nat(1),
  }, { requiredKeys: [] });
  const property = fc.asyncProperty(anyText, options, chunkSizes, async (csv, given, sizes) => {
    const { output, error, warnings } = await outcome((all) => parseCsv(csv, all), given);
    assert.deepEqual(
      await outcome((all) => through(new CsvParseStream(all), chunked(csv, sizes)), given),
      error ? { error, warnings } : { output, warnings },
    );
  });
  return fc.assert(property, { seed: SEED, numRuns: RUNS, includeErrorInReport: true });
});

Deno.test("the options of inspect give the same records with nothing guessed", async () => {
  const property = fc.asyncProperty(anyText, async (csv) => {
    const found = await inspect(csv, { from: "csv" }).catch((error) => {
      assert.ok(error instanceof RowstreamError, error);
    });
    fc.pre(found !== undefined);
    const records = parseCsv(csv, { auto: true });
    assert.deepEqual(parseCsv(csv, found.options), records);
    const pinned = await convert(csv, { from: "csv", ...found.options });
    assert.deepEqual(await pinned.json(), records);
    assert.equal(found.tables[0].rows, records.length);
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS, includeErrorInReport: true });
});

Deno.test("no row vanishes without a warning that names its line", () =>
  check(jumble, (csv) => {
    const warnings = [];
    const options = { ...AUTO, types: "string", onWarning: (warning) => warnings.push(warning) };
    const { length: records } = parseCsv(csv, options);
    const lines = csv.split("\n").slice(0, -1);
    const isTold = lines.map(() => false);
    let head = 1;
    for (const { message } of warnings) {
      const [, first, last = first] = /^Lines? (\d+)(?: to (\d+|the end))? w/.exec(message) ?? [];
      if (first) isTold.fill(true, first - 1, +last || lines.length);
      if (/names were made up/.test(message)) head--;
    }
    const rows = lines.filter((line, i) => /[^\s,;"]/.test(line) && !isTold[i]).length;
    assert.ok(records >= rows - head, `${records} records of ${rows} rows`);
  }));

Deno.test("a cell is JSON if JSON.parse says so", () => {
  const validator = new JsonValidator(DEFAULT_LIMITS);
  const piece = fc.constantFrom(
    ...'[]{},: "\\-0e',
    '"a"',
    '"a":',
    "1",
    "2.5",
    "true",
    "false",
    "null",
    "[]",
  );
  const edited = fc.tuple(
    fc.json({ maxDepth: 3 }),
    fc.nat(20),
    fc.nat(1),
    fc.option(piece, { nil: "" }),
  )
    .map(([json, at, cut, text]) =>
      (json.slice(0, at) + text + json.slice(at + cut)).toWellFormed()
    );
  return check(
    fc.oneof(edited, fc.array(piece, { maxLength: 7 }).map((all) => all.join(""))),
    (text) => {
      const source = InputWindow.of(text);
      let isJson = true;
      try {
        JSON.parse(text);
      } catch {
        isJson = false;
      }
      assert.equal(validator.accepts({ source, start: 0, end: source.length }), isJson);
    },
  );
});
