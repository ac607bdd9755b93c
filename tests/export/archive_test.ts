import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import zlib from "node:zlib";
import { Archive } from "../../src/export/archive.ts";
import { combineCrc32, crc32 } from "../../src/text/crc32.ts";
import { FORMATS } from "../../src/export/formats.ts";
import { exportJson, exportRecords } from "../../src/export/mod.ts";
import { Parts } from "../../src/export/parts.ts";
import { EXPORT_RECORDS, partsOf, resolveExport } from "../../src/export/settings.ts";
import { makePieces } from "../../src/export/pieces.ts";
import { valueRows } from "../../src/streams/rows.ts";
import { program, testNeeding } from "../needs.ts";
import { bson } from "./deps.ts";
import {
  collect,
  firstCells,
  noise,
  output,
  python,
  temporaryFolder,
  unzip,
  upTo,
} from "./readers.ts";

const BOM = "\ufeff";
const ids = (count) => upTo(count).map((id) => ({ id }));

const ARCHIVES = {
  "each part has the header": [ids(5), { rowsPerFile: 2 }, {
    "export-001.csv": `${BOM}id\r\n0\r\n1\r\n`,
    "export-002.csv": `${BOM}id\r\n2\r\n3\r\n`,
    "export-003.csv": `${BOM}id\r\n4\r\n`,
  }],
  "a full last part is not followed by an empty one": [ids(2), { rowsPerFile: 2, name: "größe" }, {
    "größe-001.csv": `${BOM}id\r\n0\r\n1\r\n`,
  }],
  "line breaks in a cell are not rows": [[{ a: "x\r\ny\nz" }, { a: '"\n' }], { rowsPerFile: 1 }, {
    "export-001.csv": `${BOM}a\r\n"x\r\ny\nz"\r\n`,
    "export-002.csv": `${BOM}a\r\n"""\n"\r\n`,
  }],
  "unwound rows count, and not records": [
    [{ t: [1, 2, 3] }],
    { unwind: ["t"], rowsPerFile: 2, excel: false },
    { "export-001.csv": "t\n1\n2\n", "export-002.csv": "t\n3\n" },
  ],
  "the formula guard is strict": [[{ a: "=1+1", b: "+1 555" }], {}, {
    "export-001.csv": `${BOM}a,b\r\n'=1+1,'+1 555\r\n`,
  }],
  "without a header": [ids(2), { header: false, excel: false, rowsPerFile: 1, level: 0 }, {
    "export-001.csv": "0\n",
    "export-002.csv": "1\n",
  }],
  "no records, but columns": [[], { columns: ["a", "b"], delimiter: ";" }, {
    "export-001.csv": `${BOM}a;b\r\n`,
  }],
  "nothing at all": [[], { excel: false }, { "export-001.csv": "" }],
};

for (const [name, [records, options, expected]] of Object.entries(ARCHIVES)) {
  Deno.test(`zip: ${name}`, async () => {
    const fromValues = await collect(exportRecords, ReadableStream.from(records), options);
    const fromText = await collect(exportJson, JSON.stringify(records), options);
    for (const { bytes, result } of [fromValues, fromText]) {
      assert.deepEqual(await unzip(bytes), expected);
      assert.deepEqual(result.files.map(({ name }) => name), Object.keys(expected));
      assert.equal(result.bytes, bytes.length);
    }
  });
}

Deno.test("no records is said in the result and in a warning", async () => {
  const { result, warnings } = await collect(exportRecords, []);
  assert.equal(result.rows, 0);
  assert.deepEqual(result.files, [{ name: "export-001.csv", rows: 0 }]);
  assert.deepEqual(warnings.map(({ message }) => message), ["The export has no rows"]);
});

Deno.test("a part ends after a million rows", async () => {
  const { bytes, result } = await collect(exportJson, '{"a":1}\n'.repeat(1_000_001));
  assert.deepEqual(result.files.map(({ rows }) => rows), [1_000_000, 1]);
  const texts = Object.values(await unzip(bytes));
  assert.ok(texts[0] === `${BOM}a\r\n${"1\r\n".repeat(1_000_000)}`);
  assert.equal(texts[1], `${BOM}a\r\n1\r\n`);
});

