import assert from "node:assert/strict";
import { Readable } from "node:stream";
import * as ours from "../../src/compat/json2csv/mod.ts";
import * as oursInNode from "../../src/compat/json2csv/node.ts";
import { frozen } from "../path/random.ts";
import { formatters, node, plainjs, transforms, whatwg } from "./deps.ts";
import { assertSame, eventsOf, SCALARS, table, textOf, withSeeds } from "./harness.ts";

const original = { ...plainjs, ...whatwg, transforms, formatters };
const CARS = [
  { carModel: "Audi", price: 0, colors: ["blue", "green"] },
  { carModel: "Tesla", price: 50000.5, colors: [] },
];
const clip = (text) => text.length <= 4 ? text : `${text.slice(0, 1)}...`;

table("json2csv 7's manual", {
  "unwind": [
    ({ transforms }) => ({ transforms: [transforms.unwind({ paths: ["colors"] })] }),
    '"carModel","price","colors"\n"Audi",0,"blue"\n"Audi",0,"green"\n"Tesla",50000.5,',
  ],
  "a transform of one's own": [
    () => ({ transforms: [({ price }) => ({ id: 1, price })] }),
    '"id","price"\n1,0\n1,50000.5',
  ],
  "a header formatter": [
    ({ formatters }) => ({
      fields: ["price", "id"],
      formatters: { undefined: formatters.default, header: (name) => name === "id" ? '""' : name },
    }),
    'price,""\n0,\n50000.5,',
  ],
  "number and string formatters": [
    ({ formatters }) => ({
      fields: ["carModel", "price"],
      delimiter: ";",
      formatters: { number: formatters.number({ decimals: 3, separator: "," }), string: clip },
    }),
    "c...;p...\nAudi;0,000\nT...;50000,500",
  ],
  "Excel strings": [
    ({ formatters }) => ({ fields: ["carModel"], formatters: { string: formatters.stringExcel } }),
    '"=""carModel"""\n"=""Audi"""\n"=""Tesla"""',
  ],
  "a function's name, and a symbol": [
    () => ({
      fields: [{ value: () => clip }, { label: "s", value: () => Symbol("My Symbol") }],
      formatters: { function: (item) => item.name },
    }),
    '"value","s"\nclip,"My Symbol"\nclip,"My Symbol"',
  ],
}, (optionsFor, expected) => {
  assert.equal(new original.Parser(optionsFor(original)).parse(CARS), expected);
  assert.equal(new ours.Parser(optionsFor(ours)).parse(CARS), expected);
});

/** The values are functions of a library, so that each gets its own transforms and formatters. */
const CHOICES = {
  fields: [
    () => ["a", "b.c", "c[0]", "g.h", 'a["e,f"]', "b.length", "a..b"],
    () => [{ label: "A", value: "a", default: "none" }, { value: (row, field) => row.b ?? field }],
  ],
  defaultValue: [() => "n/a", () => 0, () => null],
  delimiter: [() => ";", () => "||"],
  eol: [() => "\r\n"],
  header: [() => false],
  includeEmptyRows: [() => true],
  transforms: [
    ({ transforms: t }) => [t.unwind()],
    ({ transforms: t }) => [t.unwind({ paths: ["a", "a.b", "c"], blankOut: true })],
    ({ transforms: t }) => [t.flatten({ separator: "__" })],
    ({ transforms: t }) => [t.flatten({ objects: false, arrays: true })],
    ({ transforms: t }) => [t.unwind({ paths: "b" }), t.flatten({ arrays: true })],
  ],
  formatters: [
    ({ formatters: f }) => ({ string: f.string({ quote: "'", escapedQuote: "\\'" }) }),
    ({ formatters: f }) => ({ string: f.string({ quote: "" }), number: f.number({ decimals: 1 }) }),
    ({ formatters: f }) => ({ string: f.stringQuoteOnlyIfNecessary({ separator: ";" }) }),
    ({ formatters: f }) => ({ string: f.stringExcel, object: f.object(), symbol: f.symbol() }),
    () => ({ undefined: () => undefined, boolean: (value) => +value, header: (x) => `<${x}>` }),
  ],
};

