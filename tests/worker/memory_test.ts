/** How uploads, conversions and the steps of jobs share the memory of one isolate. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { pastLimit } from "../../src/text/limits.ts";
import { jobSettings } from "../../src/worker/exports/parameters.ts";
import { withMemory, withMemoryForRecords } from "../../src/worker/exports/step_memory.ts";
import { Claim, Memory } from "../../src/worker/memory.ts";
import { MIB } from "./clients.ts";

const JOB = { query: "", input: { size: 1e9 } };

/** Runs twelve steps at once. Gives how many got to work together, by their `recordSize`. */
async function mostAtOnce(work) {
  const memory = new Memory(80 * MIB, 1000);
  const most = new Map();
  let running = 0;
  await Promise.all(
    Array.from({ length: 12 }, () =>
      withMemoryForRecords(memory, JOB, async (job) => {
        const { recordSize } = jobSettings(job).limits;
        running++;
        await sleep(10);
        most.set(recordSize, Math.max(most.get(recordSize) ?? 0, running--));
        work(recordSize);
      })),
  );
  assert.equal(memory.claims.size, 0);
  return most;
}

Deno.test("memory: two steps with usual records run at a time", async () => {
  assert.deepEqual([...(await mostAtOnce(() => {})).values()], [2]);
});

Deno.test("memory: a step that meets a large record starts again, alone", async () => {
  const most = await mostAtOnce((recordSize) => {
    if (recordSize < 8 * MIB) throw pastLimit("recordSize", recordSize);
  });
  assert.equal(most.get(8 * MIB), 1);
});

Deno.test("memory: the claim of a long step does not lapse", async () => {
  const memory = new Memory(10, 100);
  const order = [];
  await Promise.all([
    withMemory(memory, 10, () => sleep(600).then(() => order.push("long"))),
    withMemory(memory, 10, () => order.push("next")),
  ]);
  assert.deepEqual(order, ["long", "next"]);
});

Deno.test("memory: holders that need more than there is all finish, within it", async () => {
  const memory = new Memory(40, 1000);
  let most = 0;
  await Promise.all(Array.from({ length: 20 }, async () => {
    const claim = new Claim(memory);
    for (let need = 9; need >= 0; need--) {
      await claim.hold(1, need);
      most = Math.max(most, memory.held);
      await sleep(1);
    }
    claim.release();
  }));
  assert.ok(most > 10 && most <= 30, `${most}`);
});
