/** What the playground's tests share: its server, its files, and readers that are not ours. */
import { Buffer } from "node:buffer";
import { Hono } from "hono";
// SheetJS publishes its current versions outside npm, and this package repeats them.
import * as SheetJS from "npm:@e965/xlsx@0.20.3";
import { parse } from "npm:csv-parse@7.0.3/sync";
import { createApp } from "../../src/worker/mod.ts";

export const app = new Hono()
  .route("/", createApp())
  .route("/tools/csv", createApp())
  // As a proxy does, which strips its prefix.
  .get("/proxied/*", (c) => createApp().request(`/${new URL(c.req.url).search}`));

/** A response with its records in a wrapper, a second table, and values that Excel would spoil. */
export const SHOP = `{"page":1,"orders":[
{"id":9007199254740993,"zip":"01067","total":19.9,"tags":["new","gift"],"items":[{"sku":"tea","n":2},{"sku":"mug","n":1}]},
{"id":9007199254740995,"zip":"10001","total":5,"tags":["late"],"items":[{"sku":"pot","n":1}]},
{"id":9007199254740997,"zip":"80331","total":null,"tags":["new"],"items":[{"sku":"lid","n":4}]}
],"shops":[{"city":"Zürich","staff":3},{"city":"Cork","staff":5}]}`;

/** The rows of each sheet, by its name. */
export function readWorkbook(bytes) {
  const { Sheets } = SheetJS.read(bytes);
  const rowsOf = (sheet) => SheetJS.utils.sheet_to_json(sheet, { header: 1, defval: null });
  return Object.fromEntries(Object.entries(Sheets).map(([name, sheet]) => [name, rowsOf(sheet)]));
}

export function makeWorkbook(sheets) {
  const book = SheetJS.utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    SheetJS.utils.book_append_sheet(book, SheetJS.utils.aoa_to_sheet(rows), name);
  }
  return SheetJS.write(book, { type: "buffer", compression: true });
}

export const readCsv = (text, options = {}) => parse(text, options);

// The rest needs a page of Playwright's.

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const field = (page, name) => page.getByLabel(name, { exact: true });

/** Waits until the page has drawn the last change, and has read the table with it. */
export async function settled(page) {
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await page.locator('[data-state="done"], [data-state="failed"]').waitFor();
}

/** Opens files, given as their contents by their names. */
export async function pick(page, files) {
  await page.setInputFiles(
    "#file",
    Object.entries(files).map(([name, content]) => (
      { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) }
    )),
  );
  await settled(page);
}

/** Loads the page, in a window that has room for every column of a test. */
export async function open(page, url, files) {
  await page.setViewportSize({ width: 1600, height: 900 });
  await page.goto(url);
  if (files) await pick(page, files);
}

/** The header and the rows that are drawn. */
export async function table(page) {
  await settled(page);
  return page.locator("tr[aria-rowindex]").evaluateAll((rows) =>
    rows.map((row) => [...row.querySelectorAll("[aria-colindex]")].map((cell) => cell.textContent))
  );
}

/** Downloads the table as "Excel", "CSV", "JSON", "NDJSON" or "both tables". */
export async function save(page, format) {
  await settled(page);
  if (format !== "Excel") await page.locator("#formats").click();
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: `Download ${format}` }).first().click(),
  ]);
  const bytes = Buffer.from(await Deno.readFile(await file.path()));
  return { name: file.suggestedFilename(), bytes, text: bytes.toString() };
}
