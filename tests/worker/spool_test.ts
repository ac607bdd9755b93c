/** What the service relies on in the spool: any range reads back, also after the store has failed. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import { BlockStore } from "../../src/export/block_store.ts";
import { BLOCK_SIZE, Spool } from "../../src/export/spool.ts";

/** Text, then bytes that do not compress, then text again. */
const BYTES = Buffer.concat([
  Buffer.alloc(2 * BLOCK_SIZE, "some text, "),
  randomBytes(2 * BLOCK_SIZE),
  Buffer.alloc(9.5 * BLOCK_SIZE, "more text; "),
]);

async function fill(spool) {
  for (let at = 0; at < BYTES.length; at += 70_001) {
    await spool.append(BYTES.subarray(at, at + 70_001));
  }
}

async function assertReads(spool, start, end) {
  const read = Buffer.concat(await Array.fromAsync(spool.read(start, end)));
  assert.ok(read.equals(BYTES.subarray(start, Math.min(end, spool.size))), `${start} to ${end}`);
}

Deno.test("spool: any range reads back, from memory and from a spill", async () => {
  const store = new BlockStore(BLOCK_SIZE, {});
  const spool = new Spool(store);
  await fill(spool);
  assert.equal(spool.size, BYTES.length);
  const places = [0, 1, BLOCK_SIZE, 3 * BLOCK_SIZE - 1, BYTES.length - 1, BYTES.length + 9];
  for (const start of places) for (const end of places) await assertReads(spool, start, end);
  await store.discard();
});

Deno.test("spool: what it took before the store was full can still be read", async () => {
  const spool = new Spool(new BlockStore(2 * BLOCK_SIZE, { spill: false }));
  await assert.rejects(fill(spool), { code: "limit" });
  assert.equal(spool.size, 3 * BLOCK_SIZE);
  await assertReads(spool, 0, Infinity);
});
