import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { exportRecords } from "../../src/export/mod.ts";
import { dateSerial } from "../../src/xlsx/write/sheet_values.ts";
import { collect, noise } from "../export/readers.ts";
import { testNeeding } from "../needs.ts";
import {
  ExcelJS,
  OPENPYXL,
  readExcelFile,
  SheetJS,
  withOpenpyxl,
  XlsxPopulate,
} from "./libraries.ts";

const at = new Date("2024-04-06T12:00:00Z");
/** Columns past Z have names of two letters. */
const filler = Object.fromEntries(Array.from({ length: 24 }, (_, i) => [`c${i}`, i]));
const RECORDS = [
  { id: 1, note: "a <b> & c", paid: true, at, ...filler },
  { id: 2.5, note: null, paid: false, at: null, ...filler },
  { id: null, note: "two\nlines 東京", paid: null, at, ...filler },
];
const book = async (records, options) =>
  (await collect(exportRecords, records, { format: "xlsx", ...options })).bytes;

/** The two sheets of `RECORDS`, for a reader that gives `date` for the date. */
function sheetsWith(date) {
  const header = Object.keys(RECORDS[0]);
  const rows = RECORDS.map((record) => Object.values(record).map((v) => v === at ? date : v));
  return [[header, rows[0], rows[1]], [header, rows[2]]];
}
const dense = (row) => Array.from(row, (value) => value ?? null);
/** 6 April 2024 is day 45,388. */
const SERIAL = 45_388.5;

const READERS = {
  "ExcelJS": [at, async (bytes) => {
    const { worksheets } = await new ExcelJS.Workbook().xlsx.load(bytes);
    return worksheets.map((sheet) => sheet.getSheetValues().slice(1).map((r) => dense(r.slice(1))));
  }],
  "read-excel-file": [at, async (bytes) => {
    return (await readExcelFile(Readable.from([bytes]))).map(({ data }) => data);
  }],
  "xlsx-populate": [SERIAL, async (bytes) => {
    const sheets = (await XlsxPopulate.fromDataAsync(bytes)).sheets();
    return sheets.map((sheet) => sheet.usedRange().value().map(dense));
  }],
  "SheetJS": [SERIAL, (bytes) => {
    const sheets = Object.values(SheetJS.read(bytes).Sheets);
    return sheets.map((sheet) => SheetJS.utils.sheet_to_json(sheet, { header: 1, defval: null }));
  }],
};

for (const [name, [date, read]] of Object.entries(READERS)) {
  Deno.test(`${name} reads every cell in its place`, async () => {
    assert.deepEqual(await read(await book(RECORDS, { rowsPerFile: 2 })), sheetsWith(date));
  });
}

testNeeding(
  "openpyxl",
  OPENPYXL,
  "openpyxl reads the cells, the filter and the wrapping",
  async () => {
    const script = `
book = openpyxl.load_workbook(path)
print(json.dumps({
    "values": [list(sheet.values) for sheet in book],
    "filters": [sheet.auto_filter.ref for sheet in book],
    "wrapped": [[c.coordinate for row in sheet for c in row if c.alignment.wrap_text] for sheet in book],
}, default=str))`;
    assert.deepEqual(await withOpenpyxl(script, await book(RECORDS, { rowsPerFile: 2 })), {
      values: sheetsWith("2024-04-06 12:00:00"),
      filters: ["A1:AB3", "A1:AB2"],
      wrapped: [[], ["B2"]],
    });
  },
);

async function sheetOf(records, options) {
  return (await new ExcelJS.Workbook().xlsx.load(await book(records, options))).worksheets[0];
}

/** The values of a column, and the least and the most that its width may be. */
const WIDTHS = {
  "a digit": [[1], 5, 10],
  "the longest text": [["a", "a".repeat(30), "a"], 30, 35],
  "the longest line": [["aaaaaaaaaaaaaaa\n".repeat(9)], 15, 20],
  "full-width letters": [["東".repeat(15)], 30, 35],
  "a date and time": [[at], 20, 24],
  "a long integer": [[123456789012345], 16, 20],
  "an essay": [["a".repeat(900)], 50, 60],
};

for (const [name, [values, least, most]] of Object.entries(WIDTHS)) {
  Deno.test(`a column is as wide as ${name}`, async () => {
    const { width } = (await sheetOf(values.map((a) => ({ a })))).getColumn(1);
    assert.ok(width >= least && width <= most, String(width));
  });
}

Deno.test("a column has room for a date that comes after the rows that are measured", async () => {
  assert.ok((await sheetOf([...noise(700), { at }])).getColumn(3).width >= 20);
});

Deno.test("a row is as high as its lines", async () => {
  const sheet = await sheetOf([{ a: "1\n2", b: "1\n2\n3" }, { a: "1" }]);
  assert.deepEqual([2, 3].map((row) => sheet.getRow(row).height), [45, undefined]);
});

Deno.test("without a header there is no filter, and rows start at 1", async () => {
  const sheet = await sheetOf([{ a: "x" }], { header: false });
  assert.deepEqual([sheet.autoFilter ?? null, sheet.getCell("A1").value], [null, "x"]);
});

Deno.test("a date without a zone keeps its time of day", () => {
  assert.equal(dateSerial("2000-01-01T18:00:00", false), 36_526.75);
});
