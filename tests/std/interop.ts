/**
 * Rowstream with Deno's standard library. These tests need JSR, so the name of this file keeps them
 * out of `deno task test`. Run them with `deno task test:std`.
 */
import { assertEquals, assertRejects } from "@std/assert";
import * as std from "@std/csv";
import { TextLineStream, toJson, toText } from "@std/streams";
import {
  CsvParseStream,
  CsvStringifyStream,
  CsvToJsonStream,
  JsonToCsvStream,
  parseCsv,
  RowstreamError,
  stringifyCsv,
} from "@rowstream/core";

const CELLS = {
  "plain text": "tea",
  "a delimiter": "a,b;c\td",
  "quotes": 'say "hi"',
  "a lone quote": '"',
  "a line break": "one\ntwo",
  "spaces around": "  padded  ",
  "letters beyond ASCII": "Zoë 東京 🎉",
  "leading zeros": "00501",
  "nothing": "",
};
const columns = ["first", "key, with a comma", "last"];

for (const [name, cell] of Object.entries(CELLS)) {
  const records = [
    { "first": cell, "key, with a comma": "x", "last": "y" },
    { "first": "x", "key, with a comma": cell, "last": cell },
  ];
  for (const delimiter of [",", ";", "\t"]) {
    const title = `${name}, with ${JSON.stringify(delimiter)}`;
    Deno.test(`@std/csv reads what Rowstream writes: ${title}`, () => {
      const csv = stringifyCsv(records, { delimiter });
      assertEquals(std.parse(csv, { separator: delimiter, skipFirstRow: true }), records);
    });
    Deno.test(`Rowstream reads what @std/csv writes: ${title}`, () => {
      const csv = std.stringify(records, { columns, separator: delimiter });
      assertEquals(parseCsv(csv, { delimiter, types: "string" }), records);
    });
  }
}

const many = Array.from({ length: 30_000 }, (_, i) => ({ id: `#${i}`, text: `"é",\n`.repeat(9) }));

Deno.test("@std/csv's stream reads Rowstream's stream, past the look-ahead", async () => {
  const records = ReadableStream.from(many)
    .pipeThrough(new CsvStringifyStream())
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(new std.CsvParseStream({ skipFirstRow: true }));
  assertEquals(await Array.fromAsync(records), many);
});

Deno.test("Rowstream's stream reads @std/csv's stream, past the look-ahead", async () => {
  const records = ReadableStream.from(many)
    .pipeThrough(new std.CsvStringifyStream({ columns: ["id", "text"] }))
    .pipeThrough(new CsvParseStream());
  assertEquals(await Array.fromAsync(records), many);
});

Deno.test("TextLineStream cuts NDJSON output into records", async () => {
  const lines = ReadableStream.from(["a,b\n1,", '"x\ny"\n2,z\n'])
    .pipeThrough(new CsvToJsonStream({ output: "ndjson" }))
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(new TextLineStream());
  assertEquals(await Array.fromAsync(lines), ['{"a":1,"b":"x\\ny"}', '{"a":2,"b":"z"}']);
});

Deno.test("toJson reads array output", async () => {
  const json = ReadableStream.from(["car.make,n\nAudi,2\n"]).pipeThrough(new CsvToJsonStream());
  assertEquals(await toJson(json), [{ car: { make: "Audi" }, n: 2 }]);
});

Deno.test("toText rejects with the error of cut-off input", async () => {
  const csv = ReadableStream.from(['[{"a":1},{"a":']).pipeThrough(new JsonToCsvStream());
  const error = await assertRejects(() => toText(csv), RowstreamError);
  assertEquals(error.code, "truncated");
});

Deno.test("examples/std/merge_files.ts stops after ten records", async () => {
  const orders = "examples/data/orders.json";
  const { stdout, success } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-R", "examples/std/merge_files.ts", orders, orders, orders, orders],
    cwd: new URL("../..", import.meta.url),
    stderr: "inherit",
  }).output();
  const rows = ["9007199254740993,Zoë Müller", '9007199254740995,"Chen, Wei"', "9007199254740997,"];
  const expected = ["id,customer.name", ...rows, ...rows, ...rows, rows[0], ""];
  assertEquals(new TextDecoder().decode(stdout).split("\n"), expected);
  assertEquals(success, true);
});
