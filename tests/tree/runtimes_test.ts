/** The class needs no file system and no `node:` module, so it runs in a page and in a Worker. */
import assert from "node:assert/strict";
import { bundle } from "../../scripts/deno.ts";
import { testInChromium } from "../browser/browser.ts";
import { startEntry } from "../worker/servers.ts";

const ENTRY = "tests/tree/runtimes_entry.ts";
const EXPECTED = { heard: ["shop:tea"], loaded: '{"shop":{"id":9007199254740993,"tea":3}}' };

async function serve({ url }) {
  return url.endsWith(".js")
    ? new Response(await bundle(ENTRY), { headers: { "content-type": "text/javascript" } })
    : new Response("<!doctype html>", { headers: { "content-type": "text/html" } });
}

testInChromium("JsonTree in Chromium", serve, {
  async "is edited, watched and kept in localStorage"(page, origin) {
    await page.goto(origin);
    const outcome = await page.evaluate(
      `import("/entry.js").then((entry) => entry.exercise(localStorage))`,
    );
    assert.deepEqual(outcome, EXPECTED);
  },
});

Deno.test("JsonTree in workerd", async () => {
  await using worker = await startEntry(ENTRY);
  assert.deepEqual(await (await fetch(worker.url)).json(), EXPECTED);
});
