/** Reads what other programs write. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { output, temporaryFolder } from "../export/readers.ts";
import { program, testNeeding } from "../needs.ts";
import { read } from "./books.ts";
import { ExcelJS, OPENPYXL, SheetJS, withOpenpyxl } from "./libraries.ts";

const NAMES = ["text", "number", "paid", "day", "at", "zip", "sum"];
const TEXT = " Zoë <東京> & 😀\nline";
const RECORDS = [
  {
    text: TEXT,
    number: 1.1,
    paid: true,
    day: "2024-04-06",
    at: "2024-04-06T10:20:30",
    zip: "00501",
    sum: 2.2,
  },
  {
    text: "007",
    number: -5,
    paid: null,
    day: "1999-12-31",
    at: "1999-12-31T23:59:59",
    zip: "12345",
    sum: -10,
  },
];
const FORMATS = { D: "dd/mm/yyyy", E: "dd/mm/yyyy hh:mm", F: "00000" };
const ROWS = RECORDS.map((
  { text, number, paid, day, at, zip },
) => [text, number, paid, new Date(day), new Date(`${at}Z`), +zip]);

async function byExcelJs(useSharedStrings, date1904) {
  const book = new ExcelJS.Workbook();
  book.properties.date1904 = date1904;
  const sheet = book.addWorksheet("Data");
  sheet.addRow(NAMES);
  for (const [i, row] of ROWS.entries()) {
    sheet.addRow([...row, { formula: `B${i + 2}*2`, result: row[1] * 2 }]);
  }
  if (useSharedStrings) {
    sheet.getCell("A3").value = { richText: [{ text: "0", font: { bold: true } }, { text: "07" }] };
  }
  for (const [column, format] of Object.entries(FORMATS)) sheet.getColumn(column).numFmt = format;
  return await book.xlsx.writeBuffer({ useSharedStrings });
}

function bySheetJs(options) {
  const { utils, write } = SheetJS;
  const rows = ROWS.map((row, i) => [...row, { t: "n", f: `B${i + 2}*2`, v: row[1] * 2 }]);
  const sheet = utils.aoa_to_sheet([NAMES, ...rows], { UTC: true });
  for (const [column, z] of Object.entries(FORMATS)) {
    for (const row of [2, 3]) sheet[column + row].z = z;
  }
  return write(utils.book_new(sheet), { type: "buffer", ...options });
}

const WRITERS = {
  "ExcelJS": () => byExcelJs(true, false),
  "ExcelJS, from 1904 and without shared strings": () => byExcelJs(false, true),
  "SheetJS": () => bySheetJs({}),
  "SheetJS, compressed and with shared strings": () =>
    bySheetJs({ bookSST: true, compression: true }),
  "SheetJS, as XLSM": () => bySheetJs({ bookType: "xlsm" }),
};

for (const [name, write] of Object.entries(WRITERS)) {
  Deno.test(`a workbook by ${name}`, async () => {
    const { records, warnings } = await read(await write());
    assert.deepEqual([records, warnings], [RECORDS, []]);
  });
}

testNeeding(
  "openpyxl",
  OPENPYXL,
  "a workbook by openpyxl, which works out no formula",
  async () => {
    const script = `
from datetime import date, datetime
import base64
records = json.load(open(path))
book = openpyxl.Workbook()
book.active.append(list(records[0]))
for r in records:
    times = [date.fromisoformat(r["day"]), datetime.fromisoformat(r["at"])]
    book.active.append([r["text"], r["number"], r["paid"], *times, int(r["zip"]), "=1+1"])
    book.active.cell(book.active.max_row, 6).number_format = "00000"
book.save(path)
print(json.dumps(base64.b64encode(open(path, "rb").read()).decode()))`;
    const bytes = Buffer.from(await withOpenpyxl(script, JSON.stringify(RECORDS)), "base64");
    const { records, messages } = await read(bytes);
    assert.deepEqual(records, RECORDS.map((record) => ({ ...record, sum: null })));
    assert.match(messages, /^Cell G2 in column "sum" has a formula without a stored value[^\n]*$/);
  },
);

testNeeding("LibreOffice", program("soffice"), "a workbook by LibreOffice", async () => {
  using folder = temporaryFolder();
  const [given, saved] = ["book.xlsx", "saved"].map((name) => join(folder.path, name));
  writeFileSync(given, await byExcelJs(true, false));
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder.path, "profile"))}`;
  await output("soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", saved, given);
  assert.deepEqual((await read(readFileSync(join(saved, "book.xlsx")))).records, RECORDS);
});

testNeeding("bsdtar", program("bsdtar"), "a workbook in a ZIP64 archive", async () => {
  using folder = temporaryFolder();
  const [given, saved] = ["book.xlsx", "zip64.xlsx"].map((name) => join(folder.path, name));
  writeFileSync(given, await byExcelJs(true, false));
  await output("bsdtar", "-cf", saved, "--format=zip", "--options=zip:zip64", `@${given}`);
  const bytes = readFileSync(saved);
  assert.ok(bytes.includes("PK\x06\x06"), "The archive ends in a ZIP64 record");
  assert.deepEqual((await read(bytes)).records, RECORDS);
});
