import assert from "node:assert/strict";
import { bundle } from "../../scripts/deno.ts";
import { ROOT } from "../needs.ts";
import { serveFiles, testInBrowsers } from "./driver.ts";

const EXAMPLE = "/examples/browser/index.html";

/** A download button and an import button, as docs/lite.md has them. */
const LITE_PAGE = `
import { parseCsv, stringifyCsv } from "/dist/lite.min.js";

const [input, button] = document.querySelectorAll("input, button");
button.onclick = async () => {
  const records = parseCsv(await input.files[0].text());
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([stringifyCsv(records, { excel: true })]));
  link.download = "orders.csv";
  link.click();
};`;

/** The first recipe, as it stands in the manual. */
const recipe = () =>
  /^```js\n(.*?)^```/ms.exec(Deno.readTextFileSync(`${ROOT}docs/recipes.md`))[1]
    .replace("@rowstream/core/lite", "/dist/lite.min.js");

const serve = serveFiles({
  "/recipe.html": () => '<button>Save</button><script type="module" src="recipe.js"></script>',
  "/recipe.js": recipe,
  "/": () => "<!doctype html><textarea></textarea>",
  [EXAMPLE]: () => Deno.readTextFile(ROOT + EXAMPLE),
  "/examples/browser/page.js": () => Deno.readTextFile(`${ROOT}examples/browser/page.js`),
  "/dist/rowstream.min.js": () => bundle("mod.ts"),
  "/dist/lite.min.js": () => bundle("src/lite/mod.ts"),
  "/core_cases.js": () => bundle("tests/core/harness.ts"),
  "/lite_cases.js": () => bundle("tests/lite/cases.ts"),
  "/lite.html": () =>
    '<input type="file"><button>Save</button><script type="module" src="lite.js"></script>',
  "/lite.js": () => LITE_PAGE,
  "/faulty.html": () => '<script src="throws.js"></script><script>inline()</script>',
  "/throws.js": () => 'throw new Error("on purpose");',
});

Deno.test("the bundle is one module that imports nothing and exports the core", async () => {
  const code = await bundle("mod.ts");
  assert.doesNotMatch(code, /\bimport\s*[("{*]/);
  const bundled = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  assert.deepEqual(Object.keys(bundled), Object.keys(await import("../../mod.ts")));
});

async function assertCasesPass(page, script) {
  await page.open("/");
  const { passed, failures } = await page.run(async (url) => (await import(url)).runAll(), script);
  assert.deepEqual(failures, []);
  assert.ok(passed > 0);
}

testInBrowsers("under a strict CSP", serve, {
  "the core's cases pass": (page) => assertCasesPass(page, "/core_cases.js"),
  "lite's cases pass": (page) => assertCasesPass(page, "/lite_cases.js"),

  async "examples/browser converts a file, and reports a broken one"(page) {
    await page.open(EXAMPLE);
    await page.chooseFile("input", "a.json", '[{"a":{"b":"é"}}]');
    const { name, text } = await page.download("output a");
    assert.deepEqual([name, text], ["a.csv", "\ufeffa.b\r\né\r\n"]);
    await page.chooseFile("input", "b.json", '[{"a":1},\n{"a":?}]');
    assert.match(await page.text("output:not(:has(a))"), /line 2, column 6/);
  },

  async "lite reads a chosen file and writes a download"(page) {
    await page.open("/lite.html");
    await page.chooseFile("input", "in.csv", "zip;to.name;price\n00501;Zoë;2,50\n");
    const { name, text } = await page.download("button");
    assert.deepEqual([name, text], ["orders.csv", "\ufeffzip,to.name,price\r\n00501,Zoë,2.5\r\n"]);
  },

  async "the recipe for a download button works"(page) {
    await page.open("/recipe.html");
    const { name, text } = await page.download("button");
    assert.deepEqual([name, text], ["orders.csv", "\ufeffid,customer.name\r\n1,Zoë\r\n"]);
  },

  async "the driver types, and notices what goes wrong in a page"(page) {
    await page.open("/faulty.html");
    await page.waitFor(() => probe.faults.length === 2);
    await page.open("/");
    assert.match((await page.faults()).sort().join(), /on purpose.*script-src\S* blocked inline/);
    await assert.rejects(page.run(() => new ReadableStream().values()), /TypeError/);

    await page.run(() => void (document.oninput = ({ target }) => document.title = target.value));
    await page.fill("textarea", "typed");
    assert.equal(await page.text("title"), "typed");
  },
});