Deno.test("many blocks stay in order, with zlib and without it", async () => {
  const { getBuiltinModule } = process;
  for (const lookUp of [getBuiltinModule, undefined]) {
    process.getBuiltinModule = lookUp;
    const { bytes } = await collect(exportRecords, noise(3000), { rowsPerFile: 1700 })
      .finally(() => process.getBuiltinModule = getBuiltinModule);
    assert.deepEqual(firstCells(await unzip(bytes)), upTo(3000));
  }
});

Deno.test("gzip is one file, however many blocks it has", async () => {
  const { bytes, result } = await collect(exportRecords, noise(1500), { format: "gzip" });
  assert.deepEqual(firstCells([zlib.gunzipSync(bytes).toString()]), upTo(1500));
  assert.deepEqual(result.files, [{ name: "export.csv", rows: 1500 }]);
  const empty = await collect(exportRecords, [], { format: "gzip", excel: false });
  assert.equal(zlib.gunzipSync(empty.bytes).length, 0);
});

Deno.test("JSON keeps the text of its numbers, wherever chunks are cut", async () => {
  const json = Buffer.from('{"data":[{"n":12345678901234567890,"p":1.50,"s":"é"}]}');
  const chunks = [...json].map((byte) => Uint8Array.of(byte));
  const { bytes } = await collect(exportJson, chunks, { select: "data", excel: false });
  assert.deepEqual(await unzip(bytes), {
    "export-001.csv": "n,p,s\n12345678901234567890,1.50,é\n",
  });
});

Deno.test("documents as the MongoDB driver gives them", async () => {
  const stored = bson.serialize({
    _id: new bson.ObjectId("65f1a2b3c4d5e6f708192a3b"),
    at: new Date("2024-04-06T10:00:00Z"),
    big: bson.Long.fromString("9007199254740993"),
    price: bson.Decimal128.fromString("19.90"),
    uuid: new bson.UUID("3b241101-e2bb-4255-8caf-4136c566a962"),
    blob: new bson.Binary(Buffer.from("hi")),
    geo: { x: new bson.Double(1.5), n: new bson.Int32(7) },
  });
  async function* cursor() {
    yield bson.deserialize(stored);
    yield bson.deserialize(stored, { promoteValues: false });
  }
  const row = "65f1a2b3c4d5e6f708192a3b,2024-04-06T10:00:00.000Z,9007199254740993,19.90," +
    "3b241101-e2bb-4255-8caf-4136c566a962,aGk=,1.5,7\n";
  const { bytes } = await collect(exportRecords, cursor(), { excel: false });
  assert.deepEqual(await unzip(bytes), {
    "export-001.csv": `_id,at,big,price,uuid,blob,geo.x,geo.n\n${row}${row}`,
  });
});

Deno.test("a source may reuse one object, or give batches", async () => {
  async function* reusing() {
    for (const record = { id: 0, x: 1 }; record.id < 3; record.id++) yield record;
  }
  const batches = [[{ id: 0, x: 1 }, { id: 1 }], [], [{ id: 2 }]];
  for (const [source, options] of [[reusing(), {}], [batches, { batch: true }]]) {
    const { bytes } = await collect(exportRecords, source, options);
    assert.deepEqual(firstCells(await unzip(bytes)), [0, 1, 2]);
  }
});

Deno.test("checksums agree with zlib's, also when combined", () => {
  const bytes = crypto.getRandomValues(new Uint8Array(5000));
  assert.equal(crc32(bytes), zlib.crc32(bytes));
  for (const cut of [0, 1, 255, 904, 4999, 5000]) {
    const [first, second] = [bytes.subarray(0, cut), bytes.subarray(cut)];
    assert.equal(combineCrc32(zlib.crc32(first), zlib.crc32(second), second.length), crc32(bytes));
  }
});

/** An archive with a table of one column, `a`, that waits for its pieces. */
function csvArchive() {
  const archive = new Archive(FORMATS.zip, new Date());
  const { frame } = partsOf(resolveExport({ excel: false }, EXPORT_RECORDS));
  frame.start(["a"], true);
  archive.startTable(frame, "big");
  return archive;
}

