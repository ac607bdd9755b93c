import assert from "node:assert/strict";
import { LIST, surface } from "./surface.ts";

Deno.test("no export, option, flag or route disappears, and each new one is listed", async () => {
  const listed = new Set(Deno.readTextFileSync(LIST).trim().split("\n"));
  const present = new Set(await surface());
  assert.deepEqual([...listed.difference(present)], [], "These are released, and have to stay");
  assert.deepEqual([...present.difference(listed)], [], "Run `deno run -A tests/api/surface.ts`");
});
