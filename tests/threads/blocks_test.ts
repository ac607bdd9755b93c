import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import { Blocks } from "../../src/cli/io/blocks.ts";
import { fc } from "../core/deps.ts";

const BLOCK = 256 * 1024;
const DATA = randomBytes(24 * BLOCK);

Deno.test("blocks keep every byte in order, and cross no boundary", () => {
  const length = fc.oneof(fc.nat(BLOCK / 2), fc.nat(3 * BLOCK), fc.constantFrom(BLOCK / 4, BLOCK));
  fc.assert(fc.property(fc.array(length, { maxLength: 8 }), (lengths) => {
    let [given, emitted] = [0, 0];
    const blocks = new Blocks((bytes) => {
      assert.ok(bytes.length > 0 && emitted % BLOCK + bytes.length <= BLOCK);
      assert.equal(Buffer.compare(bytes, DATA.subarray(emitted, emitted += bytes.length)), 0);
    });
    for (const length of lengths) blocks.write(DATA.subarray(given, given += length));
    blocks.end();
    assert.equal(emitted, given);
  }));
});
