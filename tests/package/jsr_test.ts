import assert from "node:assert/strict";
import { join } from "node:path";
import { GENERATED } from "../../scripts/generate.ts";
import { ROOT } from "../needs.ts";
import { config, deno } from "./run.ts";

const entries = Object.values(config.exports);

Deno.test("deno publish --dry-run accepts the package", () => {
  deno(["publish", "--dry-run", "--allow-dirty"]);
});

Deno.test("deno doc --lint accepts every entry point", () => {
  deno(["doc", "--lint", ...entries]);
});

for (const [path, make] of Object.entries(GENERATED)) {
  Deno.test(`${path} is up to date`, async () => {
    const isFresh = await make() === await Deno.readTextFile(join(ROOT, path));
    assert.ok(isFresh, `${path} is stale. Run \`deno task generate\` and commit it`);
  });
}
