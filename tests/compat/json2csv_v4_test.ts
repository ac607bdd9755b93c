import assert from "node:assert/strict";
import { createReadStream, createWriteStream } from "node:fs";
import { Readable, Transform } from "node:stream";
import * as anywhere from "../../src/compat/json2csv/mod.ts";
import ours from "../../src/compat/json2csv/v4.ts";
import { frozen } from "../path/random.ts";
import { v4 as original } from "./deps.ts";
import { assertSame, dataOf, SCALARS, table, textOf, withSeeds } from "./harness.ts";

const CARS = [{ car: "Audi", price: 40000, color: "blue" }];
const LABELLED = [{ label: "Car Name", value: "car" }, { label: "Price USD", value: "price" }];
const sides = (
  left,
  right,
) => [{ position: "left", color: left }, { position: "right", color: right }];
const FITTINGS = [
  {
    carModel: "BMW",
    items: [{ name: "airbag", color: "white" }, { name: "dash", color: "black" }],
  },
  { carModel: "Porsche", items: [{ name: "airbag", items: sides("white", "gray") }] },
];
const UNWOUND = {
  fields: ["carModel", "items.name", "items.color", "items.items.position"],
  unwind: ["items", "items.items"],
  header: false,
};

table("json2csv 4's manual", {
  "all fields": [CARS, {}, '"car","price","color"\n"Audi",40000,"blue"'],
  "some fields": [CARS, { fields: ["car", "color"] }, '"car","color"\n"Audi","blue"'],
  "labels": [CARS, { fields: LABELLED }, '"Car Name","Price USD"\n"Audi",40000'],
  "nested fields": [[{ car: { make: "Audi" } }], { fields: ["car.make"] }, '"car.make"\n"Audi"'],
  "tabs": [CARS, { delimiter: "\t" }, '"car"\t"price"\t"color"\n"Audi"\t40000\t"blue"'],
  "no quotes": [CARS, { fields: LABELLED, quote: "" }, "Car Name,Price USD\nAudi,40000"],
  "unwind": [
    [{ car: "BMW", colors: ["red", "blue"] }, { car: "Mercedes", colors: "yellow" }],
    { unwind: "colors" },
    '"car","colors"\n"BMW","red"\n"BMW","blue"\n"Mercedes","yellow"',
  ],
  "unwind twice": [
    FITTINGS,
    UNWOUND,
    '"BMW","airbag","white",\n"BMW","dash","black",\n' +
    '"Porsche","airbag",,"left"\n"Porsche","airbag",,"right"',
  ],
  "unwind with blanks": [
    FITTINGS,
    { ...UNWOUND, unwindBlank: true },
    '"BMW","airbag","white",\n,"dash","black",\n"Porsche","airbag",,"left"\n,,,"right"',
  ],
  "functions and defaults": [[{ Name: "X", list: [1, 2] }], {
    fields: [
      { label: "some label", value: "path.to.something", default: "NULL" },
      { label: "Name", value: (row, field) => row[field.label].toLowerCase() || field.default },
      { value: (row) => `"${row.list.join(",")}"`, stringify: false },
    ],
  }, '"some label","Name","value"\n"NULL","x","1,2"'],
}, async (data, options, expected) => {
  for (const library of [original, ours, anywhere]) {
    assert.equal(library.parse(data, options), expected);
    assert.equal(await library.parseAsync(data, options), expected);
  }
  assert.equal(new ours.Parser(options).parse(data), expected);
});

Deno.test("the Parser for browsers takes version 4's names, unless it gets version 7's", () => {
  const parse = (options) => new anywhere.Parser(options).parse({ a: ["x", "y"] });
  assert.equal(parse({ unwind: "a", quote: "" }), "a\nx\ny");
  assert.equal(parse({ quote: "", transforms: [anywhere.unwind()] }), '"a"\n"x"\n"y"');
});

const CHOICES = {
  fields: [
    ["a", "b.c", "c[0]", "g.h"],
    [{ value: "a", default: "none" }, { value: (row) => row.b }, { value: "c", stringify: false }],
  ],
  unwind: ["a", ["b", "b.a", "c"]],
  unwindBlank: [true],
  flatten: [true],
  flattenSeparator: ["__"],
  defaultValue: ["n/a", "", 0],
  quote: ["'", '"'],
  doubleQuote: ["<q>"],
  delimiter: [";"],
  eol: ["\r\n"],
  header: [false],
  withBOM: [true],
};

