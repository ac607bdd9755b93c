import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { Hono } from "hono";
import { describeOptions } from "../../src/options/help.ts";
import { createApp } from "../../src/worker/mod.ts";
import { ROOT } from "../needs.ts";
import { temporaryFolder } from "../package/run.ts";
import { download, testInChromium } from "./browser.ts";

const app = new Hono()
  .route("/", createApp())
  .route("/tools/csv", createApp())
  // As a proxy does, which strips its prefix.
  .get("/proxied/*", (c) => createApp().request(`/${new URL(c.req.url).search}`));

const files = temporaryFolder();
addEventListener("unload", files[Symbol.dispose]);

const button = (page, name) => page.getByRole("button", { name, exact: true });
const editor = (page) => page.getByRole("textbox", { name: "Input", exact: true });
const option = (page, name) => page.locator("#options").getByLabel(name, { exact: true });
const settled = (page) => page.locator('[data-state="done"], [data-state="failed"]').waitFor();
const saved = (page) => download(page, page.locator("#download[href]"));

async function open(page, url, text) {
  await page.goto(url);
  await settled(page);
  if (text === undefined) return;
  await editor(page).fill(text);
  await settled(page);
}

async function pick(page, name, content) {
  const chooser = page.waitForEvent("filechooser");
  await button(page, "Open file…").click();
  await Deno.writeFile(join(files.path, name), Buffer.from(content));
  await (await chooser).setFiles(join(files.path, name));
  await page.locator("#facts").getByText(name).waitFor();
}

async function table(page) {
  await settled(page);
  return page.locator("table tr").evaluateAll((rows) =>
    rows.map((row) => [...row.cells].slice(1).map((cell) => cell.textContent))
  );
}

/** Each line of the excerpt as its number and its text, and the character that is marked. */
async function excerpt(page) {
  await settled(page);
  return {
    lines: await page.locator(".excerpt > *").allTextContents(),
    marked: await page.locator(".excerpt mark").textContent(),
  };
}

/** Runs the code, the CLI command and the curl command of the page, and compares their output. */
async function checkSnippets(page, inputName, input) {
  const expected = await saved(page);
  const deno = `"$DENO" run -A --config "$ROOT/deno.json"`;
  const scripts = {
    Code: (code) => `cat > main.ts <<'END'\n${code}\nEND\n${deno} main.ts`,
    CLI: (command) => `rowstream() { ${deno} "$ROOT/src/cli/main.ts" "$@"; }\n${command}`,
    curl: (command) => command,
  };
  for (const [name, script] of Object.entries(scripts)) {
    using folder = temporaryFolder();
    await Deno.writeTextFile(join(folder.path, inputName), input);
    await page.getByRole("radio", { name }).check();
    const { success, stderr } = await new Deno.Command("sh", {
      args: ["-c", script(await page.locator("#snippet").textContent())],
      env: { DENO: Deno.execPath(), ROOT },
      cwd: folder.path,
    }).output();
    assert.ok(success, `${name}: ${new TextDecoder().decode(stderr)}`);
    assert.ok(await Deno.readTextFile(join(folder.path, expected.name)) === expected.text, name);
  }
}

const manyRecords = (count) => '{"id":1,"text":"some words, and some more"}\n'.repeat(count);

Deno.test("the playground's files have a strict CSP, and can be cached", async () => {
  for (const path of ["/", "/?asset=worker.js"]) {
    const { headers } = await app.request(path);
    assert.match(headers.get("content-security-policy"), /^default-src 'none'/);
    assert.doesNotMatch(headers.get("content-security-policy"), /unsafe|\*|http/);
    const again = await app.request(path, { headers: { "if-none-match": headers.get("etag") } });
    assert.equal(again.status, 304);
  }
  assert.equal((await app.request("/?asset=constructor")).status, 404);
});