function agree(title, seeds, leaves, convert) {
  Deno.test(`${title} agrees with json2csv 7`, () =>
    withSeeds(seeds, (random) => {
      const data = frozen(random.records({ leaves }));
      const chosen = Object.entries(random.options(CHOICES));
      const withBOM = random.below(3) === 0 && !chosen.some(([name]) => name === "header");
      const ndjson = random.below(3) === 0 && !chosen.some(([name]) => name === "eol");
      const lines = data.map((row) => JSON.stringify(row, (_, v) => typeof v === "bigint" ? 0 : v));
      const chunks = random.chunks(ndjson ? lines.join("\n") : `[${lines}]`);
      const run = (library, inNode) => () => {
        const options = Object.fromEntries(chosen.map(([name, make]) => [name, make(library)]));
        const all = { ...options, withBOM, ndjson, onWarning() {} };
        return convert({ ...library, inNode }, all, data, chunks);
      };
      const given = [data, chosen.map(([name, make]) => `${name}: ${make}`)];
      return assertSame(run(ours, oursInNode), run(original, node), given);
    }));
}

const VALUES = [...SCALARS, undefined, NaN, new Date(1e12), Symbol("s"), clip];

agree("Parser", 800, VALUES, ({ Parser }, options, data) => new Parser(options).parse(data));

agree("StreamParser", 300, SCALARS, ({ StreamParser }, options, _data, chunks) => {
  const parser = new StreamParser(options);
  const calls = [];
  for (const name of ["onHeader", "onLine", "onData", "onEnd", "onError"]) {
    parser[name] = (text) => calls.push([name, text]);
  }
  for (const chunk of chunks) parser.write(chunk);
  if (options.ndjson) parser.end();
  return calls;
});

agree("TransformStream", 200, SCALARS, ({ TransformStream }, options, _data, chunks) => {
  const stream = new TransformStream(options);
  return ReadableStream.from(chunks).pipeThrough(stream).promise();
});

agree(
  "AsyncParser",
  100,
  VALUES,
  ({ AsyncParser }, options, data) => new AsyncParser(options).parse(data).promise(),
);

agree("Node's Transform", 200, SCALARS, async ({ inNode }, options, _data, chunks) => {
  const events = await eventsOf(new inNode.Transform(options), chunks, ["header", "line", "data"]);
  const of = (wanted) => events.filter(([name]) => name === wanted).map(([, text]) => text);
  return [of("header"), of("line"), of("data").join("")];
});

agree(
  "Node's AsyncParser",
  100,
  VALUES,
  ({ inNode }, options, data) => new inNode.AsyncParser(options).parse(data).toArray(),
);

Deno.test("a TransformStream sends events without a DOM, and its listeners chain", async () => {
  const details = [];
  const note = ({ type, detail }) => details.push(`${type} ${detail}`);
  const stream = new ours.TransformStream({ fields: ["price"] }, { objectMode: true })
    .addEventListener("header", note).addEventListener("line", note).addEventListener("data", note);
  stream.removeEventListener("data", note);
  await ReadableStream.from(CARS).pipeThrough(stream).promise();
  assert.deepEqual(details, ['header "price"', "line 0", "line 50000.5"]);
});

Deno.test("an AsyncParser takes each kind of input, in any order", async () => {
  const json = '[{"a":1}]';
  const streams = [[ours, ReadableStream.from([json])], [oursInNode, Readable.from([{ a: 1 }])]];
  for (const [{ AsyncParser }, stream] of streams) {
    const parser = new AsyncParser({ eol: "\n" });
    for (const data of [[null, { a: 1 }], json, { a: 1 }, new TextEncoder().encode(json), stream]) {
      assert.equal(await parser.parse(data).promise(), '"a"\n1');
    }
    assert.throws(() => parser.parse(5), { message: /^Data should be a JSON object/ });
  }
});

const convert = (json, options) => new ours.AsyncParser(options).parse(json).promise();

