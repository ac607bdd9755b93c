import assert from "node:assert/strict";
import { testInBrowsers } from "./driver.ts";
import { app, readCsv, readWorkbook, SHOP } from "./playground.ts";

testInBrowsers("the playground's main journey", app.fetch, {
  async "a file becomes a table, a workbook and CSV, and is copied"(page) {
    await page.open("/");
    await page.chooseFile("#file", "shop.json", SHOP);
    assert.equal(await page.text("tbody td[aria-colindex]"), "9007199254740993");
    assert.equal(await page.text(".tables button:nth-child(3)"), "shops 2 rows");

    await page.click(".views button:nth-child(2)");
    await page.click('[aria-label="Show tags"]');
    await page.fill('[aria-label="Items of items"]', "rows");
    await page.waitFor(() => document.querySelectorAll("tbody tr").length === 4);
    const workbook = await page.download("#save-xlsx");
    assert.equal(workbook.name, "shop.xlsx");
    assert.deepEqual(readWorkbook(workbook.bytes), {
      Sheet1: [
        ["id", "zip", "total", "items.sku", "items.n"],
        ["9007199254740993", "01067", 19.9, "tea", 2],
        ["9007199254740993", "01067", 19.9, "mug", 1],
        ["9007199254740995", "10001", 5, "pot", 1],
        ["9007199254740997", "80331", null, "lid", 4],
      ],
    });

    await page.click(".tables button:last-child");
    await page.waitFor(() => document.querySelector("td[aria-colindex]")?.textContent === "Zürich");
    await page.click("#formats");
    const { name, text } = await page.download("#save-csv");
    assert.equal(name, "shop-shops.csv");
    assert.deepEqual(readCsv(text), [["city", "staff"], ["Zürich", "3"], ["Cork", "5"]]);

    await page.click("#copy");
    await page.waitFor(() =>
      document.querySelector(".status").textContent.includes("Copied 2 rows")
    );
  },
});
