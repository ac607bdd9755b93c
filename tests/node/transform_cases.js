/** The Transforms. Plain JavaScript, so that Node and Bun run it against the packed package too. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import * as node from "@rowstream/core/node";

async function through(input, transform) {
  const chunks = [];
  await pipeline(input, transform, async (output) => {
    for await (const chunk of output) chunks.push(chunk);
  });
  return transform.readableObjectMode ? chunks : Buffer.concat(chunks).toString();
}

const CSV = "id,name\n1,Zoë\n2,😀\n";
const NDJSON = '{"id":1,"name":"Zoë"}\n{"id":2,"name":"😀"}\n';
const RECORDS = [{ id: 1, name: "Zoë" }, { id: 2, name: "😀" }];
const cuts = (text) => [[text], text.split(""), [...Buffer.from(text)].map((n) => Buffer.of(n))];

const CONVERSIONS = [
  ["JsonToCsv", {}, cuts(NDJSON), CSV],
  ["CsvToJson", { output: "ndjson" }, cuts(CSV), NDJSON],
  ["CsvParse", {}, cuts(CSV), RECORDS],
  ["CsvParse", { batch: true }, [[CSV]], [RECORDS]],
  ["JsonParse", {}, cuts(NDJSON), RECORDS],
  ["JsonParse", { batch: true }, [["[1,null]"]], [[1, null]]],
  ["CsvStringify", {}, [RECORDS], CSV],
  ["CsvStringify", { batch: true }, [[RECORDS]], CSV],
  ["JsonStringify", { output: "ndjson" }, [RECORDS], NDJSON],
];

export const TRANSFORM_CASES = {
  async "each Transform converts, wherever its input is cut"() {
    for (const [name, options, inputs, expected] of CONVERSIONS) {
      for (const input of inputs) {
        assert.deepEqual(await through(input, new node[`${name}Transform`](options)), expected);
      }
    }
  },

  async "a string is read in the encoding that it is written in"() {
    const transform = new node.CsvParseTransform();
    transform.end(Buffer.from(CSV).toString("base64"), "base64");
    assert.deepEqual(await transform.toArray(), RECORDS);
  },

  async "a row comes out while the input stays open"() {
    const transform = new node.CsvStringifyTransform({ columns: ["id"], header: false });
    for (const id of [1, 2]) {
      const data = once(transform, "data");
      transform.write({ id });
      assert.equal(String(await data), `${id}\n`);
    }
    transform.destroy();
  },

  async "one huge batch is taken only as fast as it is read, and closed on destroy"() {
    let taken = 0;
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield { id: taken++ };
      } finally {
        isClosed = true;
      }
    }
    const transform = new node.CsvStringifyTransform({ batch: true, columns: ["id"] });
    transform.on("error", () => {}).write(endless());
    await once(transform, "readable");
    await sleep(20);
    assert.ok(taken > 0 && taken < 200_000, `${taken} records were taken`);
    transform.destroy();
    await once(transform, "close");
    assert.ok(isClosed);
  },

  async "a slow reader gets every row"() {
    const ids = Array.from({ length: 5000 }, (_, id) => `row ${id} `.repeat(30).trim());
    let text = "";
    const slow = new Writable({
      highWaterMark: 1,
      write: (chunk, _, done) => void (text += chunk, setTimeout(done, 1)),
    });
    await pipeline(ids.map((id) => ({ id })), new node.CsvStringifyTransform(), slow);
    assert.equal(text, `id\n${ids.join("\n")}\n`);
  },

  async "the records before a fault come out, and then the error"() {
    const transform = new node.CsvParseTransform();
    transform.end("a,b\n1,2\n3,4\n5,6\n7,8,9\n");
    await sleep(5);
    const seen = [];
    await assert.rejects(async () => {
      for await (const { a } of transform) seen.push(a);
    }, { code: "row-too-long", line: 5 });
    assert.deepEqual(seen, [1, 3, 5]);
  },

  async "a fault fails the pipeline and destroys the source"() {
    const source = new Readable({ read() {} });
    source.push('{"a":1}\n{"a":?}\n');
    const transform = new node.JsonToCsvTransform({ columns: ["a"] });
    await assert.rejects(through(source, transform), { code: "invalid-json" });
    assert.ok(source.destroyed);
  },

  async "null does not end the stream silently"() {
    await assert.rejects(
      through(["[1,null,3]"], new node.JsonParseTransform()),
      /Set batch to true/,
    );
  },

  async "limit ends the output while the input stays open, and the pipeline succeeds"() {
    const options = { limit: 1, delimiter: ",", types: "string" };
    const open = new node.CsvParseTransform(options);
    open.write("a\nx\ny\n");
    assert.deepEqual(await open.toArray(), [{ a: "x" }]);

    let text = "";
    const sink = new Writable({ write: (chunk, _, done) => void (text += chunk, done()) });
    const records = Array.from({ length: 100 }, (_, id) => ({ id }));
    await pipeline(Readable.from(records), new node.CsvStringifyTransform({ limit: 2 }), sink);
    assert.equal(text, "id\n0\n1\n");
    const limited = new node.CsvStringifyTransform({ limit: 2 });
    assert.equal(await through(Readable.from(records), limited), "id\n0\n1\n");
    const again = new node.CsvStringifyTransform({ limit: 2 });
    assert.equal(await through(records, again), "id\n0\n1\n");
  },

  "a bad option throws at once"() {
    assert.throws(() => new node.CsvParseTransform({ delimitter: ";" }), node.RowstreamError);
  },
};
