import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../../scripts/deno.ts";
import { temporaryFolder } from "../package/run.ts";
import { testInChromium } from "./browser.ts";
import { app, button, field, open, readWorkbook, save, SHOP } from "./playground.ts";

const DENO = `"$DENO" run -A --no-check --config "$ROOT/deno.json"`;
const RUNNERS = {
  "Command line": (command) => `rowstream() { ${DENO} "$ROOT/src/cli/main.ts" "$@"; }\n${command}`,
  "JavaScript": (code) => `cat > main.js <<'END'\n${code}\nEND\n${DENO} main.js`,
  "curl": (command) => command,
};

/** Runs each script that the page offers, and compares its workbook with the page's own. */
async function checkScripts(page, name, content) {
  const expected = await save(page, "Excel");
  await button(page, "Options").click();
  await page.getByText("Do the same in a script").click();
  for (const [kind, runner] of Object.entries(RUNNERS)) {
    using folder = temporaryFolder();
    await Deno.writeTextFile(join(folder.path, name), content);
    await field(page, "Kind of script").selectOption(kind);
    const script = await page.locator(".snippet pre").textContent();
    const { success, stderr } = await new Deno.Command("sh", {
      args: ["-c", runner(script)],
      env: { DENO: Deno.execPath(), ROOT },
      cwd: folder.path,
    }).output();
    assert.ok(success, `${script}\n${new TextDecoder().decode(stderr)}`);
    const made = await Deno.readFile(join(folder.path, expected.name));
    assert.deepEqual(readWorkbook(made), readWorkbook(expected.bytes), script);
  }
}

testInChromium("the playground's scripts make the page's workbook", app.fetch, {
  async "with lists and picks, under a prefix, whatever the names hold"(page, origin) {
    const name = "-it's $HOME.json";
    await open(page, `${origin}/tools/csv`, { [name]: SHOP });
    await field(page, "Items of tags").selectOption("Join in one cell");
    await field(page, "Items of items").selectOption("One row each");
    await field(page, "Show total").uncheck();
    await field(page, "Name of items.sku").fill("$(D), `E` & o'k");
    await button(page, "Move zip up").click();
    await checkScripts(page, name, SHOP);
  },

  async "with a linked sheet"(page, origin) {
    await open(page, origin, { "shop.json": SHOP });
    await button(page, "items 4 rows").click();
    await page.getByLabel("Add from the main table").selectOption("id");
    await checkScripts(page, "shop.json", SHOP);
  },

  async "of another table in a CSV file, with a type"(page, origin) {
    const csv = "fund;shares\nA;1,5\nB;2\n\n\nday;what;sum\n1;a;2\n2;b;3\n3;c;4\n";
    await open(page, origin, { "two.csv": csv });
    await page.getByRole("button", { name: /^Lines 1.* 2 rows/ }).click();
    await field(page, "Type of shares").selectOption("As text");
    await checkScripts(page, "two.csv", csv);
  },
});
