// Each adapter against its original. One function drives both, so only the import differs.
import { Buffer } from "node:buffer";
import type { Transform } from "node:stream";
import { expectEqual } from "../data/check.ts";
import { CSV_FILES, JSON_FILES, pick } from "../data/datasets.ts";
import type { Dataset } from "../data/generate.ts";
import { readChunks, readStream, readText } from "../harness/io.ts";
import { comparison, type Input } from "../harness/suite.ts";

// deno-lint-ignore no-explicit-any
type Library = any;

interface Race {
  title: string;
  method: string;
  /** The adapter's file below src/compat, and the packages that together are the original. */
  adapter: string;
  originals: string[];
  ratio: number;
  cases?: Dataset[];
  /** Untimed. Returns the function to time. */
  prepare(library: Library, input: Input): () => unknown;
}

const RECORDS = pick(JSON_FILES, "movies", "earthquakes", "flights");
/** The time of the original `csv2json` grows with the square of the rows. */
const SHARE_OF_SIZE = 0.1;

async function load(specifiers: string[]): Promise<Library> {
  const modules = await Promise.all(specifiers.map((specifier) => import(specifier)));
  return Object.assign({}, ...modules.flatMap((module) => [module.default, module]));
}

function race({ title, method, adapter, originals, ratio, cases = RECORDS, prepare }: Race) {
  const rival = originals[0].replace(/^npm:|@[\d.]+$/g, "");
  const ours = [import.meta.resolve(`../../src/compat/${adapter}`)];
  return comparison({
    title: `Adapter: ${title}`,
    method: `${method} The inputs have a tenth of the size. The outputs have to be identical.`,
    cases: cases.map((data) => ({ ...data, input: (size) => data.input(size * SHARE_OF_SIZE) })),
    contenders: [
      { name: "Rowstream", prepare: async ({ input }) => prepare(await load(ours), input) },
      { name: rival, prepare: async ({ input }) => prepare(await load(originals), input) },
    ],
    async check(output, { input }) {
      const result = await prepare(await load(originals), input)();
      const expected = typeof result === "string" ? result : JSON.stringify(result);
      expectEqual("Sameness with the original", output === expected, true);
    },
    targets: [{ rival, ratio: 1, everyCase: true }, ...ratio > 1 ? [{ rival, ratio }] : []],
  });
}

/** Times `convert` on records in memory. Converting to a number makes V8 join a string's pieces. */
function ofRecords(convert: (library: Library, records: object[]) => string | Promise<string>) {
  return (library: Library, input: Input) => {
    const records = JSON.parse(readText(input.path));
    return async () => {
      const text = await convert(library, records);
      Number(text);
      return text;
    };
  };
}

function* buffersOf({ path }: Input): Generator<Buffer> {
  for (const chunk of readChunks(path)) {
    yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  }
}

function drain(stream: Transform, chunks: Iterable<unknown>): Promise<unknown[]> {
  return new Promise((resolve, reject) => {
    const output: unknown[] = [];
    stream.on("data", (item) => output.push(item)).on("end", () => resolve(output));
    stream.on("error", reject);
    for (const chunk of chunks) stream.write(chunk);
    stream.end();
  });
}

const JSON_2_CSV = { adapter: "json_2_csv/mod.ts", originals: ["npm:json-2-csv@5.6.0"] };
const JSON2CSV_4 = { adapter: "json2csv/v4.ts", originals: ["npm:json2csv@4.5.4"] };
const JSONSTREAM = { adapter: "jsonstream/mod.ts", originals: ["npm:JSONStream@1.3.5"] };
const PLAINJS = {
  adapter: "json2csv/mod.ts",
  originals: ["npm:@json2csv/plainjs@7.0.8", "npm:@json2csv/transforms@7.0.8"],
};

const RACES: Race[] = [
  {
    ...JSON_2_CSV,
    title: "json-2-csv, json2csv",
    method: "Records in memory to a string.",
    ratio: 3,
    prepare: ofRecords(({ json2csv }, records) => json2csv(records)),
  },
  {
    ...JSON_2_CSV,
    title: "json-2-csv, csv2json",
    method: "A string to records.",
    ratio: 3,
    cases: pick(CSV_FILES, "movies", "earthquakes", "flights"),
    prepare({ csv2json }, input) {
      // The original keeps a final line end in the last cell.
      const csv = readText(input.path).replace(/\n$/, "");
      return () => csv2json(csv);
    },
  },
  {
    title: "json2csv 7, WHATWG TransformStream",
    method: "64 KiB chunks of JSON through web streams to a string.",
    adapter: "json2csv/mod.ts",
    originals: ["npm:@json2csv/whatwg@7.0.6"],
    ratio: 3,
    prepare: ({ TransformStream }, input) => async () => {
      const csv = readStream(input.path).pipeThrough(new TransformStream());
      return (await Array.fromAsync(csv)).join("");
    },
  },
  {
    ...PLAINJS,
    title: "json2csv 7, Parser",
    method: "Records in memory to a string.",
    ratio: 1,
    prepare: ofRecords(({ Parser }, records) => new Parser().parse(records)),
  },
  {
    ...PLAINJS,
    title: "json2csv 7, Parser with transforms",
    method: "Records in memory, unwound and flattened, to a string.",
    ratio: 1,
    prepare: ofRecords(({ Parser, flatten, unwind }, records) =>
      new Parser({ transforms: [unwind(), flatten()] }).parse(records)
    ),
  },
  {
    title: "json2csv 7, Node Transform",
    method: "64 KiB chunks of JSON through a Node stream to a string.",
    adapter: "json2csv/node.ts",
    originals: ["npm:@json2csv/node@7.0.8"],
    ratio: 1,
    prepare: ({ Transform }, input) => async () =>
      (await drain(new Transform(), buffersOf(input))).join(""),
  },
  {
    ...JSON2CSV_4,
    title: "json2csv 4, parse",
    method: "Records in memory to a string.",
    ratio: 1,
    prepare: ofRecords(({ parse }, records) => parse(records)),
  },
  {
    ...JSON2CSV_4,
    title: "json2csv 4, Transform",
    method: "64 KiB chunks of JSON through a Node stream to a string.",
    ratio: 1,
    prepare: ({ Transform }, input) => async () =>
      (await drain(new Transform(), buffersOf(input))).join(""),
  },
  {
    title: "csv-writer",
    method: "Records in memory to a string.",
    adapter: "csv_writer.ts",
    originals: ["npm:csv-writer@1.6.0"],
    ratio: 1,
    prepare: ofRecords(({ createObjectCsvStringifier }, records) =>
      createObjectCsvStringifier({ header: Object.keys(records[0]) }).stringifyRecords(records)
    ),
  },
  {
    ...JSONSTREAM,
    title: "JSONStream, parse",
    method: "64 KiB chunks of JSON to every record, with the pattern `*`.",
    ratio: 3,
    prepare: ({ parse }, input) => () => drain(parse("*"), buffersOf(input)),
  },
  {
    ...JSONSTREAM,
    title: "JSONStream, stringify",
    method: "Records in memory through a Node stream to a string.",
    ratio: 1,
    prepare: ofRecords(async ({ stringify }, records) =>
      (await drain(stringify(), records)).join("")
    ),
  },
];

export default RACES.map(race);
