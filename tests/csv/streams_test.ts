import assert from "node:assert/strict";
import { CsvParseStream, csvToJson, CsvToJsonStream, jsonToCsv, parseCsv } from "../../mod.ts";
import { inspect } from "../../src/convert/mod.ts";
import { CsvReader } from "../../src/csv/read/reader.ts";
import { csvToJsonCore } from "../../src/streams/csv_to_json.ts";
import { DEFAULT_LIMITS } from "../../src/text/limits.ts";
import { WarningDigest } from "../../src/text/warning_digest.ts";
import { Warnings } from "../../src/text/warnings.ts";
import { chunked, drive } from "../core/drive.ts";

const ROWS = 20000;
const body = (from = 0) =>
  Array.from({ length: ROWS }, (_, i) => `item ${from + i},${i % 90 + 10}\n`).join("");

/** A stream whose source stays open, and the two ends to work it by. */
function live(stream) {
  return { writer: stream.writable.getWriter(), reader: stream.readable.getReader() };
}

for (const options of [{}, { auto: true }, { delimiter: ",", types: { n: "number" } }]) {
  Deno.test(`rows come when a source pauses, with ${JSON.stringify(options)}`, async () => {
    const { writer, reader } = live(new CsvParseStream({ ...options, onWarning() {} }));
    writer.write("name,n\nx,1\ny,");
    assert.deepEqual((await reader.read()).value, { name: "x", n: 1 });
    writer.write("2\n");
    assert.deepEqual((await reader.read()).value, { name: "y", n: 2 });
    writer.close();
    assert.ok((await reader.read()).done);
  });
}

Deno.test("a pause before the first row decides nothing", async () => {
  const { writer, reader } = live(new CsvParseStream());
  const first = reader.read();
  await writer.write("name,n\n");
  await new Promise((resolve) => setTimeout(resolve, 250));
  writer.write("x,1\n");
  assert.deepEqual((await first).value, { name: "x", n: 1 });
  await reader.cancel();
});

Deno.test("a source that trickles without a pause is not waited for until the look-ahead is full", async () => {
  const { writer, reader } = live(new CsvToJsonStream({ output: "ndjson" }));
  writer.write("n,m\n");
  const ticker = setInterval(() => writer.write("1,2\n").catch(() => {}), 10);
  const { value } = await reader.read();
  clearInterval(ticker);
  assert.match(new TextDecoder().decode(value), /^\{"n":1,"m":2\}\n/);
  await reader.cancel();
});

Deno.test("a fault that a pause brings out errors both ends, and a limit ends them", async () => {
  const broken = live(new CsvParseStream());
  broken.writer.write("a,b\n1,2\n1,2,3\n");
  await broken.reader.read();
  await assert.rejects(broken.reader.read(), { code: "row-too-long" });
  await assert.rejects(broken.writer.closed, { code: "row-too-long" });

  const limited = live(new CsvParseStream({ limit: 1 }));
  limited.writer.write("a,b\n1,2\n3,4\n");
  await limited.reader.read();
  assert.ok((await limited.reader.read()).done);
});

Deno.test("clutter far past the look-ahead is found, wherever the chunks end", () => {
  const csv = `name,n\n${body()}Page 2\nname,n\nTotal,99999\n${
    body(ROWS)
  }Total,2179600\n\nNote: made up\n`;
  const options = { auto: true, lookahead: 4096, output: "ndjson" };
  const whole = drive(csvToJsonCore, [csv], options);
  // The company in the middle is a record.
  assert.equal(whole.text.split("\n").length - 1, 2 * ROWS + 1);
  assert.match(whole.text, /"item 39999","n":\d+\}\n$/);
  for (const sizes of [[1000], [37, 4099]]) {
    assert.deepEqual(drive(csvToJsonCore, chunked(csv, sizes), options), whole);
  }
});

Deno.test("without auto, a total far past the look-ahead is a record with a warning", () => {
  const csv = `name,n\n${body()}Total,1089800\n`;
  for (const sizes of [[Infinity], [1000], [7]]) {
    const { text, warnings } = drive(csvToJsonCore, chunked(csv, sizes), { lookahead: 4096 });
    assert.match(text, /"Total"/);
    assert.deepEqual(warnings.map(({ code, line }) => [code, line]), [["ambiguous", ROWS + 2]]);
  }
});