testInChromium("the playground", app.fetch, {
  async "converts each sample"(page, origin) {
    await open(page, origin);
    assert.deepEqual((await table(page))[1].slice(0, 2), ["9007199254740993", "19.90"]);
    for (const [name, rows] of [["API response", 4], ["NDJSON log", 4], ["European CSV", 3]]) {
      await button(page, name).click();
      assert.equal((await table(page)).length, rows + 1, name);
    }
  },

  async "drops the options and the name of a sample along with it"(page, origin) {
    await open(page, origin);
    await button(page, "API response").click();
    await editor(page).fill('[{"t":[\n  "a b",\n  2\n]}]');
    assert.deepEqual(await table(page), [["t"], ['["a b",2]']]);
    assert.equal((await saved(page)).name, "data.csv");
  },

  async "works under a prefix"(page, origin) {
    for (const prefix of ["/tools/csv", "/proxied", "/proxied/"]) {
      await open(page, origin + prefix, '{"a":1}');
      assert.deepEqual(await table(page), [["a"], ["1"]]);
      await page.getByRole("radio", { name: "curl" }).check();
      const command = await page.locator("#snippet").textContent();
      assert.ok(command.includes(`${origin}${prefix.replace(/\/$/, "")}/json2csv`), command);
    }
  },

  async "detects CSV, its dialect and its encoding"(page, origin) {
    await open(page, origin);
    await pick(
      page,
      "stock.txt",
      Buffer.from("name;size.w;zip\nThéière;1,5;007\nb;2;8\n", "latin1"),
    );
    assert.deepEqual((await table(page))[1], ["Théière", "1.5", "007"]);
    assert.match(await page.locator("#facts").textContent(), /semicolon/);
    assert.match(await editor(page).inputValue(), /Théière/);
    const { name, text } = await saved(page);
    assert.equal(name, "stock.json");
    assert.deepEqual(JSON.parse(text)[0], { name: "Théière", size: { w: 1.5 }, zip: "007" });
  },

  async "lets the user overrule the direction"(page, origin) {
    await open(page, origin, "[a],b\n1,2\n");
    await page.getByRole("radio", { name: "CSV → JSON" }).check();
    await editor(page).fill("[a],b\n1,3\n");
    assert.deepEqual(JSON.parse((await saved(page)).text), [{ "[a]": 1, b: 3 }]);
  },

  async "takes a dropped file, and text that is pasted anywhere"(page, origin) {
    await open(page, origin);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['{"dropped":true}'], "dropped.json"));
      return transfer;
    });
    await page.dispatchEvent("h1", "dragenter", { dataTransfer });
    await page.getByText("Drop a JSON or CSV file").waitFor();
    await page.dispatchEvent("#drop", "drop", { dataTransfer });
    await page.getByRole("columnheader", { name: "dropped" }).waitFor();

    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.evaluate(() => navigator.clipboard.writeText("pasted\tn\nx\t1\n"));
    await page.keyboard.press("ControlOrMeta+V");
    await page.getByRole("columnheader", { name: "pasted" }).waitFor();
    await button(page, "Copy").click();
    await button(page, "Copied").waitFor();
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), /CsvToJsonStream/);
  },

  async "has a field for every option, and applies it"(page, origin) {
    for (const [direction, text] of [["csv2json", "a\n1"], ["json2csv", '{"a":[1,2],"b":"x"}']]) {
      await open(page, origin, text);
      const ids = await page.locator(".field label").evaluateAll((all) =>
        all.map((l) => l.htmlFor)
      );
      const expected = describeOptions(direction).map(({ name }) => `option-${name}`);
      assert.deepEqual(ids.sort(), expected.sort());
    }
    await option(page, "Unwind").fill("a");
    await option(page, "Delimiter").fill("tab");
    await option(page, "Excel").check();
    await page.locator("summary").click();
    await option(page, "Quoting").selectOption("strings");
    assert.equal((await saved(page)).text, '\ufeff"a"\t"b"\r\n1\t"x"\r\n2\t"x"\r\n');
    await button(page, "Reset").click();
    assert.equal((await saved(page)).text, 'a,b\n"[1,2]",x\n');
  },

  async "shows an error at its line, and offers no download"(page, origin) {
    await open(page, origin, '[\n{"a":1},\n{"a":2},\n{"🎉":?}\n]');
    assert.deepEqual(await excerpt(page), {
      lines: ["2", '{"a":1},', "3", '{"a":2},', "4", '{"🎉":?}'],
      marked: "?",
    });
    assert.equal(await page.locator("#gutter mark").textContent(), "4");
    assert.equal(await page.locator("#download[href]").count(), 0);
    await button(page, "Go to line 4").click();
    await page.keyboard.type("3");
    assert.equal((await saved(page)).text, "a,🎉\n1,\n2,\n,3\n");
  },

  async "shows an error far into a file, and far into a line"(page, origin) {
    await open(page, origin);
    await pick(page, "rows.csv", `a,b\r\n${"1,2\r\n".repeat(400_000)}3,4\r\nx,y,z\r\n`);
    const { lines } = await excerpt(page);
    assert.deepEqual(lines, ["400001", "1,2", "400002", "3,4", "400003", "x,y,z"]);
    await pick(page, "line.json", `[${'{"é":1},'.repeat(300_000)}{"é":?}]`);
    const { lines: [, text], marked } = await excerpt(page);
    assert.match(text, /^….{30,60}\{"é":\?\}\]$/);
    assert.equal(marked, "?");
  },

  async "applies the way out that an error or a warning names"(page, origin) {
    await open(page, origin, "a,b\n1,2\nx,y,z\n3,4\n");
    await button(page, "Bad rows: skip").click();
    assert.deepEqual(await table(page), [["a", "b"], ["1", "2"], ["3", "4"]]);
    assert.match(await page.locator("#warnings").textContent(), /line 3/);

    await editor(page).fill('{"items":[{"a":1},{"a":2}]}');
    await button(page, "Select: items").click();
    assert.deepEqual(await table(page), [["a"], ["1"], ["2"]]);

    await option(page, "Select").fill("$[");
    await page.getByRole("alert").getByText(/path/i).waitFor();
  },

  async "shows markup as text"(page, origin) {
    const markup = "<img src=x onerror=alert(1)>";
    await open(page, origin);
    await pick(page, `${markup}.json`, JSON.stringify({ [markup]: `=${markup}` }));
    assert.deepEqual(await table(page), [[markup], [`=${markup}`]]);
    await editor(page).fill(`[${markup}`);
    assert.deepEqual((await excerpt(page)).lines, ["1", `[${markup}`]);
    assert.equal(await page.locator("main img").count(), 0);
  },

  async "gives code and commands that make the same file"(page, origin) {
    const [name, json] = ["-it's $HOME.json", '{"o\'k":[{"a":1,"b c":{"d":"`x`"}}]}'];
    await open(page, `${origin}/tools/csv`);
    await pick(page, name, json);
    await option(page, "Select").fill('$["o\'k"]');
    await option(page, "Columns").fill("b c.d=$(D) & E,a");
    await option(page, "Delimiter").fill("tab");
    await page.locator("summary").click();
    await option(page, "Final EOL").uncheck();
    await option(page, "Limits: depth").fill("50");
    assert.equal((await saved(page)).text, "$(D) & E\ta\n`x`\t1");
    await checkSnippets(page, name, json);

    await editor(page).fill("");
    await editor(page).fill("zip,n\n10001,1\n");
    await option(page, "Types").fill("zip=string");
    await option(page, "Output").selectOption("ndjson");
    assert.deepEqual(await saved(page), { name: "data.ndjson", text: '{"zip":"10001","n":1}\n' });
    await checkSnippets(page, "data.csv", "zip,n\n10001,1\n");
  },

  async "keeps a column that first appears after the look-ahead"(page, origin) {
    const json = `${manyRecords(50_000)}{"late":true}\n`;
    await open(page, origin);
    await pick(page, "late.ndjson", json);
    assert.deepEqual((await table(page))[0], ["id", "text", "late"]);
    assert.match(await page.getByRole("status").textContent(), /^50,001 rows · 3 columns/);
    assert.ok((await saved(page)).text.endsWith('more",\n,,true\n'));
    await checkSnippets(page, "late.ndjson", json);
  },

  async "previews, shows progress and cancels while it converts"(page, origin) {
    await open(page, origin);
    // A gigabyte, made of one Blob many times over. The page cancels at its first progress.
    await page.evaluate((records) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(Array(250).fill(new Blob([records])), "big.ndjson"));
      const progress = document.querySelector("progress");
      new MutationObserver(() => {
        if (progress.value > 0.01 && progress.value < 1) document.querySelector("#cancel").click();
      }).observe(progress, { attributes: true });
      document.querySelector("#drop").dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }, manyRecords(91_000));
    await page.getByRole("status").getByText("Cancelled").waitFor();
    assert.equal(await page.locator("tbody tr").count(), 100);
    assert.equal(await page.locator("#download[href]").count(), 0);
    assert.equal(await editor(page).isEditable(), false);
    await button(page, "NDJSON log").click();
    assert.equal((await saved(page)).name, "log.csv");
  },

  async "can be used with the keyboard alone"(page, origin) {
    const tabTo = async (selector) => {
      for (let i = 0; await page.locator(`${selector}:focus`).count() === 0; i++) {
        assert.ok(i < 30, `Tab does not reach ${selector}`);
        await page.keyboard.press("Tab");
      }
    };
    await open(page, origin);
    await tabTo("#clear");
    await page.keyboard.press("Enter");
    await page.keyboard.type('{"a":1}');
    await settled(page);
    await tabTo('[name="view"]');
    await page.keyboard.press("ArrowRight");
    assert.equal(await page.locator("#text").innerText(), "a\n1\n");
    await tabTo("#download");
    const [file] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
    assert.equal(file.suggestedFilename(), "data.csv");
  },

  async "fits a phone"(page, origin) {
    await page.setViewportSize({ width: 340, height: 700 });
    await open(page, origin);
    await page.locator("summary").click();
    const outside = await page.locator("button, a, select, input, section").evaluateAll((all) =>
      all.filter((element) => element.getBoundingClientRect().right > 340).map(({ id }) => id)
    );
    assert.deepEqual(outside, []);
  },
});
