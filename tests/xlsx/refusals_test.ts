/** Files that are no workbook, a damaged one, or one past a limit. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import process from "node:process";
import { inspect } from "../../src/convert/mod.ts";
import { book, grid, read, relations, worksheet, zip } from "./books.ts";
import { SheetJS } from "./libraries.ts";

const SHEET = grid([["name", "n"], ["Ann", 1], ["Bob", 2]]);
const withRow = (xml, settings) =>
  book({ S: worksheet(`<row/><row></row><row>${xml}</row>`) }, settings);

function savedAs(bookType) {
  const { utils, write } = SheetJS;
  return write(utils.book_new(utils.aoa_to_sheet([["a"], [1]])), { bookType, type: "buffer" });
}

/** The two streams that Office stores an encrypted workbook in (MS-OFFCRYPTO, 2.3.4.4 and 5). */
function encrypted() {
  const { utils, write } = SheetJS.CFB;
  const file = utils.cfb_new();
  for (const name of ["EncryptionInfo", "EncryptedPackage"]) {
    utils.cfb_add(file, name, Buffer.alloc(5000));
  }
  return write(file, { type: "buffer" });
}

/** The workbook with some bytes changed, where `find` says. */
function changed(bytes, find, ...values) {
  const copy = Buffer.from(bytes);
  copy.set(values, find(copy));
  return copy;
}
const dataOfSheet = (bytes) => bytes.indexOf("xl/s0.xml") + "xl/s0.xml".length;
/** In the directory, the inflated size stands 22 bytes before the name. */
const sizeOfSheet = (bytes) => bytes.lastIndexOf("xl/s0.xml") - 22;
const SOUND = book({ S: SHEET });
const DOCTYPE = '<!DOCTYPE a [<!ENTITY e "expanded">]>';

/** A file, the code and message of its error, and options. */
const REFUSED = {
  "XLS": [savedAs("biff8"), "invalid-encoding", /an XLS workbook.*Save it as XLSX or CSV/],
  "ODS": [savedAs("ods"), "invalid-encoding", /OpenDocument/],
  "XLSB": [savedAs("xlsb"), "invalid-encoding", /XLSB/],
  "an encrypted workbook": [encrypted(), "invalid-encoding", /encrypted workbook.*password/],
  "a ZIP archive of CSV": [zip({ "a.csv": "a\n1\n" }), "invalid-encoding", /Unpack it/],
  "a Word file": [
    zip({
      "_rels/.rels": relations(["officeDocument", "word/document.xml"]),
      "word/document.xml": "<document/>",
    }),
    "invalid-encoding",
    /Word/,
  ],
  "text, said to be a workbook": ["a,b\n", "invalid-encoding", /no XLSX workbook/, {
    from: "xlsx",
  }],
  "half a download": [SOUND.subarray(0, 700), "truncated", /Get the whole file/],
  "a changed digit": [
    changed(book({ S: SHEET }, { level: 0 }), (bytes) => bytes.indexOf("<v>2") + 3, 0x33),
    "invalid-encoding",
    /not what was saved/,
  ],
  "broken deflate": [changed(SOUND, dataOfSheet, 0xff), "invalid-encoding", /not what was saved/],
  "a size that is too small": [
    changed(SOUND, sizeOfSheet, 9, 0),
    "invalid-encoding",
    /not what was saved/,
  ],
  "a missing sheet": [book({ S: undefined }), "invalid-encoding", /"xl\/s0.xml" is missing/],
  "a sheet that ends early": [
    book({ S: SHEET.slice(0, -24) }),
    "invalid-encoding",
    /not valid XML/,
  ],
  "crossed tags": [withRow("<c><v>1</c></v>"), "invalid-encoding", /not valid XML/],
  "bytes that are no text": [
    book({ S: Buffer.from(SHEET.replace("Ann", "\xff"), "latin1") }),
    "invalid-encoding",
    /not valid text/,
  ],
  "a string that is not there": [
    withRow('<c t="s"><v>0</v></c>'),
    "invalid-encoding",
    /cell A3 refers/,
  ],
  "a column past the last": [
    withRow('<c r="XFE3"><v>1</v></c>'),
    "invalid-encoding",
    /past column XFD/,
  ],
  "an unknown type": [withRow('<c t="q"><v>1</v></c>'), "invalid-encoding", /type "q"/],
  "a DOCTYPE": [book({ S: DOCTYPE + SHEET.replace("Ann", "&e;") }), "invalid-encoding", /DOCTYPE/],
  "an unknown entity": [
    book({ S: SHEET.replace("Bob", "&e;") }),
    "invalid-encoding",
    /no entity "&e;"/,
  ],
  "a sheet outside the file": [
    book({ S: SHEET }, {
      files: {
        "xl/_rels/workbook.xml.rels": relations(["worksheet", "s0.xml", 'TargetMode="External"']),
      },
    }),
    "invalid-encoding",
    /without a sheet of cells/,
  ],
  "a sheet that claims 4 GiB": [
    changed(SOUND, sizeOfSheet, 0xfe, 0xff, 0xff, 0xff),
    "limit",
    /limits.inflatedSize/,
  ],
  "too many strings": [
    book({ S: SHEET }, { strings: Array(99).fill("<t>a</t>") }),
    "limit",
    /limits.sharedStrings/,
    { limits: { sharedStrings: 1000 } },
  ],
  "too many columns": [SOUND, "limit", /limits.columns/, { limits: { columns: 1 } }],
  "deep elements": [withRow("<a>".repeat(2000)), "limit", /limits.depth/],
  "a huge row": [withRow("<c/>".repeat(100_000)), "limit", /limits.recordSize/, {
    limits: { recordSize: 1000 },
  }],
  "an endless comment": [
    withRow(`<!--${"</row>".repeat(1e6)}`),
    "limit",
    /limits.recordSize/,
    { limits: { recordSize: 4e6 } },
  ],
  "more files than a small recordSize allows": [
    zip(Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [`xl/${i}`, ""]))),
    "limit",
    /over 2000 files/,
    { limits: { recordSize: 1000 } },
  ],
  "too few names": [SOUND, "row-too-long", /Give more names/, { header: ["a"] }],
  "a table that is not there": [SOUND, "not-found", /from 1 to 1/, { table: 2 }],
};

for (const [name, [file, code, message, options]] of Object.entries(REFUSED)) {
  Deno.test(`refused: ${name}`, async () => {
    const { getBuiltinModule } = process;
    // A browser has no zlib.
    for (const lookUp of [getBuiltinModule, undefined]) {
      process.getBuiltinModule = lookUp;
      await assert.rejects(read(file, options), { name: "RowstreamError", code, message })
        .finally(() => process.getBuiltinModule = getBuiltinModule);
    }
  });
}

Deno.test("a damaged sheet does not keep the others from being read or listed", async () => {
  const bytes = book({ Good: SHEET, Bad: SHEET.slice(0, 120) });
  assert.equal((await read(bytes)).records.length, 2);
  const warnings = [];
  const { tables } = await inspect(bytes, { onWarning: ({ message }) => warnings.push(message) });
  assert.deepEqual(tables.map(({ sheet, rows }) => [sheet, rows]), [["Good", 2], ["Bad", 0]]);
  assert.match(warnings.join(), /not valid XML/);
});
