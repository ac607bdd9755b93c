/** Which inputs of a job have their records copied before they are cut. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { findRecords } from "../../src/worker/exports/extraction.ts";

/** An object that starts with `text`, and claims to have `size` bytes. */
function find(query, text, size = text.length) {
  const bytes = Buffer.from(text);
  const get = (_, { range: { offset, length } }) => ({
    body: [bytes.subarray(offset, offset + length)],
  });
  return findRecords({ bucket: { get } }, { query, segmentSize: 1000, input: { size } });
}

const CASES = [
  ["", '[{"a":1}]', false],
  ["encoding=UTF8", '[{"a":1}]', false],
  ["auto", '[{"a":1},{"a":2}]', false],
  ["auto", '{"a":1}\n{"a":2}\n', false],
  ["auto", '{"data":[{"a":1},{"a":2}]}', true],
  ["auto", '[{"a":1}, /* a comment */ {"a":2}]', true],
  ["auto", Buffer.from('[{"a":"café au lait"}]', "latin1"), true],
  ["", Buffer.from('[{"a":1}]', "utf16le"), true],
  ["where=@.a==1", '[{"a":1}]', true],
  ["fieldNames", '[["a"],[1]]', true],
];

for (const [query, text, isCopied] of CASES) {
  Deno.test(`extraction: ?${query} ${isCopied ? "copies" : "cuts"} ${JSON.stringify(`${text}`)}`, async () => {
    assert.equal((await find(query, text)).needsExtraction, isCopied);
    if (isCopied) await assert.rejects(find(query, text, 6e9), /more than 5000000000 bytes/);
    else assert.equal((await find(query, text, 6e9)).needsExtraction, false);
  });
}