Deno.test("the window stays small while notes go by, and plainEnd spares the tail", () => {
  const reader = new CsvReader({ auto: true }, 4096, DEFAULT_LIMITS, new Warnings());
  const csv = `name,n\n${body()}${"Note: made up\n".repeat(ROWS)}`;
  let [largest, plain] = [0, 0];
  for (const chunk of chunked(csv, [8192])) {
    for (const { rows } of reader.write(chunk)) {
      const { window } = rows.scanner;
      largest = Math.max(largest, window.length);
      plain = Math.max(plain, rows.plainEnd);
      assert.ok(rows.plainEnd < window.length - 1024 || rows.plainEnd <= 0);
      while (rows.next());
    }
  }
  assert.ok(largest < 16384 && plain > 4096, `${largest}, ${plain}`);
});

Deno.test("a hundred lines of notes are no header", () => {
  for (
    const note of [
      "Remark\n",
      "Remark of a kind;;\n",
      "Key:;value;\n",
      "key;value\n",
      "key;value;\n",
    ]
  ) {
    for (const auto of [false, true]) {
      const records = parseCsv(`${note.repeat(100)}a;b;c\n1;2;3\n4;5;6\n`, { auto });
      assert.deepEqual(records, [{ a: 1, b: 2, c: 3 }, { a: 4, b: 5, c: 6 }], note);
    }
  }
});

Deno.test("inspect lists every table, also past the look-ahead", async () => {
  const csv = `Report\n\nkey;size\na;1\n\nname;n;m\n${
    "x;1,5;2\n".repeat(900)
  }\ncity;zip\nOslo;7\nRome;8\n`;
  for (const lookahead of [undefined, 2000]) {
    const { encoding, dialect, tables, options } = await inspect(csv, { lookahead });
    assert.deepEqual([encoding, dialect.delimiter, options.decimal], ["utf-8", ";", ","]);
    assert.deepEqual(tables.map(({ lines, rows }) => [lines, rows]), [
      [[6, 906], 900],
      [[3, 4], 1],
      [[908, 910], 2],
    ]);
    assert.deepEqual(parseCsv(csv, tables[1].options), [{ key: "a", size: 1 }]);
  }
});

Deno.test("a digest merges warnings over columns, and counts those past its cap", () => {
  const digest = new WarningDigest(2);
  const names = [..."abcdefgh"];
  const csv = `${names}\n${names.map(() => "$1")}\n${`${names.map(() => 1)},1\n`.repeat(5)}`;
  csvToJson(csv, { badRows: "skip", skipLines: 0, onWarning: digest.add });
  const entries = digest.entries();
  assert.deepEqual(entries.map(({ code, count }) => [code, count]), [
    ["ambiguous", 8],
    ["bad-row", 1],
    ["bad-row", 1],
    ["bad-row", 3],
  ]);
  assert.match(
    digest.lines((name) => `--${name}`)[0],
    /^Column "a" .* The same goes for "b", "c", "d", "e", "f" and 2 more\. Set --auto /,
  );
});

Deno.test("rename is a function when writing too", () => {
  const rename = (name) => name.toUpperCase();
  assert.equal(jsonToCsv('[{"a":1,"b":{"c":2}}]', { rename }), "A,B.C\n1,2\n");
});

Deno.test("a file that is cut off in a quoted first cell does not end with a note", () => {
  for (const rows of ["item 1,10\nitem 2,20\n", body()]) {
    for (const cut of ['"ite', '"first line\n', '"first line\nsecond li', '\n"ite', 'Total,"1,2']) {
      assert.throws(() => parseCsv(`name,n\n${rows}${cut}`, { auto: true }), { code: "truncated" });
    }
    const whole = parseCsv(`name,n\n${rows}\n"Source: the register"`, { auto: true });
    assert.deepEqual(whole, parseCsv(`name,n\n${rows}`));
  }
});
