/** The JSONPath Compliance Test Suite, through the same detection of syntax that users get. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { compilePath, normalizedPath } from "../../src/path/mod.ts";
import { corpus, testNeeding } from "../needs.ts";

const folder = corpus("jsonpath");

function passes(test) {
  let path;
  try {
    path = compilePath(test.selector);
  } catch (error) {
    return test.invalid_selector && error.code === "invalid-path" && error.offset >= 0;
  }
  if (test.invalid_selector) return false;
  const matches = path.matches(test.document);
  const locations = test.results_paths ?? [test.result_paths];
  return (test.results ?? [test.result]).some((values, i) =>
    isDeepStrictEqual(path.query(test.document), values) &&
    isDeepStrictEqual(matches.map((match) => match.value), values) &&
    isDeepStrictEqual(matches.map((match) => normalizedPath(match.path)), locations[i])
  );
}

testNeeding("the JSONPath suite", folder, "every case of the JSONPath suite passes", () => {
  const { tests } = JSON.parse(Deno.readTextFileSync(join(folder, "cts.json")));
  assert.deepEqual(tests.filter((test) => !passes(test)).map((test) => test.selector), []);
  assert.equal(tests.length, 703);
});
