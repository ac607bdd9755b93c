/** Trees as release 0.1.0 stored them, each put back into its real service. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { gunzipSync } from "node:zlib";
import {
  denoKvStore,
  fileStore,
  JsonTree,
  redisStore,
  sqlStore,
  webStorageStore,
} from "../../src/tree/mod.ts";
import { ROOT, testNeeding } from "../needs.ts";
import { INITDB, REDIS, startPostgres, startRedis, temporaryFolder } from "./servers.ts";
import { postgresStore, startDynamoDb, TABLE } from "./services.ts";

const FIXTURES = join(ROOT, "tests", "fixtures", "0.1.0", "trees");

/** The trees that were saved. The second has two pages and an index, and was saved twice. */
const USER = {
  z: { id: 9007199254740993n, large: 2 ** 60, zero: -0, price: 19.9 },
  ["__proto__"]: { "a/b": { "": {} } },
  text: 'é😀 "quoted"\n\\ \ud800',
  list: [1, [true, null], { a: 1 }],
};
const SHOP = { shop: { notes: "-".repeat(30_000), stock: { tea: 4, cups: { blue: 2 } } } };

const dump = (name) => gunzipSync(readFileSync(join(FIXTURES, `${name}.gz`)));

async function check(open) {
  assert.deepEqual((await open().load("User:中 1")).data, USER);
  assert.deepEqual(await open().loadBranch("shop", "shop/stock/cups"), { blue: 2 });
  const [one, other] = await Promise.all([1, 2].map(() => JsonTree.fromStore(open(), "shop")));
  assert.deepEqual(one.getTree(), SHOP);
  one.set("shop:stock:tea", 3);
  await one.save(open());
  await assert.rejects(other.save(open()), { code: "conflict" });
  assert.equal((await open().loadBranch("shop", "shop/stock")).tea, 3);
  assert.equal((await open().backend.list("shop")).length, 3, "the old pages are removed");
}

Deno.test("0.1.0: a JSON file opens, and is saved as it was", async () => {
  using folder = temporaryFolder();
  const [file, copy] = [join(FIXTURES, "plain.json"), join(folder.path, "copy.json")];
  const tree = await JsonTree.fromFile(file);
  // That release wrote the number 2 ** 60 in plain digits, and read those as a bigint too.
  assert.deepEqual(tree.getTree(), { ...USER, z: { ...USER.z, large: 1152921504606847000n } });
  await tree.saveCopy(copy);
  assert.equal(Buffer.compare(readFileSync(copy), readFileSync(file)), 0);
});

Deno.test("0.1.0: a file store opens", async () => {
  using folder = temporaryFolder();
  cpSync(join(FIXTURES, "files"), folder.path, { recursive: true });
  await check(() => fileStore(folder.path));
});

Deno.test("0.1.0: an SQLite database opens", async () => {
  using folder = temporaryFolder();
  writeFileSync(join(folder.path, "db"), dump("sqlite.db"));
  using database = new DatabaseSync(join(folder.path, "db"));
  await check(() => sqlStore((sql, values) => database.prepare(sql).all(...values)));
});

Deno.test("0.1.0: Web Storage opens", async () => {
  for (const item of Object.entries(JSON.parse(dump("web_storage.json")))) {
    sessionStorage.setItem(...item);
  }
  await check(() => webStorageStore(sessionStorage)).finally(() => sessionStorage.clear());
});

Deno.test("0.1.0: Deno KV opens", async () => {
  using kv = await Deno.openKv(":memory:");
  for (const { key, value } of JSON.parse(dump("deno_kv.json"))) await kv.set(key, value);
  await check(() => denoKvStore(kv));
});

Deno.test("0.1.0: a DynamoDB table opens", async () => {
  const { client, open, stop } = await startDynamoDb();
  try {
    for (const Item of JSON.parse(dump("dynamodb.json"))) {
      await client.putItem({ TableName: TABLE, Item });
    }
    await check(open);
  } finally {
    await stop();
  }
});

testNeeding("redis-server", REDIS, "0.1.0: Redis opens", async () => {
  await using server = await startRedis();
  for (const hash of Object.entries(JSON.parse(dump("redis.json")))) {
    await server.client.hSet(...hash);
  }
  await check(() => redisStore(server.client));
});

testNeeding("postgresql", INITDB, "0.1.0: a PostgreSQL database opens", async () => {
  await using server = await startPostgres();
  // A line that starts with a backslash is a command of psql.
  await server.connect().query(String(dump("postgres.sql")).replace(/^\\.*/gm, ""));
  const pool = server.connect();
  await check(() => postgresStore(pool));
});
