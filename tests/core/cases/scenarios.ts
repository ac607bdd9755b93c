/** What takes more than an input and options to show, and has to hold in every runtime. */
import * as rowstream from "../../../mod.ts";
import { textThrough, through } from "../through.ts";

const { CsvParseStream, CsvStringifyStream, CsvToJsonStream, JsonStringifyStream } = rowstream;
const { JsonToCsvStream, csvLines, stringifyCsv } = rowstream;

function assertSame(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`got ${got} but expected ${wanted}`);
}

/** The ways to write records, each taking them one at a time. */
const WRITERS = Object.entries({
  stringifyCsv,
  csvLines: (records, options) => [...csvLines(records, options), ""].join("\n"),
  CsvStringifyStream: (records, options) =>
    textThrough(new CsvStringifyStream({ ...options, batch: true }), [records]),
});

function* reusing() {
  const record = { id: 0, at: new Date(0) };
  for (let id = 1; id <= 3; id++) {
    record.at.setUTCFullYear(2000 + (record.id = id));
    yield record;
  }
}

const twice = { title: "twice", value: (_, record) => record.id * 2 };
const year = { date: (date) => date.getUTCFullYear() };
const REUSED = [
  ["a column's function", { columns: [twice] }, "twice\n2\n4\n6\n"],
  ["a formatter", { formatters: year }, "id,at\n1,2001\n2,2002\n3,2003\n"],
  [
    "a function beside a wildcard",
    { columns: [twice, "*"], formatters: year },
    "twice,id,at\n2,1,2001\n4,2,2002\n6,3,2003\n",
  ],
];

/** A source without end, and the promise that it is cancelled. */
function endless(first, chunk) {
  let cancel;
  const cancelled = new Promise((resolve) => cancel = resolve);
  const source = new ReadableStream({
    start: (controller) => controller.enqueue(first),
    pull: (controller) => controller.enqueue(chunk),
    cancel,
  });
  return { source, cancelled };
}

const given = { delimiter: ",", types: "string" };
const LIMITED = [
  [JsonToCsvStream, {}, "[", '{"a":1},', "a\n1\n1\n"],
  [CsvStringifyStream, {}, { a: 0 }, { a: 1 }, "a\n0\n1\n"],
  [CsvToJsonStream, { ...given, output: "ndjson" }, "a\n", "x\n", '{"a":"x"}\n{"a":"x"}\n'],
  [CsvParseStream, given, "a\n", "x\n", '{"a":"x"}{"a":"x"}'],
];

export const scenarios = [
  ...WRITERS.flatMap(([writer, write]) => [
    ...REUSED.map(([name, options, expected]) => [
      `${writer}: ${name} runs before a record is reused`,
      async () => assertSame(await write(reusing(), options), expected),
    ]),
    [`${writer}: a wildcard's function sees a reused record as it was`, async () => {
      function* records() {
        const record = { a: 1 };
        yield record;
        yield Object.assign(record, { a: 2, b: 0 });
      }
      const columns = [{ path: "*", value: (value, record) => value ?? record.a }];
      assertSame(await write(records(), { columns }), "a,b\n1,1\n2,0\n");
    }],
    [`${writer}: getters and toJSON run once, though a key comes late`, async () => {
      let calls = 0;
      const first = Object.defineProperty({ a: { toJSON: () => ++calls } }, "b", {
        enumerable: true,
        get: () => ++calls,
      });
      const csv = await write([first, ...Array(1000).fill({ a: "-".repeat(99) }), { c: 1 }], {});
      assertSame([csv.split("\n", 2), calls], [["a,b,c", "1,2,"], 2]);
    }],
    [`${writer}: limit takes no further record, and closes a generator`, async () => {
      const log = [];
      function* records() {
        try {
          for (;;) yield { n: log.push("taken") };
        } finally {
          log.push("closed");
        }
      }
      assertSame(await write(records(), { limit: 2 }), "n\n1\n2\n");
      assertSame(log, ["taken", "taken", "closed"]);
    }],
  ]),

  ...LIMITED.map(([Stream, options, first, chunk, expected]) => [
    `${Stream.name} ends at its limit, and cancels its source`,
    async () => {
      const { source, cancelled } = endless(first, chunk);
      const reader = source.pipeThrough(new Stream({ ...options, limit: 2 })).getReader();
      let text = "";
      for (let next; !(next = await reader.read()).done;) {
        const { value } = next;
        text += ArrayBuffer.isView(value) ? new TextDecoder().decode(value) : JSON.stringify(value);
      }
      assertSame(text, expected);
      await cancelled;
    },
  ]),

  ...[CsvStringifyStream, JsonStringifyStream].map((Stream) => [
    `cancelling a ${Stream.name} closes the generator of its batch`,
    async () => {
      let isClosed = false;
      function* records() {
        try {
          for (;;) yield { text: "-".repeat(1000) };
        } finally {
          isClosed = true;
        }
      }
      const { readable, writable } = new Stream({ batch: true });
      const written = writable.getWriter().write(records()).catch((reason) => reason);
      const reader = readable.getReader();
      await reader.read();
      const reason = new Error("enough");
      await reader.cancel(reason);
      assertSame([isClosed, (await written).message], [true, "enough"]);
    },
  ]),

  ["changing the options does not change a stream", async () => {
    const column = { path: ["a"], title: "A", format: { decimals: 1 } };
    const options = { columns: [column, "*"], exclude: ["c"], rename: {}, limits: { depth: 9 } };
    const stream = new JsonToCsvStream(options);
    options.delimiter = ";";
    options.rename.b =
      column.title =
      column.path[0] =
      options.exclude[0] =
        "b";
    options.limits.depth = column.format.decimals = 0;
    assertSame(await textThrough(stream, ['{"a":1,"b":2,"c":3}']), "A,b\n1.0,2\n");

    const reading = { types: { a: "string" }, header: ["a", "b"], nullText: ["-"] };
    const parser = new CsvParseStream(reading);
    reading.types.a = reading.header[1] = reading.nullText[0] = "number";
    assertSame(await through(parser, ["1,-\n"]), [{ a: "1", b: null }]);
  }],

  ["a stream that is transferred converts, or cannot be transferred", async () => {
    const stream = new JsonToCsvStream();
    let moved = stream;
    try {
      moved = structuredClone(stream, { transfer: [stream] });
    } catch {
      // The stream stays where it is, and has to work there.
    }
    assertSame(await textThrough(moved, [new TextEncoder().encode('{"a":1}')]), "a\n1\n");
  }],
];