// The data of the first file is a hole in a sparse file. The benchmarks write real gigabytes.
Deno.test("sizes and offsets past 4 GB are ZIP64", async () => {
  const archive = csvArchive();
  const hole = { length: 5e9 };
  const data = zlib.deflateRawSync("1\n", { finishFlush: zlib.constants.Z_SYNC_FLUSH });
  archive.addPart([{ part: 0, rows: 1, data: hole, size: 6e9, crc: 0 }]);
  archive.add({ part: 1, rows: 1, data, size: 2, crc: zlib.crc32("1\n") });
  archive.end();
  using folder = temporaryFolder();
  const path = join(folder.path, "big.zip");
  const file = openSync(path, "w");
  let position = 0;
  for (const bytes of archive.take()) {
    if (bytes !== hole) writeSync(file, bytes, 0, bytes.length, position);
    position += bytes.length;
  }
  closeSync(file);
  const script = `
import json, sys, zipfile
z = zipfile.ZipFile(sys.argv[1])
first, second = z.infolist()
print(json.dumps([first.file_size, second.header_offset > 5e9, z.read(second).decode()]))`;
  assert.deepEqual(await python(script, path), [6e9 + 2, true, "a\n1\n"]);
});

testNeeding("bsdtar", program("bsdtar"), "a file over 4 GiB can be read from a pipe", async () => {
  const rows = Buffer.alloc(2 ** 24, "1\n");
  const data = zlib.deflateRawSync(rows, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
  const piece = { part: 0, rows: 2 ** 23, data, size: rows.length, crc: zlib.crc32(rows) };
  const archive = csvArchive();
  archive.addPart(Array(257).fill(piece));
  archive.addFile("after.txt", "still here");
  archive.end();
  using folder = temporaryFolder();
  const path = join(folder.path, "big.zip");
  writeFileSync(path, Buffer.concat(archive.take()));
  const script = 'cat "$0" | bsdtar -xOf - after.txt';
  assert.equal(await output("sh", "-c", script, path), "still here");
});

/** Writes tables, each a name and records, into one archive. */
async function writeTables(format, tables, sinkOf = partsOf) {
  const settings = resolveExport({ format, rowsPerFile: 2000 }, EXPORT_RECORDS);
  const archive = new Archive(FORMATS[format], new Date());
  for (const [name, records] of tables) {
    const parts = sinkOf(settings);
    archive.startTable(parts.frame, name);
    await makePieces([records], valueRows(parts, settings), parts, (piece) => archive.add(piece));
  }
  if (format === "zip") archive.addFile("about.json", "{}");
  archive.end();
  return { files: archive.files, texts: await unzip(Buffer.concat(archive.take())) };
}

Deno.test("a part ends at its size, and the next sheet counts its rows from the top", async () => {
  const small = ({ warnings }) =>
    new Parts(FORMATS.xlsx.writer({}, warnings), { rows: 1e6, size: 600_000 }, 1);
  const { files, texts } = await writeTables("xlsx", [["t", noise(1000)]], small);
  assert.equal(files.length, 2);
  assert.equal(files[0].rows + files[1].rows, 1000);
  for (const [i, { rows }] of files.entries()) {
    const numbers = texts[`xl/worksheets/sheet${i + 1}.xml`].matchAll(/<row r="(\d+)"/g);
    assert.deepEqual([...numbers].map(([, n]) => n - 1), upTo(rows + 1));
  }
});

Deno.test("several tables and a file share a ZIP archive", async () => {
  const { texts } = await writeTables("zip", [["a", [{ x: 1 }]], ["A", [{ y: 2 }]], ["../b", []]]);
  assert.deepEqual(texts, {
    "a.csv": `${BOM}x\r\n1\r\n`,
    "A-2.csv": `${BOM}y\r\n2\r\n`,
    ".._b.csv": BOM,
    "about.json": "{}",
  });
});

Deno.test("sheets get names that Excel takes", async () => {
  const long = "x".repeat(40);
  const wanted = ["a[0]/b:*?", "'it's'", "History", "", long, long, '<"&>', "_x0041_"];
  const { files, texts } = await writeTables("xlsx", wanted.map((name) => [name, ids(1)]));
  const names = ["a_0__b___", "_it's_", "History_", "_", long.slice(9), `${long.slice(11)}-2`];
  assert.deepEqual(files.map(({ name }) => name), [...names, '<"&>', "-x0041_"]);
  assert.ok(texts["xl/workbook.xml"].includes('name="&lt;&quot;&amp;&gt;"'));
  assert.ok(texts["xl/workbook.xml"].includes(">'_it''s_'!$A$1:$A$2<"));
});
