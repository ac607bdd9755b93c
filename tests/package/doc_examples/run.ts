/**
 * Compiles and runs the examples in doc comments and in the manual. To try those of a few files:
 *
 *     deno run -A tests/package/doc_examples/run.ts docs/node.md src/path/query.ts
 */
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "npm:typescript@5.9.3";
import { ROOT } from "../../needs.ts";
import { deno, temporaryFolder, writeFiles } from "../run.ts";
import { bundle } from "../../../scripts/deno.ts";
import { instrument } from "./instrument.ts";

/** What an example may import besides Rowstream and `node:`. */
const PACKAGES = { zod: "npm:zod@4.6.7", express: "npm:express@5.3.0" };

export const MANUAL = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
]
  .filter((page) => page.endsWith(".md"));

/** Each `ts` block of a doc comment, and each of a page that shows or asserts a result. */
export function examplesIn(file) {
  const isPage = file.endsWith(".md");
  const source = Deno.readTextFileSync(resolve(ROOT, file));
  const text = isPage ? source : source.replace(/^ *\*(?: |$)/gm, "");
  return [...text.matchAll(/^```ts\n(.*?)^```/gms)]
    .map(({ 1: code, index }) => ({
      name: `${file}:${text.slice(0, index).split("\n").length}`,
      code,
    }))
    .filter(({ code }) => !isPage || /node:assert|\/\/ =>/.test(code));
}

/** Throws with the name of each example that fails. Each runs in an empty folder of its own. */
export function runExamples(examples) {
  using folder = temporaryFolder();
  const tests = examples.map(({ name, code }) => {
    const file = `${name.replace(/\W/g, "_")}.ts`;
    const linked = code.replace(/(?<= from ")[^"]+/g, (from) => PACKAGES[from] ?? from)
      .replace(/^import express /m, '/* @ts-types="npm:@types/express@5.0.6" */ $&');
    Deno.writeTextFileSync(join(folder.path, file), instrument(linked));
    return `Deno.test(${JSON.stringify(name)}, async () => {
      Deno.chdir(Deno.makeTempDirSync({ dir: ${JSON.stringify(folder.path)} }));
      await import("./${file}");
    });\n`;
  });
  Deno.writeTextFileSync(join(folder.path, "main.ts"), tests.join(""));
  const flags = ["--check", "-A", "--unstable-kv", `--config=${join(ROOT, "deno.json")}`];
  deno(["test", "--reporter=dot", ...flags, "main.ts"], { cwd: folder.path });
}

/** Writes the manual's examples as JavaScript, but those for Deno, with a `main.js` that runs them. */
export async function writeForOtherRuntimes(folder) {
  const examples = MANUAL.flatMap(examplesIn).filter(({ code }) => !/\bDeno\./.test(code));
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const files = examples.map(({ name, code }) => [
    `${name.replace(/\W/g, "_")}.js`,
    ts.transpileModule(instrument(code, "./results.js"), { compilerOptions }).outputText,
  ]);
  writeFiles(folder, {
    ...Object.fromEntries(files),
    "results.js": await bundle("tests/package/doc_examples/results.ts", "--external=node:*"),
    "main.js": `import { mkdtempSync } from "node:fs";
      for (const file of ${JSON.stringify(files.map(([name]) => name))}) {
        process.chdir(mkdtempSync(${JSON.stringify(join(folder, "run-"))}));
        await import("./" + file).catch((error) => {
          // The manual says which runtimes have this module.
          if (error.message !== "No such built-in module: node:sqlite") throw error;
          console.log("Skipped " + file);
        });
      }`,
  });
}

if (import.meta.main) {
  const examples = Deno.args.flatMap(examplesIn);
  runExamples(examples);
  console.log(`${examples.length} examples passed`);
}
