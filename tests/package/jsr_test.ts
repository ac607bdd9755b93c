import assert from "node:assert/strict";
import { join } from "node:path";
import { GENERATED } from "../../scripts/generate.ts";
import { ROOT } from "../needs.ts";
import { config, deno, temporaryFolder } from "./run.ts";

const entries = Object.values(config.exports);

Deno.test("deno publish --dry-run accepts the package", () => {
  deno(["publish", "--dry-run", "--allow-dirty"]);
});

Deno.test("deno doc --lint accepts every entry point", () => {
  deno(["doc", "--lint", ...entries]);
});

Deno.test("the examples in doc comments compile and run", () => {
  using folder = temporaryFolder();
  const sources = ["mod.ts", "src"].map((path) => join(ROOT, path));
  const flags = ["--doc", "-A", "--unstable-kv", `--config=${join(ROOT, "deno.json")}`];
  assert.match(deno(["test", ...flags, ...sources], { cwd: folder.path }), /[1-9]\d* passed/);
});

for (const [path, make] of Object.entries(GENERATED)) {
  Deno.test(`${path} is up to date`, async () => {
    const isFresh = await make() === await Deno.readTextFile(join(ROOT, path));
    assert.ok(isFresh, `${path} is stale. Run \`deno task generate\` and commit it`);
  });
}
