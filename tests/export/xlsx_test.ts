import assert from "node:assert/strict";
import { NumberText } from "../../mod.ts";
import { exportJson, exportRecords } from "../../src/export/mod.ts";
import { program, testNeeding } from "../needs.ts";
import { bson } from "./deps.ts";
import { collect, openInLibreOffice, unzip, upTo } from "./readers.ts";

const text = (value) => [value, ["string", value, value]];
const digits = (value) => [value, ["string", String(value), String(value)]];

/** A value, and the type, value and shown text of its cell. */
const CELLS = {
  "integer": [-42, ["float", "-42", "-42"]],
  "decimal": [bson.Decimal128.fromString("19.90"), ["float", "19.9", "19.9"]],
  "a double of 17 digits": [0.1 + 0.2, ["float", "0.3", "0.3"]],
  "15 digits, shown in full": [123456789012345, ["float", "123456789012345", "123456789012345"]],
  "16 digits": digits(1234567890123456),
  "a long": digits(bson.Long.fromString("-9007199254740993")),
  "more digits than a double": digits(new NumberText("0.12345678901234567891")),
  "out of range": digits(new NumberText("1e400")),
  "NaN": digits(NaN),
  "infinity": digits(-Infinity),
  "true": [true, ["boolean", "true", "TRUE"]],
  "null": [null, null],
  "Date": [new Date("2024-04-06T10:20:30Z"), [
    "date",
    "2024-04-06T10:20:30",
    "2024-04-06 10:20:30",
  ]],
  "a Date before Excel's": [new Date("1850-01-01"), text("1850-01-01T00:00:00.000Z")[1]],
  "text like a date": text("2024-04-06T10:20:30.000Z"),
  "text like a number": text("00501"),
  "text like a formula": text('=HYPERLINK("x")&1'),
  "markup": text("</t><f>1</f> &amp; ]]>"),
  "spaces": text("  a  "),
  "lines": text("a\nb"),
  "text like an escape": text("_x000A_ _x0041_x0042_"),
  "letters": text("Zoë 東京 😀 ＝"),
  "array": [[1, "a"], text('[1,"a"]')[1]],
};

testNeeding("LibreOffice", program("soffice"), "LibreOffice reads the workbook", async (t) => {
  const cases = Object.entries(CELLS);
  const records = cases.map(([name, [value]]) => ({ "=value": value, name }));
  const { bytes, warnings } = await collect(exportRecords, records, {
    format: "xlsx",
    rowsPerFile: 10,
  });
  const sheets = await openInLibreOffice(bytes);
  assert.deepEqual(Object.keys(sheets), ["Sheet1", "Sheet2", "Sheet3"]);
  for (const [header] of Object.values(sheets)) {
    assert.deepEqual(header, [text("=value")[1], text("name")[1]]);
  }
  const rows = Object.values(sheets).flatMap((rows) => rows.slice(1));
  assert.equal(rows.length, cases.length);
  for (const [i, [name, [, cell]]] of cases.entries()) {
    await t.step(name, () => assert.deepEqual(rows[i], [cell, text(name)[1]]));
  }
  assert.deepEqual(warnings.map(({ code, record }) => [code, record]), [["precision", 5]]);
});

async function sheetOf(json, options) {
  const { bytes } = await collect(exportJson, json, { format: "xlsx", ...options });
  return (await unzip(bytes))["xl/worksheets/sheet1.xml"];
}

/** A JSON value, options, and what the XML of its cell holds. Serials are from Excel's rule. */
const XML = {
  "number text": ["1.50", {}, "<v>1.50</v>"],
  "an exponent": ["1E+21", {}, "<v>1E+21</v>"],
  "control characters": ['"a\\u0000\\r\\uffff"', {}, ">a_x0000__x000D__xFFFF_<"],
  "the empty string": ['""', {}, "<t></t>"],
  "JSON over several lines": ['[ 1,\n "<" ]', {}, '>[1,"&lt;"]<'],
  "excelText": ['"0\\"1"', { formatters: { string: { excelText: true } } }, '>0"1<'],
  "a day": ['"2000-01-01"', { isoDates: true }, "<v>36526</v>"],
  "a time with a zone": ['"2000-01-01T14:00+02:00"', { isoDates: true }, "<v>36526.5</v>"],
  "a time without one": ['"2000-01-01T14:00"', { isoDates: true }, ">2000-01-01T14:00<"],
  "no such day": ['"2001-02-30"', { isoDates: true }, ">2001-02-30<"],
  "no such month": ['"2001-13-01"', { isoDates: true }, ">2001-13-01<"],
  "Extended JSON": ['{"$date":"2000-01-01T06:00:00Z"}', { extendedJson: true }, "<v>36526.25</v>"],
};

for (const [name, [json, options, expected]] of Object.entries(XML)) {
  Deno.test(`xlsx: ${name}`, async () => {
    const row = (await sheetOf(`{"a":${json}}`, options)).split("<row ")[2];
    assert.ok(row.includes(expected), row);
  });
}

Deno.test("xlsx: the header is frozen, if there is one", async () => {
  assert.match(await sheetOf('{"a":1}'), /<pane ySplit="1" [^>]*state="frozen"/);
  assert.doesNotMatch(await sheetOf('{"a":1}', { header: false }), /<pane/);
});

Deno.test("xlsx: no records give one empty sheet", async () => {
  assert.match(await sheetOf("[]"), /<sheetData><\/sheetData><\/worksheet>$/);
});

Deno.test("xlsx: a cell holds 32,767 UTF-16 units and no more", async () => {
  for (const fits of ["x".repeat(32_767), `${"😀".repeat(16_383)}é`]) {
    assert.ok((await sheetOf(JSON.stringify({ a: fits }))).includes(fits));
    await assert.rejects(sheetOf(JSON.stringify([{ note: "" }, { note: `${fits}x` }])), {
      code: "limit",
      message: /column "note" has 32768 characters, but Excel holds 32767 \(record 2\)/,
    });
  }
});

Deno.test("xlsx: a sheet holds 16,384 columns", async () => {
  await assert.rejects(sheetOf(JSON.stringify([upTo(16_385)])), /16385 columns/);
});

Deno.test("xlsx: a Date stays a date beside a column with a default", async () => {
  const options = { format: "xlsx", columns: ["at", { path: "x", default: 1 }] };
  const { bytes } = await collect(exportRecords, [{ at: new Date("2000-01-01") }], options);
  assert.match((await unzip(bytes))["xl/worksheets/sheet1.xml"], /<v>36526<\/v>/);
});
