import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../needs.ts";
import { instrument } from "./doc_examples/instrument.ts";
import { examplesIn, MANUAL, runExamples } from "./doc_examples/run.ts";

const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(ending)).map((name) => `${folder}/${name}`);

const SOURCES = {
  "doc comments": ["mod.ts", ...filesIn("src", ".ts")],
  "the manual": MANUAL,
};
for (const [name, files] of Object.entries(SOURCES)) {
  Deno.test(`the examples in ${name} compile, and give the results that they show`, () => {
    const examples = files.flatMap(examplesIn);
    assert.ok(examples.length > 0);
    runExamples(examples);
  });
}

const CASES = [
  ["an expression", "[1, 2].at(-1); // => 2", true],
  ["a wrong value", "[1, 2].at(-1); // => 1", false],
  ["a wrong type", '1; // => "1"', false],
  ["a constant", "const a = { b: [1n] };\n// => {\n//   b: [1n],\n// }", true],
  ["a wrong constant", "const a = 1; // => 2", false],
  ["printed text", 'console.log("a\\n 1\\n");\n// => a\n//     1\n// A remark', true],
  ["a missing line", 'console.log("a\\n1\\n");\n// => a', false],
  ["a loop", "for (const n of [1, 2]) console.log(n);\n// => 1\n// => 2", true],
  ["a result too few", "for (const n of [1, 2]) console.log(n);\n// => 1", false],
  ["a line that never runs", "if (false) {\n  1; // => 1\n}", false],
  ["a result after no statement", "[\n  1, // => 1\n];", false],
];
for (const [name, code, passes] of CASES) {
  Deno.test(`the check of results ${passes ? "accepts" : "refuses"} ${name}`, async () => {
    const run = async () =>
      await import(`data:text/javascript,${encodeURIComponent(instrument(code))}`);
    await (passes ? run() : assert.rejects(run, /Expected values|result/));
  });
}