table("agrees with json2csv 4", {
  "parse": [
    600,
    [...SCALARS, undefined, new Date(0)],
    ({ parse }, ...args) => parse(args[1], args[0]),
  ],
  "Transform": [
    300,
    SCALARS,
    ({ Transform }, options, data) => textOf(new Transform(options), [JSON.stringify(data)]),
  ],
  "Transform of NDJSON": [200, SCALARS, ({ Transform }, options, data) => {
    const lines = data.map((row) => `${JSON.stringify(row)}\n`);
    return textOf(new Transform({ ...options, ndjson: true }), lines);
  }],
  "Transform in object mode, chunk for chunk": [
    200,
    SCALARS,
    ({ Transform }, options, data) => dataOf(new Transform(options, { objectMode: true }), data),
  ],
}, (seeds, leaves, convert) =>
  withSeeds(seeds, ({ records, options }) => {
    const data = frozen(records({ leaves }));
    const given = { ...options(CHOICES), onWarning() {} };
    const run = (library) => () => convert(library, given, data);
    return assertSame(run(ours), run(original), [data, given]);
  }));

table("json2csv 4 is mended", {
  "an empty row that was asked for": [[{ a: 1 }, {}], { includeEmptyRows: true }, '"a"\n1\n'],
  "a quote in an Excel string": [
    [{ a: 'x"y' }],
    { excelStrings: true, header: false },
    '"=""x""""y"""',
  ],
  "a quote that means something in a RegExp": [[{ a: "x|y" }], { quote: "|" }, "|a|\n|x||y|"],
}, (data, options, expected) => {
  assert.notEqual(original.parse(data, options), expected);
  assert.equal(ours.parse(data, options), expected);
});

Deno.test("json2csv 4's stream quotes a long integer, and refuses cut-off JSON", async () => {
  const convert = (library, json) => textOf(new library.Transform(), [json]);
  const json = '[{"id":9007199254740993}]';
  assert.equal(await convert(ours, json), await convert(original, json));
  assert.equal(await convert(original, '[{"a":1},'), '"a"\n1');
  await assert.rejects(convert(ours, '[{"a":1},'), { code: "truncated" });
});

Deno.test("an AsyncParser takes pushed input, and emits header and line", async () => {
  const parser = new ours.AsyncParser({ fields: ["car"] }, { highWaterMark: 8192 });
  const events = [];
  parser.transform.on("header", (text) => events.push(text)).on(
    "line",
    (text) => events.push(text),
  );
  parser.input.push(JSON.stringify(CARS));
  parser.input.push(null);
  assert.equal(await parser.promise(), '"car"\n"Audi"');
  assert.deepEqual(events, ['"car"', '"Audi"']);
});

Deno.test("an AsyncParser chains from a file through a transform to a file", async () => {
  const folder = await Deno.makeTempDir();
  const chain = (name) => {
    const upper = new Transform({
      transform: (text, _, done) => done(null, `${text}`.toUpperCase()),
    });
    return new ours.AsyncParser({ fields: ["car"] })
      .fromInput(createReadStream(`${folder}/${name}`, "utf8"))
      .throughTransform(upper)
      .toOutput(createWriteStream(`${folder}/out.csv`));
  };
  try {
    await Deno.writeTextFile(`${folder}/cars.json`, JSON.stringify(CARS));
    await Deno.writeTextFile(`${folder}/cut.json`, '[{"car":');
    const parser = chain("cars.json");
    assert.throws(() => parser.fromInput(Readable.from([])), /already has an input/);
    assert.throws(() => parser.toOutput(new Transform()), /already has an output/);
    assert.throws(() => parser.throughTransform(new Transform()), /once an output/);
    await parser.promise();
    assert.equal(await Deno.readTextFile(`${folder}/out.csv`), '"CAR"\n"AUDI"');
    await assert.rejects(chain("cut.json").promise(), { code: "truncated" });
    await assert.rejects(chain("missing.json").promise(), { code: "ENOENT" });
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("parseAsync takes streams of text and of records", async () => {
  const expected = original.parse(CARS);
  assert.equal(await ours.parseAsync(Readable.from([JSON.stringify(CARS)])), expected);
  assert.equal(await ours.parseAsync(Readable.from(CARS), {}, { objectMode: true }), expected);
  await assert.rejects(ours.parseAsync(CARS, { fields: [5] }), /Invalid field info option. 5/);
});
