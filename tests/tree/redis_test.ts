/** Each kind of Redis client, on real servers. contract_test.ts has the rules of a store. */
import assert from "node:assert/strict";
import { redisStore } from "../../src/tree/mod.ts";
import { testNeeding } from "../needs.ts";
import { createCluster, createSentinel, IoCluster, IoRedis } from "./deps.ts";
import { REDIS, startRedis, startRedisCluster } from "./servers.ts";

const NAMES = [..."abcdefgh"];

/** Sends each of the store's commands, and leaves a head and a page for each name. */
async function exercise(store) {
  for (const name of NAMES) {
    const ifVersion = await store.save(name, { old: true });
    await store.save(name, { name }, { ifVersion });
    await assert.rejects(store.save(name, {}, { ifVersion }), { code: "conflict" });
    assert.deepEqual((await store.load(name)).data, { name });
  }
}

testNeeding("redis-server", REDIS, "Redis: cluster clients reach every node", async () => {
  await using cluster = await startRedisCluster();
  const [{ address }] = cluster.nodes;
  const client = await createCluster({ rootNodes: [{ socket: address }] }).connect();
  const io = new IoCluster([address]);
  try {
    await exercise(redisStore(client));
    await exercise(redisStore(io));
    for (const { client } of cluster.nodes) {
      const keys = await client.keys("*");
      assert.ok(keys.length > 0);
      for (const key of keys) assert.equal(await client.hLen(key), 2);
    }
  } finally {
    await Promise.all([client.close(), io.quit()]);
  }
});

testNeeding("redis-server", REDIS, "Redis: a Sentinel client, ioredis and a wrapper", async () => {
  await using primary = await startRedis();
  const { host, port } = primary.address;
  await using watcher = await startRedis([`sentinel monitor main ${host} ${port} 1`], true);
  const sentinel = await createSentinel({ name: "main", sentinelRootNodes: [watcher.address] })
    .connect();
  const io = new IoRedis(primary.address);
  try {
    const wrapper = { sendCommand: (words) => io.call(...words) };
    for (const client of [sentinel, io, wrapper]) await exercise(redisStore(client));
    assert.equal(await primary.client.dbSize(), NAMES.length);
  } finally {
    await Promise.all([sentinel.close(), io.quit()]);
  }
});

Deno.test("Redis: what is no client is refused at once", () => {
  for (const client of [undefined, "redis://localhost", {}]) {
    assert.throws(() => redisStore(client), { code: "invalid-option", message: /Pass a client/ });
  }
  assert.throws(() => redisStore(Promise.resolve({})), /Await it first/);
});
