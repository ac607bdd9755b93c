import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import axe from "npm:axe-core@4.14.1";
import { testInChromium } from "./browser.ts";
import {
  app,
  button,
  field,
  makeWorkbook,
  open,
  pick,
  readCsv,
  readWorkbook,
  save,
  settled,
  SHOP,
  table,
} from "./playground.ts";

const column = (rows, index) => rows.map((row) => row[index]);
const status = (page) => page.getByRole("status");
const notes = (page) => page.locator(".notes li p").allTextContents();
const manyRecords = (count) =>
  Array.from({ length: count }, (_, i) => `{"id":${i + 1},"text":"some words, and more"}\n`).join(
    "",
  );

/** Each line of the excerpt as its number and its text, and the character that is marked. */
async function excerpt(page) {
  return {
    lines: await page.locator(".excerpt > *").allTextContents(),
    marked: await page.locator(".excerpt mark").textContent(),
  };
}

async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => axe.run());
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id} ${html}`)),
    [],
  );
}

Deno.test("the playground's files have a strict CSP, and can be cached", async () => {
  for (const path of ["/", "/?asset=worker.js"]) {
    const { headers } = await app.request(path);
    assert.match(headers.get("content-security-policy"), /^default-src 'none'/);
    assert.doesNotMatch(headers.get("content-security-policy"), /unsafe|\*|http|connect/);
    const again = await app.request(path, { headers: { "if-none-match": headers.get("etag") } });
    assert.equal(again.status, 304);
  }
  assert.equal((await app.request("/?asset=constructor")).status, 404);
});

testInChromium("the playground", app.fetch, {
  async "shows each sample, also under a prefix"(page, origin) {
    const samples = [
      ["/", "Shop orders", 5],
      ["/tools/csv", "API response", 3],
      ["/proxied", "Server log", 4],
      ["/", "Bank statement", 5],
      ["/proxied/", "Stock list", 3],
    ];
    for (const [prefix, name, rows] of samples) {
      await open(page, origin + prefix);
      await button(page, name).click();
      assert.equal((await table(page)).length, rows + 1, name);
    }
  },

  async "downloads each format"(page, origin) {
    await open(page, origin, { "shop.json": SHOP });
    const [header, first] = readWorkbook((await save(page, "Excel")).bytes).Sheet1;
    assert.deepEqual(header, ["id", "zip", "total", "tags", "items"]);
    assert.deepEqual(first.slice(0, 3), ["9007199254740993", "01067", 19.9]);
    assert.deepEqual(readCsv((await save(page, "CSV")).text), await table(page));
    const json = await save(page, "JSON");
    assert.equal(json.name, "shop-table.json");
    assert.deepEqual(JSON.parse(json.text), JSON.parse(SHOP).orders);
    assert.match(json.text, /9007199254740993/);
    const lines = (await save(page, "NDJSON")).text.trimEnd().split("\n");
    assert.deepEqual(lines.map((line) => JSON.parse(line)), JSON.parse(SHOP).orders);
  },

  async "picks, renames and moves columns"(page, origin) {
    await open(page, origin, { "shop.json": SHOP });
    const item = (name) => page.locator(".column").filter({ has: field(page, `Show ${name}`) });
    assert.match(await item("total").textContent(), /Number 67% filled/);
    await field(page, "Find a column").fill("S");
    assert.equal(await page.locator(".column").count(), 2);
    await button(page, "None").click();
    await field(page, "Find a column").fill("");
    await field(page, "Name of zip").fill("id");
    await page.getByRole("alert").getByText("Another column has that name").waitFor();
    await field(page, "Name of zip").fill("Post code");
    await button(page, "Move total up").click();
    await item("id").locator(".handle").dragTo(item("zip"));
    const expected = [["total", "Post code", "id"], ["19.9", "01067", "9007199254740993"]];
    assert.deepEqual((await table(page)).slice(0, 2), expected);
    assert.deepEqual(readCsv((await save(page, "CSV")).text).slice(0, 2), expected);
    assert.deepEqual(Object.keys(JSON.parse((await save(page, "JSON")).text)[0]), expected[0]);

    await button(page, "None").click();
    assert.ok(await button(page, "Download Excel").isDisabled());
    await button(page, "Reset").click();
    assert.deepEqual((await table(page))[0], ["id", "zip", "total", "tags", "items"]);
  },

  async "joins a list, or gives each of its items a row"(page, origin) {
    await open(page, origin, { "shop.json": SHOP });
    await field(page, "Items of tags").selectOption("Join in one cell");
    await field(page, "Items of items").selectOption("One row each");
    const rows = await table(page);
    assert.deepEqual(column(rows, 3), ["tags", "new;gift", "new;gift", "late", "new"]);
    assert.deepEqual(column(rows, 4), ["items.sku", "tea", "mug", "pot", "lid"]);
    assert.deepEqual(readCsv((await save(page, "CSV")).text), rows);
    await field(page, "Items of items").selectOption("Keep as it is");
    assert.equal((await table(page)).length, 4);
  },

  async "gives a list its own sheet, from its tab or from its menu"(page, origin) {
    await open(page, origin, { "shop.json": SHOP });
    await field(page, "Items of tags").selectOption("One row each");
    await button(page, "items 4 rows").click();
    await page.getByLabel("Add from the main table").selectOption("zip");
    await field(page, "Show _index").uncheck();
    const items = [
      ["_row", "_parent", "orders.zip", "sku", "n"],
      [1, 1, "01067", "tea", 2],
      [2, 1, "01067", "mug", 1],
      [3, 2, "10001", "pot", 1],
      [4, 3, "80331", "lid", 4],
    ];
    const texts = items.map((row) => row.map(String));
    assert.deepEqual(await table(page), texts);
    await button(page, "orders 3 rows").click();
    await field(page, "Items of tags").selectOption("Own sheet");
    await button(page, "tags 4 rows").waitFor();
    const book = readWorkbook((await save(page, "Excel")).bytes);
    assert.deepEqual(Object.keys(book), ["orders", "tags", "items"]);
    assert.deepEqual(book.orders[1], [1, "9007199254740993", "01067", 19.9]);
    assert.deepEqual(column(book.tags, 4), ["value", "new", "gift", "late", "new"]);
    assert.deepEqual(book.items, items);
    const { name, bytes } = await save(page, "CSV");
    assert.equal(name, "shop.zip");
    assert.deepEqual(readCsv(strFromU8(unzipSync(bytes)["items.csv"])), texts);
    assert.deepEqual(JSON.parse((await save(page, "JSON")).text), JSON.parse(SHOP).orders);
    await button(page, "Undo").click();
    assert.deepEqual((await table(page))[0], ["id", "zip", "total", "tags", "items"]);
  },

  async "offers ways out when a cell is too long for Excel"(page, origin) {
    const points = Array.from({ length: 4000 }, (_, x) => ({ x }));
    const essay = "x".repeat(40_000);
    await open(page, origin, {
      "long.ndjson": `${JSON.stringify({ id: 1, points, essay })}\n{"id":2}\n`,
    });
    for (const way of ["Give it its own sheet", "Leave out this column"]) {
      await settled(page);
      await button(page, "Download Excel").click();
      await button(page, "Download CSV instead").waitFor();
      await button(page, way).click();
    }
    const book = readWorkbook((await save(page, "Excel")).bytes);
    assert.deepEqual(book.long, [["_row", "id"], [1, 1], [2, 2]]);
    assert.equal(book.points.length, 4001);
  },

  async "shows each sheet of a workbook, keeps its picks, and downloads all"(page, origin) {
    const staff = [["name", "zip", "age"], ["Ann", "01067", 31], ["Bo", "10001", 45]];
    const pay = [["month", "sum"], ["May", 1.5], ["June", 2], ["July", 4]];
    await open(page, origin, { "firm.xlsx": makeWorkbook({ Staff: staff, Pay: pay }) });
    await field(page, "Show age").uncheck();
    await button(page, "Pay 3 rows").click();
    assert.deepEqual(await table(page), pay.map((row) => row.map(String)));
    assert.deepEqual(await notes(page), [
      "The file has another table, “Staff”. See the tabs above.",
    ]);
    assert.deepEqual(JSON.parse((await save(page, "JSON")).text)[0], { month: "May", sum: 1.5 });
    const { name, bytes } = await save(page, "both tables");
    assert.equal(name, "firm-table.xlsx");
    assert.deepEqual(readWorkbook(bytes), { Staff: staff.map((row) => row.slice(0, 2)), Pay: pay });
    await button(page, "Staff 2 rows").click();
    assert.deepEqual((await table(page))[0], ["name", "zip"]);
  },

  async "says what it guessed or left out, and undoes it"(page, origin) {
    const json =
      '{"took":3,"hits":[{"_id":{"$oid":"65f1c0ffee65f1c0ffee65f1"}},{"_id":{"$oid":"65f1c0ffee65f1c0ffee65f2"}}]}';
    await open(page, origin, { "dump.json": json });
    assert.deepEqual(await notes(page), [
      "Outside the table, the file also holds “took”.",
      "MongoDB's IDs, dates and numbers became plain values.",
    ]);
    await button(page, "Keep the type labels").click();
    assert.deepEqual((await table(page))[0], ["_id.$oid"]);
    await button(page, "Undo").click();
    assert.deepEqual((await table(page))[0], ["_id"]);
    await button(page, "Show the whole file as one row").click();
    assert.deepEqual(column(await table(page), 0), ["took", "3"]);
  },

  async "reads a bank statement, and takes back each guess"(page, origin) {
    const lines = [
      "Statement for May;;",
      "",
      "Date;Payee;Amount",
      "14.05.2026;Baker;-1.234,50 €",
      "15.05.2026;Wages;2.000,00 €",
      "16.05.2026;Tram;-3,20 €",
      "Total;;762,30 €",
    ];
    await open(page, origin, { "bank.csv": lines.join("\n") });
    const { Sheet1 } = readWorkbook((await save(page, "Excel")).bytes);
    assert.deepEqual(column(Sheet1, 2), ["Amount", -1234.5, 2000, -3.2]);
    // Excel counts days from 30 December 1899.
    assert.equal(Sheet1[1][0], (Date.UTC(2026, 4, 14) - Date.UTC(1899, 11, 30)) / 86_400_000);
    await page.getByRole("button", { name: /more notes/ }).click();
    assert.ok((await notes(page)).includes("Line 7 was left out as a total: “Total;;762,30 €”."));
    await button(page, "Keep this column as text").click();
    await button(page, "Keep them as text").click();
    assert.deepEqual((await table(page))[1], ["14.05.2026", "Baker", "-1.234,50 €"]);
    await field(page, "Type of Date").selectOption("As dates");
    assert.equal((await table(page))[1][0], "2026-05-14");
    await button(page, "Keep totals and notes as rows").click();
    assert.deepEqual(readCsv((await save(page, "CSV")).text).at(-1), ["Total", "", "762,30 €"]);
  },

  async "merges a warning that repeats over columns"(page, origin) {
    const names = Array.from({ length: 12 }, (_, i) => `c${i}`);
    const rows = [names, ...["1", "2", "3", "4", "5", "many"].map((text) => names.map(() => text))];
    await open(page, origin, { "mixed.csv": rows.join("\n") });
    const [only, ...others] = await notes(page);
    assert.match(only, /“c0”.*The same goes for 11 more columns/);
    assert.deepEqual(others, []);
  },

  async "forgets all of the last file"(page, origin) {
    await open(page, origin, { "shop.json": SHOP });
    await button(page, "shops 2 rows").click();
    await field(page, "Show city").uncheck();
    await button(page, "Options").click();
    await field(page, "Sort the columns by name").check();
    await pick(page, { "next.json": '[{"z":1,"city":"Oslo"}]' });
    assert.deepEqual(await table(page), [["z", "city"], ["1", "Oslo"]]);
    assert.deepEqual(await notes(page), []);
    await pick(page, { "none.json": "[]" });
    assert.ok(await button(page, "Download Excel").isDisabled());
  },

  async "makes one table of several files, or shows one of them"(page, origin) {
    await open(page, origin, { "a.json.gz": gzipSync('[{"id":1}]'), "b.csv": "id,name\n2,Bo\n" });
    await button(page, "Options").click();
    await field(page, "Add a column with the file's name").check();
    const expected = [["file", "id", "name"], ["a.json.gz", "1", ""], ["b.csv", "2", "Bo"]];
    assert.deepEqual(await table(page), expected);
    assert.deepEqual(readCsv((await save(page, "CSV")).text), expected);
    await field(page, "File").selectOption("b.csv");
    assert.deepEqual(await table(page), [["id", "name"], ["2", "Bo"]]);

    // Each file has its second table at other lines.
    const main = "\n\nday,what,sum\n1,a,2\n2,b,3\n3,c,4\n4,d,5\n";
    await pick(page, {
      "a.csv": `fund,n\nA,1\nB,2\n${main}`,
      "b.csv": `fund,n\nC,3\nD,4\nE,5\n${main}`,
    });
    await button(page, "Show table 1").first().click();
    assert.deepEqual(column(await table(page), 0), ["fund", "A", "B", "C", "D", "E"]);
  },

  async "keeps how CSV is read apart from how it is written"(page, origin) {
    const csv = Buffer.from("name;size.w;zip\nThéière;1,5;007\nb;2;8\n", "latin1");
    await open(page, origin, { "stock.txt": csv });
    assert.deepEqual(JSON.parse((await save(page, "JSON")).text)[0], {
      name: "Théière",
      size: { w: 1.5 },
      zip: "007",
    });
    await button(page, "Options").click();
    await field(page, "CSV separator").selectOption("Tab");
    await page.getByText("More options").click();
    await field(page, "Limit").fill("1");
    await page.keyboard.press("Enter");
    assert.equal((await save(page, "CSV")).text, "name\tsize.w\tzip\nThéière\t1.5\t007\n");
    await field(page, "Limit").fill("few");
    await page.keyboard.press("Enter");
    await page.getByRole("alert").getByText(/few/).waitFor();
    await button(page, "Undo").click();
    await button(page, "Original").click();
    assert.match(await field(page, "Original text").inputValue(), /Théière/);
  },

  async "takes dropped files, and text that is pasted or typed"(page, origin) {
    await open(page, origin);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['{"dropped":true}'], "dropped.json"));
      return transfer;
    });
    await page.dispatchEvent("h1", "dragenter", { dataTransfer });
    await page.dispatchEvent("#drop", "drop", { dataTransfer });
    await page.getByRole("columnheader", { name: "dropped" }).waitFor();

    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.evaluate(() => navigator.clipboard.writeText("pasted\tn\nx\t1\n"));
    await page.keyboard.press("ControlOrMeta+V");
    await page.getByRole("columnheader", { name: "pasted" }).waitFor();

    await open(page, origin);
    await button(page, "Paste text").click();
    await page.locator("textarea:focus").pressSequentially('{"typed":1}');
    await page.getByRole("columnheader", { name: "typed" }).waitFor();
  },

  async "copies the table with its text marked as text"(page, origin) {
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await open(page, origin, { "a.json": '[{"zip":"01067","n":-1.5,"note":"=A1\\t<b>"}]' });
    await button(page, "Copy").click();
    await status(page).getByText("Copied 1 row").waitFor();
    const pasted = page.evaluate(() =>
      new Promise((resolve) =>
        addEventListener("paste", (event) => {
          event.stopPropagation();
          resolve(["text/plain", "text/html"].map((type) => event.clipboardData.getData(type)));
        }, { capture: true })
      )
    );
    await settled(page);
    await page.keyboard.press("ControlOrMeta+V");
    const [text, html] = await pasted;
    assert.deepEqual(readCsv(text, { delimiter: "\t" }), [["zip", "n", "note"], [
      "01067",
      "-1.5",
      "'=A1\t<b>",
    ]]);
    assert.match(html, /mso-number-format.*<td class="text"[^>]*>01067<\/td><td>-1.5</s);
    assert.doesNotMatch(html, /<b>/);
  },

  async "formats minified JSON, and changes no value"(page, origin) {
    await open(page, origin, { "min.json": '[{"id":9007199254740993,"s":"a,{\\"b\\":","e":[]}]' });
    const before = await table(page);
    await button(page, "Original").click();
    await button(page, "Format").click();
    assert.equal(
      await field(page, "Original text").inputValue(),
      '[\n  {\n    "id": 9007199254740993,\n    "s": "a,{\\"b\\":",\n    "e": []\n  }\n]\n',
    );
    await page.getByText("74 bytes").waitFor();
    assert.deepEqual(await table(page), before);
  },

  async "follows a further table to the lines that an edit moves it to"(page, origin) {
    const main = "\n\nday,what,sum\n1,a,2\n2,b,3\n3,c,4\n4,d,5\n";
    await open(page, origin, { "two.csv": `fund,n\nA,1\nB,2\n${main}` });
    await page.getByRole("button", { name: /^Lines 1.* 2 rows/ }).click();
    await button(page, "Original").click();
    await field(page, "Original text").fill(
      `fund,n\nA,1\nB,2\nC,3\nD,4\nE,5\nF,6\n${main}${"5,e,6\n".repeat(9)}`,
    );
    await page.getByRole("cell", { name: "F", exact: true }).waitFor();
    assert.equal((await table(page)).length, 7);
  },

  async "shows an error at its line, and offers no download until it is mended"(page, origin) {
    await open(page, origin, { "bad.json": '[\n{"a":1},\n{"a":2},\n{"🎉":?}\n]' });
    assert.deepEqual(await excerpt(page), {
      lines: ["2", '{"a":1},', "3", '{"a":2},', "4", '{"🎉":?}'],
      marked: "?",
    });
    assert.ok(await button(page, "Download Excel").isDisabled());
    await button(page, "Show the original").click();
    assert.equal(await page.locator(".gutter mark").textContent(), "4");
    await page.keyboard.type("3");
    await page.locator("table").waitFor();
    assert.equal((await save(page, "CSV")).text, "a,🎉\n1,\n2,\n,3\n");
  },

  async "shows an error far into a file or a line, and takes the way out"(page, origin) {
    await open(page, origin, { "line.json": `[${'{"é":1},'.repeat(50_000)}{"é":?}]` });
    assert.match((await excerpt(page)).lines[1], /^….{30,60}\{"é":\?\}\]$/);
    await pick(page, { "rows.csv": `a,b\r\n${"1,2\r\n".repeat(50_000)}3,4\r\n5,6,7\r\n8,9\r\n` });
    assert.deepEqual((await excerpt(page)).lines, [
      "50001",
      "1,2",
      "50002",
      "3,4",
      "50003",
      "5,6,7",
    ]);
    await button(page, "Leave out broken rows").click();
    await status(page).getByText("50,002 rows").waitFor();
    assert.match((await notes(page)).join(), /line 50003/);
  },

  async "shows all of a cell that is cut off"(page, origin) {
    const long = "many words ".repeat(80).trim();
    await open(page, origin, { "a.json": JSON.stringify([{ n: 1, long }]) });
    await page.getByRole("cell", { name: /^many/ }).click();
    assert.equal(await page.locator(".peek p").textContent(), `long ${long}`);
    await assertAccessible(page);
  },

  async "shows markup as text"(page, origin) {
    const markup = "<img src=x onerror=alert(1)>";
    await open(page, origin, { [`${markup}.json`]: JSON.stringify({ [markup]: `=${markup}` }) });
    assert.deepEqual(await table(page), [[markup], [`=${markup}`]]);
    await pick(page, { "bad.json": `[{"a":${markup}` });
    assert.deepEqual((await excerpt(page)).lines, ["1", `[{"a":${markup}`]);
    assert.equal(await page.locator("main img").count(), 0);
  },

  async "scrolls through many rows and columns, and keeps a column that comes last"(page, origin) {
    await open(page, origin, { "late.ndjson": `${manyRecords(60_000)}{"late":true}\n` });
    assert.match(await status(page).textContent(), /^60,001 rows · 3 columns/);
    await page.locator(".grid").press("End");
    await page.getByRole("rowheader", { name: "60,001" }).waitFor();
    assert.deepEqual((await table(page)).slice(-2), [["60000", "some words, and more", ""], [
      "",
      "",
      "true",
    ]]);
    assert.ok(await page.locator("tr").count() < 100);

    const names = Array.from({ length: 2000 }, (_, i) => `c${i}`);
    await pick(page, { "wide.csv": `${names}\n${names.map((_, i) => i)}\n` });
    await page.locator(".grid").evaluate((grid) => grid.scrollTo(grid.scrollWidth, 0));
    await page.getByRole("cell", { name: "1999" }).waitFor();
    assert.ok(await page.locator("th").count() < 100);
  },

  async "shows the first rows of a gigabyte, with progress, and cancels"(page, origin) {
    await open(page, origin);
    // One Blob, many times over.
    const dataTransfer = await page.evaluateHandle((records) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(Array(250).fill(new Blob([records])), "big.ndjson"));
      return transfer;
    }, manyRecords(95_000));
    await page.dispatchEvent("h1", "dragenter", { dataTransfer });
    await page.dispatchEvent("#drop", "drop", { dataTransfer });
    const progress = () =>
      page.waitForFunction(() => document.querySelector("progress")?.value > 0);
    await status(page).getByText("The first 200 rows").waitFor();
    await progress();
    await button(page, "Cancel").click();
    await button(page, "Read it all").waitFor();
    await button(page, "Download Excel").click();
    await progress();
    await button(page, "Cancel").click();
    await status(page).getByText("The download was cancelled").waitFor();
    await pick(page, { "small.json": '[{"a":1}]' });
    assert.equal((await save(page, "CSV")).text, "a\n1\n");
  },

  async "can be used with the keyboard alone"(page, origin) {
    async function press(name, ...keys) {
      const target = button(page, name).or(field(page, name));
      await target.waitFor();
      for (let i = 0; !await target.evaluate((it) => it === document.activeElement); i++) {
        assert.ok(i < 60, `Tab does not reach ${name}`);
        await page.keyboard.press("Tab");
      }
      for (const key of keys) await page.keyboard.press(key);
    }
    await open(page, origin);
    await press("Shop orders", "Enter");
    await press("Move id down", "Enter", "Enter");
    await press("Show gift", "Space");
    assert.deepEqual((await table(page))[0].slice(0, 3), ["total", "items", "id"]);
    await press("Other formats", "Enter", "Tab");
    const [file] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
    const [header] = readCsv(await Deno.readTextFile(await file.path()));
    assert.deepEqual(header, ["total", "items", "id", "ship.city", "ship.zip"]);
  },

  async "passes axe-core, light on a desktop and dark on a phone, which it fits"(page, origin) {
    for (const [colorScheme, width] of [["light", 1280], ["dark", 340]]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 700 });
      await page.goto(origin);
      await assertAccessible(page);
      await pick(page, { "a shop with a name that is too long for a phone.json": SHOP });
      await button(page, "shops 2 rows").waitFor();
      for (const view of ["Table", "Columns", "Options", "Original"]) {
        await button(page, view).click();
        if (view === "Table") await page.locator("#formats").click();
        for (const summary of await page.locator("summary").all()) await summary.click();
        await assertAccessible(page);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, view);
        await page.keyboard.press("Escape");
      }
      await pick(page, { "bad.json": '[{"a":?}]' });
      await assertAccessible(page);
    }
  },
});
