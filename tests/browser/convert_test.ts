import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { bundle } from "../../scripts/deno.ts";
import { serveFiles, testInBrowsers } from "./driver.ts";
import { makeWorkbook, readWorkbook, SHOP } from "./playground.ts";

const serve = serveFiles({
  "/": () => '<!doctype html><input type="file">',
  "/convert.js": () => bundle("src/convert/mod.ts"),
});

/** Converts a file as a page would. It gives the bytes and the type, or the error's code and line. */
async function convertFile(page, content, options = {}) {
  await page.open("/");
  await page.chooseFile("input", "data", content);
  const { bytes, ...rest } = await page.run(async (options) => {
    const { convert } = await import("/convert.js");
    try {
      const response = await convert(document.querySelector("input").files, options);
      const bytes = [...new Uint8Array(await response.arrayBuffer())];
      return { bytes, type: response.headers.get("content-type") };
    } catch ({ code, line }) {
      return { bytes: [], code, line };
    }
  }, options);
  return { ...rest, bytes: Buffer.from(bytes), text: Buffer.from(bytes).toString() };
}

const WRAPPED = '{"page":1,"items":[{"id":1,"to":{"name":"Zoë"}},{"id":2,"late":true}]}';
const WRAPPED_CSV = "id,to.name,late\n1,Zoë,\n2,,true\n";

testInBrowsers("convert and inspect", serve, {
  async "find the records of JSON"(page) {
    const { text, type } = await convertFile(page, WRAPPED);
    assert.deepEqual([text, type], [WRAPPED_CSV, "text/csv; charset=utf-8"]);
  },

  async "read CSV in another encoding and dialect"(page) {
    const { text } = await convertFile(page, Buffer.from("zip;n\n007;1,5\nThé;2\n", "latin1"));
    assert.deepEqual(JSON.parse(text), [{ zip: "007", n: 1.5 }, { zip: "Thé", n: 2 }]);
  },

  async "read gzip, and refuse it if it is cut off"(page) {
    const zipped = gzipSync(WRAPPED);
    assert.equal((await convertFile(page, zipped)).text, WRAPPED_CSV);
    assert.match(
      (await convertFile(page, zipped.subarray(0, -12))).code,
      /truncated|invalid-encoding/,
    );
  },

  async "write a workbook"(page) {
    const options = { filename: "shop.xlsx", columns: ["id", "zip", "total"], limit: 1 };
    assert.deepEqual(readWorkbook((await convertFile(page, SHOP, options)).bytes), {
      Sheet1: [["id", "zip", "total"], ["9007199254740993", "01067", 19.9]],
    });
  },

  async "read a workbook that SheetJS wrote"(page) {
    const book = makeWorkbook({ A: [["x"], [1]], B: [["zip", "n"], ["007", 1.5], ["Thé", 2]] });
    const { text } = await convertFile(page, book, { sheet: "B", to: "csv" });
    assert.equal(text, "zip,n\n007,1.5\nThé,2\n");
  },

  async "write linked tables"(page) {
    const { bytes } = await convertFile(page, SHOP, { to: "xlsx", tables: "linked" });
    const { items, shops } = readWorkbook(bytes);
    assert.deepEqual(items.slice(0, 2), [["_row", "_parent", "_index", "sku", "n"], [
      1,
      1,
      0,
      "tea",
      2,
    ]]);
    assert.deepEqual(shops.at(-1), [2, "Cork", 5]);
  },

  async "give the line of a fault"(page) {
    const { code, line } = await convertFile(page, '[{"a":1},\n{"a":?}]');
    assert.deepEqual([code, line], ["invalid-json", 2]);
  },

  async "spool a stream, plain or gzip, in memory and in Blobs, for a key that comes last"(page) {
    await page.open("/");
    const count = 30_000;
    const results = await page.run(async (count) => {
      const { convert } = await import("/convert.js");
      const lines = Array.from(
        { length: count },
        (_, id) => `{"id":${id},"pad":"${"x".repeat(40)}"}\n`,
      );
      const blob = new Blob([lines.join(""), '{"late":"é"}\n']);
      const results = [];
      for (const limits of [{}, { spoolSize: 1 }]) {
        for (
          const body of [blob.stream(), blob.stream().pipeThrough(new CompressionStream("gzip"))]
        ) {
          const rows = (await (await convert(body, { limits, exclude: ["pad"] })).text()).split(
            "\n",
          );
          results.push([
            rows[0],
            rows.slice(1, -2).every((row, id) => row === `${id},`),
            rows.length,
            rows.at(-2),
          ]);
        }
      }
      return results;
    }, count);
    assert.deepEqual(results, Array(4).fill(["id,late", true, count + 3, ",é"]));
  },

  async "report progress, and stop at a signal"(page) {
    await page.open("/");
    const [name, bytes] = await page.run(async () => {
      const { convert } = await import("/convert.js");
      const controller = new AbortController();
      let read = 0;
      const onProgress = ({ bytes }) => controller.abort(void (read = bytes));
      const text = '{"a":1}\n'.repeat(500_000);
      const error = await convert(text, { signal: controller.signal, onProgress }).catch((it) =>
        it
      );
      return [error.name, read];
    });
    assert.equal(name, "AbortError");
    assert.ok(bytes > 0 && bytes < 4_000_000);
  },

  async "list the tables, with options that read each"(page) {
    await page.open("/");
    const { tables, second } = await page.run(async (text) => {
      const { convert, inspect } = await import("/convert.js");
      const { tables } = await inspect(new Response(text));
      return { tables, second: await (await convert(new Blob([text]), tables[1].options)).text() };
    }, SHOP);
    assert.deepEqual(tables.map(({ path, rows }) => [path, rows]), [["orders", 3], ["shops", 2]]);
    assert.deepEqual(tables[0].columns[2], {
      name: "total",
      type: "number",
      example: "19.9",
      fullness: 2 / 3,
    });
    assert.deepEqual(tables[0].children.map(({ name, rows }) => [name, rows]), [["items", 4]]);
    assert.equal(second, "city,staff\nZürich,3\nCork,5\n");
  },
});
