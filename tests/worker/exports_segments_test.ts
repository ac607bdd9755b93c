/** However small the segments are, they hold the records of the input, and hide no fault. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import {
  countSegments,
  findCuts,
  isNdjson,
  openSegment,
  START,
} from "../../src/worker/exports/segments.ts";

async function segmentsOf(text, segmentSize, query = "") {
  const bytes = Buffer.from(text);
  const job = { query, segmentSize, input: { size: bytes.length } };
  // An object that is read three bytes at a time.
  const bucket = {
    get: (_, { range: { offset, length } }) => ({
      body: Array.from(
        { length: Math.ceil(length / 3) },
        (_, i) => bytes.subarray(offset + 3 * i, offset + Math.min(3 * i + 3, length)),
      ),
    }),
  };
  const division = await isNdjson(bucket, job) ? null : [START];
  for (let more; division && (more = await findCuts(bucket, job, division.at(-1))).length > 0;) {
    division.push(...more);
  }
  const texts = [];
  for (let i = 0; i < countSegments(job, division); i++) {
    const { chunks, closer } = openSegment(bucket, job, division, i);
    texts.push(Buffer.concat([...await Array.fromAsync(chunks), closer]).toString());
  }
  return texts;
}

const RECORDS = [{ a: '\\",]' }, [1, [2, 3]], "é\\", 4, null, { b: { c: [{}, {}] } }];

Deno.test("segments: lines are whole, and each is in one segment", async () => {
  const text = `${RECORDS.map((record) => JSON.stringify(record)).join("\r\n")}\n\n5`;
  for (let size = 1; size <= text.length + 1; size++) {
    const segments = (await segmentsOf(text, size)).filter(Boolean);
    assert.equal(segments.join(""), text);
    assert.ok(segments.slice(0, -1).every((segment) => segment.endsWith("\n")));
    if (size === 1) assert.equal(segments.length, 8);
  }
});

Deno.test("segments: those of an array are arrays of its elements", async () => {
  for (const text of [JSON.stringify(RECORDS), ` ${JSON.stringify(RECORDS, null, 1)}\n`]) {
    for (let size = 2; size <= text.length + 1; size++) {
      const segments = await segmentsOf(text, size);
      assert.deepEqual(segments.flatMap((segment) => JSON.parse(segment)), RECORDS);
      if (size === 2) assert.equal(segments.length, RECORDS.length);
    }
  }
});

Deno.test("segments: indented documents are cut between them", async () => {
  const documents = ['{\n"a":1,\n"b":2}\n', '{"c":[1,2]}', '{"d":"}"}'];
  assert.deepEqual(await segmentsOf(documents.join(""), 1), documents);
});

for (
  const text of [
    "[1,]",
    "[1 , ]",
    "[,1]",
    "[1,,2]",
    "[1,2",
    "[1,2]]",
    "[1,2},3]",
    "[1],[2]",
    "[1][2]",
  ]
) {
  Deno.test(`segments: ${text} stays broken`, async () => {
    for (let size = 1; size <= text.length; size++) {
      const segments = await segmentsOf(text, size, "input=json");
      assert.throws(() => segments.forEach((segment) => JSON.parse(segment)), SyntaxError);
    }
  });
}
