import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { bundle } from "../../scripts/deno.ts";
import { ROOT } from "../needs.ts";
import { download, testInChromium } from "./browser.ts";

const EXAMPLE = "/examples/browser/index.html";
const FILES = {
  [EXAMPLE]: () => Deno.readTextFile(ROOT + EXAMPLE),
  "/examples/browser/page.js": () => Deno.readTextFile(`${ROOT}examples/browser/page.js`),
  "/dist/rowstream.min.js": () => bundle("mod.ts"),
  "/cases.html": () => '<script type="module" src="cases.js"></script>',
  "/cases.js": () =>
    `import { runAll } from "./harness.js";
    document.body.append(JSON.stringify(await runAll()));`,
  "/harness.js": () => bundle("tests/core/harness.ts"),
};

async function serve(request) {
  const { pathname } = new URL(request.url);
  return new Response(await FILES[pathname]?.(), {
    headers: {
      "content-type": pathname.endsWith(".js") ? "text/javascript" : "text/html",
      "content-security-policy": "default-src 'none'; script-src 'self'; img-src 'self'",
    },
  });
}

Deno.test("the bundle is one module that imports nothing and exports the core", async () => {
  const code = await bundle("mod.ts");
  assert.doesNotMatch(code, /\bimport\s*[("{*]/);
  const bundled = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  assert.deepEqual(Object.keys(bundled), Object.keys(await import("../../mod.ts")));
});

testInChromium("in Chromium, under a strict CSP", serve, {
  async "the core's cases pass"(page, origin) {
    await page.goto(`${origin}/cases.html`);
    const result = await page.getByText('"failures"').textContent({ timeout: 120_000 });
    const { passed, failures } = JSON.parse(result);
    assert.deepEqual(failures, []);
    assert.ok(passed > 0);
  },

  async "examples/browser converts a file, and reports a broken one"(page, origin) {
    const pick = (text) =>
      page.getByLabel("JSON file")
        .setInputFiles({ name: "a.json", mimeType: "application/json", buffer: Buffer.from(text) });
    await page.goto(origin + EXAMPLE);
    await pick('[{"a":{"b":"é"}}]');
    assert.deepEqual(await download(page, page.getByRole("link")), {
      name: "a.csv",
      text: "\ufeffa.b\r\né\r\n",
    });
    await pick('[{"a":1},\n{"a":?}]');
    await page.getByText("line 2, column 6").waitFor();
  },
});
