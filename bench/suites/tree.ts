import assert from "node:assert/strict";
import { figure, table, verdict } from "../harness/markdown.ts";
import { median } from "../harness/statistics.ts";
import type { Measurement } from "../harness/suite.ts";

const RUNS = 5;
const BRANCHES_PER_MB = 500;
const FACTOR = 10;
/** Quadratic work would be 100 times slower. The slack is for caches and the garbage collector. */
const MOST_GROWTH = 2 * FACTOR;

/** Milliseconds for each operation on a tree of `count` branches, half of them siblings. */
async function timings(count: number): Promise<Record<string, number>> {
  const { DatabaseSync } = await import("node:sqlite");
  const { JsonTree, sqlStore } = await import("../../src/tree/mod.ts");
  const users = count / 2;
  const data = Object.fromEntries(
    Array.from({ length: users }, (_, id) => [`user:${id}`, { id, address: { zip: `${id}` } }]),
  );
  const tree = new JsonTree(data);
  using database = new DatabaseSync(":memory:");
  const store = sqlStore((sql, parameters) => database.prepare(sql).all(...parameters));
  const times = {
    "`match`": await time(() => assert.equal(tree.match("**:zip").length, users)),
    "`exportTree`": await time(() => assert.equal(tree.exportTree().length, count)),
    "`save`": await time(() => tree.save(store, { name: "users" })),
  };
  assert.deepEqual((await store.load("users")).data, data);
  return times;
}

async function time(run: () => unknown): Promise<number> {
  const times = [];
  for (let round = 0; round <= RUNS; round++) {
    const start = performance.now();
    await run();
    times.push(performance.now() - start);
  }
  return median(times.slice(1));
}

export default {
  title: "JsonTree",
  method: `Time on a tree and on one with ${FACTOR} times the branches. A save goes to SQLite in ` +
    `memory. Medians of ${RUNS} runs, after one to warm up.`,
  async measure({ size }) {
    const count = 2 * Math.ceil(size * BRANCHES_PER_MB / 2);
    const [small, large] = [await timings(count), await timings(FACTOR * count)];
    const heading = (branches: number) => `${figure(branches)} branches`;
    return table(
      ["Operation", heading(count), heading(FACTOR * count), "Growth", `Under ${MOST_GROWTH}x`],
      Object.keys(small).map((name) => {
        const growth = large[name] / small[name];
        const times = [small, large].map((times) => `${figure(times[name])} ms`);
        return [name, ...times, `${figure(growth)}x`, verdict(growth < MOST_GROWTH)];
      }),
    );
  },
} satisfies Measurement;
