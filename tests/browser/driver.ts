/**
 * Runs the same tests in Chromium, Firefox and WebKit. page.ts has what a test can do.
 *
 * ```ts
 * testInBrowsers("the form", serveFiles({ "/": () => html }), {
 *   async "converts a file"(page) {
 *     await page.open("/");
 *     await page.chooseFile("input", "a.json", '[{"a":1}]');
 *     assert.equal((await page.download("a[download]")).text, "a\n1\n");
 *   },
 * });
 * ```
 */
import assert from "node:assert/strict";
import { testNeeding } from "../needs.ts";
import { temporaryFolder } from "../package/run.ts";
import * as Chromium from "./engines/chromium.ts";
import * as Firefox from "./engines/firefox.ts";
import * as WebKit from "./engines/webkit.ts";
import { Page } from "./page.ts";

const ENGINES = { Chromium, Firefox, WebKit };
const PROBE = "/.probe.js";

/**
 * One browser of each kind and one server for a table of tests. Each test gets the page and the
 * browser's name, and fails if the page throws, logs an error or breaks its CSP.
 */
export function testInBrowsers(name, handler, tests) {
  for (const [browser, { executable, launch }] of Object.entries(ENGINES)) {
    testNeeding(browser, executable, `${name}, in ${browser}`, async (t) => {
      using folder = temporaryFolder();
      const address = { hostname: "127.0.0.1", port: 0, onListen() {} };
      await using server = Deno.serve(address, withProbe(handler));
      await using cleanup = new AsyncDisposableStack();
      const engine = await launch(folder.path, cleanup);
      const page = new Page(engine, `http://127.0.0.1:${server.addr.port}`, folder.path);
      for (const [name, test] of Object.entries(tests)) {
        await t.step(name, async () => {
          await page.faults(); // Any that are left belong to a test that has failed.
          await test(page, browser);
          assert.deepEqual(await page.faults(), []);
        });
      }
    }, { sanitizeOps: false, sanitizeResources: false });
  }
}

/** A handler for pages and scripts under a strict CSP. Each is made once, when it is asked for. */
export function serveFiles(makers) {
  const made = {};
  return async ({ url }) => {
    const { pathname } = new URL(url);
    if (!Object.hasOwn(makers, pathname)) return new Response(null, { status: 404 });
    return new Response(await (made[pathname] ??= makers[pathname]()), {
      headers: {
        "content-type": `text/${pathname.endsWith(".js") ? "javascript" : "html"}; charset=utf-8`,
        "content-security-policy": "default-src 'none'; script-src 'self'; img-src 'self'",
      },
    });
  };
}

/** Puts probe.js before the scripts of every page. */
function withProbe(handler) {
  const probe = serveFiles({
    [PROBE]: () => Deno.readTextFile(new URL("probe.js", import.meta.url)),
  });
  return async (request) => {
    if (new URL(request.url).pathname === PROBE) return probe(request);
    const response = await handler(request);
    if (!response.headers.get("content-type")?.startsWith("text/html")) return response;
    const html = (await response.text()).replace(
      /(?=<script)|$/,
      `<script src="${PROBE}"></script>`,
    );
    const probed = new Response(html, response);
    probed.headers.delete("content-length");
    return probed;
  };
}