table("json2csv's streams keep", {
  "a long integer": ['[{"id":9007199254740993,"n":1.50}]', {}, '"id","n"\n9007199254740993,1.5'],
  "a long integer through transforms": [
    '{"a":{"id":-12345678901234567890123},"b":[9007199254740993]}',
    { transforms: [ours.flatten()] },
    '"a.id","b"\n-12345678901234567890123,"[""9007199254740993""]"',
  ],
  "one BOM before empty rows": [
    '[{},{"a":1}]',
    { fields: ["a"], header: false, withBOM: true },
    "\ufeff1",
  ],
  "a key called __proto__": [
    '{"__proto__":1}',
    { transforms: [ours.flatten()] },
    '"__proto__"\n1',
  ],
  "a line break that is not the line end in quotes": [
    '{"a":"x\\ry"}',
    { formatters: { string: ours.stringQuoteOnlyIfNecessary() } },
    'a\n"x\ry"',
  ],
  "the text that toJSON gives": [
    { a: { toJSON: () => 'x"y' } },
    { header: false },
    '"x""y"',
  ],
  "the header for no input": ["", { fields: ["a"] }, '"a"'],
}, async (json, options, expected) => assert.equal(await convert(json, options), expected));

table("json2csv's streams refuse", {
  "cut-off JSON": ['[{"a":1},{"a":', { code: "truncated" }],
  "a cut-off first token": ["tr", { code: "truncated" }],
  "a second document": ['[{"a":1}] [{"a":2}]', { code: "invalid-json", column: 11 }],
  "no records and no fields": ["[]", { message: /^Data should not be empty/ }],
  "a scalar": ['"text"', { message: /^Data items should be objects/ }],
}, async (json, expected) => {
  await assert.rejects(convert(json), expected);
  await assert.rejects(textOf(new oursInNode.Transform(), [json]), expected);
  const parser = new ours.StreamParser();
  assert.throws(() => [parser.write(json), parser.end()], expected);
});

Deno.test("the transforms refuse a cycle, and do not overflow the stack", () => {
  const cycle = {};
  cycle.self = cycle;
  for (const make of [ours.flatten, ours.unwind]) {
    assert.throws(() => make()(cycle), { code: "limit" });
  }
});

Deno.test("a StreamParser stops at its first error", () => {
  const parser = new ours.StreamParser();
  const calls = [];
  parser.onError = ({ code }) => calls.push(code);
  parser.onEnd = parser.onLine = (line) => calls.push(line);
  for (const chunk of ['[{"a":1}, oops', ', {"a":2}]']) parser.write(chunk);
  parser.end();
  assert.deepEqual(calls, ["1", "invalid-json"]);
});

Deno.test("a key that comes too late for a column is reported, once", async () => {
  const messages = [];
  const options = { onWarning: ({ code, message }) => messages.push(`${code} ${message}`) };
  assert.equal(await convert('[{"a":1},{"a":2,"b":3},{"b":4}]', options), '"a"\n1\n2');
  const parser = new ours.Parser(options);
  parser.parse([{ a: 1 }, { b: 2 }]);
  assert.equal(parser.parse({ b: 3, c: 4, d: undefined }), '"a","b"\n,3');
  await convert('[{"a":1},{"z":2}]', { ...options, fields: ["a"] });
  assert.deepEqual(messages.map((text) => text.slice(0, 19)), [
    'late-column Key "b"',
    'late-column Key "c"',
  ]);
});

Deno.test("an error in the source of Node's AsyncParser rejects its promise", async () => {
  const source = new Readable({ read: () => source.destroy(new Error("disk")) });
  await assert.rejects(new oursInNode.AsyncParser().parse(source).promise(), { message: "disk" });
});

Deno.test("the modules for browsers import nothing from Node or npm", async () => {
  for (const name of ["json2csv", "json_2_csv"]) {
    const entry = import.meta.resolve(`../../src/compat/${name}/mod.ts`);
    const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["info", "--json", entry] })
      .output();
    const { modules } = JSON.parse(new TextDecoder().decode(stdout));
    assert.ok(modules.length > 10);
    assert.deepEqual(modules.filter(({ specifier }) => !specifier.startsWith("file:")), []);
  }
});
