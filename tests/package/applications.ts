/** The packed package in a TypeScript application with Express and schemas, on Node and on Bun. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../needs.ts";
import { CASES } from "../node/cases.js";
import { writeForOtherRuntimes } from "./doc_examples/run.ts";
import { npmInstall, succeed, writeFiles } from "./run.ts";

const PACKAGES = [
  "zod@4.6.7",
  "valibot@1.6.0",
  "arktype@3.0.7",
  "express@5.3.0",
  "@types/express@5.0.6",
  "@types/node@20.19.43",
];

const RUN_CASES = `
import { CASES } from "./node/cases.js";
for (const [name, run] of CASES) console.log(await run().then(() => name));
`;

export async function checkApplications(t, { tarball, folder, tools }) {
  const cwd = join(folder, "application");
  const tool = (name) => join(tools, "node_modules/.bin", name);
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: "nodenext" };
  writeFiles(cwd, {
    "package.json": { type: "module", private: true },
    "tsconfig.json": { compilerOptions, include: ["types"] },
    "run_cases.js": RUN_CASES,
  });
  npmInstall(cwd, tarball, ...PACKAGES);
  for (const name of ["types", "node"]) {
    cpSync(join(ROOT, "tests", name), join(cwd, name), { recursive: true });
  }
  await writeForOtherRuntimes(join(cwd, "manual"));

  await t.step("the uses in tests/types compile", () => void succeed(tool("tsc"), [], { cwd }));
  for (const [name, runtime] of [["Node", "node"], ["Bun", tool("bun")]]) {
    await t.step(`the manual's examples run on ${name}`, () => {
      succeed(runtime, ["manual/main.js"], { cwd, timeout: 120_000 });
    });
    await t.step(`the cases in tests/node pass on ${name}`, () => {
      const passed = succeed(runtime, ["run_cases.js"], { cwd, timeout: 120_000 });
      assert.deepEqual(passed.trim().split("\n"), CASES.map(([name]) => name));
    });
  }
}
