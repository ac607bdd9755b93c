import assert from "node:assert/strict";
import { bundle } from "../../scripts/deno.ts";
import { serveFiles, testInBrowsers } from "../browser/driver.ts";
import { startEntry } from "../worker/servers.ts";

const ENTRY = "tests/xlsx/round_trip.ts";
const EXPECTED = { isSame: true, first: { id: 0, name: "Zoë & 0" } };

const files = serveFiles({ "/": () => "<!doctype html>", "/trip.js": () => bundle(ENTRY) });

testInBrowsers("workbooks under a strict CSP", files, {
  async "are written and read"(page) {
    await page.open("/");
    const run = async (url) => (await import(url)).roundTrip();
    assert.deepEqual(await page.run(run, "/trip.js"), EXPECTED);
  },
});

Deno.test("workbooks are written and read in workerd", async () => {
  await using server = await startEntry(ENTRY);
  assert.deepEqual(await (await fetch(server.url)).json(), EXPECTED);
});
