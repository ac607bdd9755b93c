import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as engine from "../../mod.ts";
import * as lite from "../../src/lite/mod.ts";
import { ROOT } from "../needs.ts";
import { cases, runCase } from "./cases.ts";

for (const testCase of cases) Deno.test(testCase.name, () => runCase(testCase));

Deno.test("lite imports nothing from outside its folder", () => {
  const folder = join(ROOT, "src/lite");
  const imports = readdirSync(folder).flatMap((name) =>
    readFileSync(join(folder, name), "utf8").match(/(?<=^[^ /].* from ")[^"]+/gm) ?? []
  );
  assert.ok(imports.length > 0);
  assert.deepEqual(imports.filter((target) => !/^\.\/\w+\.ts$/.test(target)), []);
});

Deno.test("each RowstreamError recognises the other's errors, and nothing else", () => {
  for (const { RowstreamError } of [engine, lite]) {
    for (const { parseCsv } of [engine, lite]) {
      assert.throws(() => parseCsv('a\n"'), (error) => error instanceof RowstreamError);
    }
    const lookAlike = Object.assign(new Error("x"), { name: "RowstreamError", code: "limit" });
    for (const value of [lookAlike, null, undefined, "RowstreamError", 1]) {
      assert.equal(value instanceof RowstreamError, false);
    }
    class Special extends RowstreamError {}
    assert.ok(new Special("conflict", "x") instanceof Special);
    assert.ok(new Special("conflict", "x") instanceof RowstreamError);
    assert.equal(new RowstreamError("conflict", "x") instanceof Special, false);
  }
});
