import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { queryMatches } from "../../mod.ts";
import { csvToJsonCore } from "../../src/streams/csv_to_json.ts";
import { jsonParseCore } from "../../src/streams/json_parse.ts";
import { queryTextCore } from "../../src/streams/query_text.ts";
import { corpus, testNeeding } from "../needs.ts";
import { chunked, drive } from "./drive.ts";

/** Checks a file whole, and that no cut changes what is seen. */
function atEveryCut(makeCore, bytes, options, check, name) {
  const whole = drive(makeCore, [bytes], options);
  check(whole);
  assert.deepEqual(drive(makeCore, chunked(bytes, [1]), options), whole, name);
  for (let at = 1; at < bytes.length; at++) {
    const halves = [bytes.subarray(0, at), bytes.subarray(at)];
    assert.deepEqual(drive(makeCore, halves, options), whole, `${name} cut at ${at}`);
  }
}

const json = corpus("json");
testNeeding("../shared", json, "JSONTestSuite, whole and cut at every byte", () => {
  const names = readdirSync(json).filter((name) => /^[yn]_/.test(name));
  assert.ok(names.length > 250);
  for (const name of names) {
    const bytes = readFileSync(join(json, name));
    const check = ({ values, error }) => {
      if (name.startsWith("n_")) assert.ok(error, name);
      else assert.deepEqual(values, [JSON.parse(bytes.toString())], name);
    };
    atEveryCut(jsonParseCore, bytes, { select: "$", input: "json" }, check, name);
    if (name.startsWith("n_")) {
      assert.ok(drive(jsonParseCore, [bytes], { select: "x.y", input: "json" }).error, name);
    }
  }
});

const spectrum = corpus("csv-spectrum");
testNeeding("../shared", spectrum, "csv-spectrum, whole and cut at every byte", () => {
  const names = readdirSync(join(spectrum, "csvs"));
  assert.equal(names.length, 11);
  for (const name of names) {
    const expected = JSON.parse(readFileSync(join(spectrum, "json", name.replace(/csv$/, "json"))));
    const check = ({ text }) => assert.deepEqual(JSON.parse(text), expected, name);
    const bytes = readFileSync(join(spectrum, "csvs", name));
    atEveryCut(csvToJsonCore, bytes, { types: "string" }, check, name);
    atEveryCut(csvToJsonCore, bytes, { types: "string", delimiter: "," }, check, name);
  }
});

const jsonpath = corpus("jsonpath");
testNeeding("../shared", jsonpath, "the JSONPath suite gives the same matches streamed", () => {
  const { tests } = JSON.parse(readFileSync(join(jsonpath, "cts.json")));
  assert.equal(tests.length, 703);
  const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();
  for (const { name, selector, document, result, results, invalid_selector } of tests) {
    for (const size of [1, 1e6]) {
      const chunks = chunked(JSON.stringify(document ?? null, null, size === 1 ? 1 : 0), [size]);
      const located = drive(jsonParseCore, chunks, { select: selector, emit: "match" });
      if (invalid_selector) {
        assert.equal(located.error?.code, "invalid-path", name);
        continue;
      }
      const expected = sorted(result ?? results[0]);
      const plain = drive(jsonParseCore, chunks, { select: selector });
      const { text } = drive(() => queryTextCore(selector, { output: "array" }), chunks);
      assert.deepEqual(sorted(located.values), sorted(queryMatches(document, selector)), name);
      assert.deepEqual(sorted(plain.values), expected, name);
      assert.deepEqual(sorted(JSON.parse(text)), expected, name);
    }
  }
});
