import assert from "node:assert/strict";
import { testNeeding } from "../needs.ts";
import { chromium } from "./deps.ts";
import { executable as executablePath } from "./engines/chromium.ts";

/**
 * For tests that need all of Playwright's API. driver.ts has less, in three browsers.
 *
 * One Chromium and one server for a table of tests. Each gets a new page and the server's address,
 * and fails if the page throws, logs an error (as a CSP violation does) or asks another server.
 */
export function testInChromium(name, handler, tests) {
  testNeeding("Chromium", executablePath, name, async (t) => {
    await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
    await using browser = await chromium.launch({ executablePath });
    const context = await browser.newContext();
    const origin = `http://127.0.0.1:${server.addr.port}`;
    for (const [name, test] of Object.entries(tests)) {
      await t.step(name, async () => {
        await using page = await context.newPage();
        page.setDefaultTimeout(15_000);
        const faults = [];
        page.on("pageerror", (error) => faults.push(error.message));
        page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
        page.on("request", (request) => {
          const url = new URL(request.url());
          if (url.origin !== origin) faults.push(url.href);
        });
        await test(page, origin);
        assert.deepEqual(faults, []);
      });
    }
  }, { sanitizeOps: false, sanitizeResources: false });
}

/** Clicks a link, and returns the name and the text of the file that it gives. */
export async function download(page, link) {
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  const text = new TextDecoder("utf-8", { ignoreBOM: true })
    .decode(await Deno.readFile(await file.path()));
  return { name: file.suggestedFilename(), text };
}
