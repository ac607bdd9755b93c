/** Combinations of the table options, against the naive model in model/. */
import assert from "node:assert/strict";
import { csvLines, jsonToCsv, parseCsv, RowstreamError, stringifyCsv } from "../../mod.ts";
import { jsonToCsvCore } from "../../src/streams/json_to_csv.ts";
import { chunkSizes, RUNS, SEED } from "./arbitraries.ts";
import { csvParse, fc } from "./deps.ts";
import { chunked, drive } from "./drive.ts";
import { dialects, records, tableOptions } from "./model/inputs.ts";
import { expectedTable, Refusal } from "./model/table.ts";

const check = (...parts) => fc.assert(fc.property(...parts), { seed: SEED, numRuns: 2 * RUNS });

/** Empties each record once the next is asked for, as a caller who reuses one object would. */
function* wiping(records) {
  const wipe = (value) => {
    for (const key of Object(value) === value ? Object.keys(value) : []) {
      wipe(value[key]);
      value[key] = "wiped";
    }
  };
  for (const record of JSON.parse(JSON.stringify(records))) {
    yield record;
    wipe(record);
  }
}

/** The lines of the CSV as an independent reader sees them, or the code of the error. */
function actual(convert, { delimiter = ",", lateColumns, header }) {
  let csv;
  try {
    csv = convert();
  } catch (error) {
    if (error instanceof RowstreamError) return error.code;
    throw error;
  }
  const lines = csvParse(csv, { delimiter });
  for (const line of lateColumns === "collect" ? lines.slice(header === false ? 0 : 1) : []) {
    line.push(JSON.parse(line.pop() || "null") ?? "");
  }
  return lines;
}

function expected(records, options) {
  try {
    const { names, rows } = expectedTable(records, options);
    return [...options.header === false ? [] : [names], ...rows]
      .map((line) => line.length > 0 ? line.map((cell) => cell ?? "") : [""]);
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

function streamed(json, sizes, options) {
  const { text, error } = drive(jsonToCsvCore, chunked(json, sizes), options);
  if (error) throw new RowstreamError(error.code, error.message);
  return text;
}

const WAYS = {
  "text in memory": (records, options) => jsonToCsv(JSON.stringify(records, null, 1), options),
  "text in chunks": (records, options, sizes = [7]) =>
    streamed(records.map((record) => JSON.stringify(record)).join("\n"), sizes, options),
  "values in memory": stringifyCsv,
  "values that are reused": (records, options) =>
    [...csvLines(wiping(records), options), ""].join("\n"),
};

Deno.test("text and values, in memory and streamed, give the model's table or error", () => {
  return check(records, tableOptions, chunkSizes, (records, options, sizes) => {
    const table = expected(records, options);
    for (const [way, convert] of Object.entries(WAYS)) {
      const got = actual(() => convert(records, options, sizes), options);
      assert.deepEqual({ way, table: got }, { way, table });
    }
  });
});

Deno.test("what is excluded is nowhere in the output, nor in a warning", () => {
  const paths = fc.constantFrom(["$..pw"], [/pw$/], ["pw", "*.pw", "*.*.pw", "*.*.*.pw"]);
  return check(records, tableOptions, paths, (records, options, exclude) => {
    const secrets = JSON.stringify(records).replaceAll("{", '{"pw":"SECRET",').replaceAll(
      ",}",
      "}",
    );
    const said = [];
    const all = { ...options, exclude, onWarning: ({ message }) => said.push(message) };
    // A transform may move a secret out of the reach of a path of fixed depth.
    fc.pre(exclude.length === 1 || !options.transforms);
    fc.pre(typeof expected(JSON.parse(secrets), all) !== "string");
    for (const convert of Object.values(WAYS)) said.push(convert(JSON.parse(secrets), all));
    assert.doesNotMatch(said.join(), /secret/i);
  });
});

Deno.test("the numbers that are written read back under the same dialect", () => {
  const amount = fc.integer({ min: -9e6, max: 9e6 }).map((n) => n / 1000);
  const rows = fc.array(fc.tuple(amount, amount, amount), { minLength: 1, maxLength: 3 });
  const format = fc.constantFrom({}, { decimals: 3 }, { decimals: 5 }, (n) => n);
  return check(rows, dialects, format, format, (rows, dialect, own, number) => {
    const records = rows.map(([a, b, c]) => ({ a, b, c }));
    const columns = [{ path: "a", format: own }, "b", { title: "c", value: (_, { c }) => c }];
    const csv = stringifyCsv(records, { ...dialect, columns, formatters: { number } });
    const { quoting: _, ...reading } = dialect;
    assert.deepEqual(parseCsv(csv, { ...reading, types: "number" }), records);
  });
});
