import assert from "node:assert/strict";
import ours from "../../src/compat/csv_writer.ts";
import { csvWriter as original } from "./deps.ts";
import { assertSame, SCALARS, table, withSeeds } from "./harness.ts";

const HEADER = [{ id: "name", title: "NAME" }, { id: "lang", title: "LANGUAGE" }];
const PEOPLE = [{ name: "Bob", lang: "French, English" }, { name: "Mary", lang: "English" }];
const LINES = 'Bob,"French, English"\nMary,English\n';

async function inFile(use) {
  const folder = await Deno.makeTempDir();
  try {
    await use(`${folder}/out.csv`);
    return await Deno.readFile(`${folder}/out.csv`);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
const textInFile = async (use) => new TextDecoder().decode(await inFile(use));

table("csv-writer's manual", {
  "objects": ["Object", HEADER, PEOPLE, "NAME,LANGUAGE\n"],
  "objects without titles": ["Object", ["name", "lang"], PEOPLE, null],
  "arrays": ["Array", ["NAME", "LANGUAGE"], PEOPLE.map(Object.values), "NAME,LANGUAGE\n"],
}, async (kind, header, records, headerLine) => {
  const csv = ours[`create${kind}CsvStringifier`]({ header });
  assert.equal(csv.getHeaderString(), headerLine);
  assert.equal(csv.stringifyRecords(records.values()), LINES);
  const write = (path) => ours[`create${kind}CsvWriter`]({ path, header }).writeRecords(records);
  assert.equal(await textInFile(write), (headerLine ?? "") + LINES);
});

const CHOICES = {
  fieldDelimiter: [";", ",", "\t"],
  recordDelimiter: ["\r\n", "\n", "\r"],
  headerIdDelimiter: [".", ","],
  alwaysQuote: [true],
  append: [true],
  encoding: ["utf16le", "utf8"],
};

Deno.test("files agree with csv-writer's", () =>
  withSeeds(200, ({ records, options, pick }) => {
    const objects = records({ leaves: [...SCALARS, undefined, 5n, new Date(0)] });
    const ids = ["a", "b.c", "e,f", "g.h", "c.0"];
    const [kind, data, header] = pick([
      ["Object", objects, ids],
      ["Object", objects, ids.map((id) => ({ id, title: `"${id}"` }))],
      ["Array", objects.map(Object.values), pick([ids, undefined])],
    ]);
    const params = { ...options(CHOICES), header };
    const run = (library) => () =>
      inFile(async (path) => {
        await Deno.writeTextFile(path, "old\n");
        const writer = library[`create${kind}CsvWriter`]({ ...params, path });
        await writer.writeRecords(data);
        await writer.writeRecords(data.slice(2));
      });
    return assertSame(run(ours), run(original), [data, params]);
  }));

Deno.test("overlapping writes land in order, as the records were at each call", async () => {
  const text = await textInFile((path) => {
    const writer = ours.createArrayCsvWriter({ path, header: ["n"] });
    const record = [0];
    return Promise.all(Array.from({ length: 50 }, (_, n) => {
      record[0] = n;
      return writer.writeRecords([record]);
    }));
  });
  assert.equal(text, `n\n${Array.from({ length: 50 }, (_, n) => `${n}\n`).join("")}`);
});

Deno.test("a character that the encoding lacks is refused, and later writes go on", async () => {
  const bytes = await inFile(async (path) => {
    const writer = ours.createArrayCsvWriter({ path, header: ["n"], encoding: "latin1" });
    await assert.rejects(writer.writeRecords([["5 €"]]), {
      code: "invalid-encoding",
      message: /€/,
    });
    await writer.writeRecords([["é"]]);
  });
  assert.deepEqual([...bytes], [0x6e, 0x0a, 0xe9, 0x0a]);
});

Deno.test("a carriage return is quoted, and an inherited constructor is no value", () => {
  const csv = ours.createObjectCsvStringifier({ header: ["a", "constructor"] });
  assert.equal(csv.stringifyRecords([{ a: "x\ry" }]), '"x\ry",\n');
});

Deno.test("objects for an array stringifier are refused", () => {
  const csv = ours.createArrayCsvStringifier({});
  assert.throws(() => csv.stringifyRecords(PEOPLE), /createObjectCsvStringifier/);
});
