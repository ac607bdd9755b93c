/** What is particular to one service. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import {
  dynamoDbStore,
  fileStore,
  JsonTree,
  sqlStore,
  validate,
  webStorageStore,
} from "../../src/tree/mod.ts";
import { temporaryFolder } from "./servers.ts";
import { startDynamoDb, TABLE } from "./services.ts";

Deno.test("DynamoDB: unprocessed items and keys are sent again", async () => {
  const { client, count, stop } = await startDynamoDb();
  // dynalite never throttles, so this client has it process two of each batch.
  const throttled = {
    putItem: (request) => client.putItem(request),
    deleteItem: (request) => client.deleteItem(request),
    query: (request) => client.query({ ...request, Limit: 3 }),
    async batchWriteItem({ RequestItems: { [TABLE]: requests } }) {
      await client.batchWriteItem({ RequestItems: { [TABLE]: requests.slice(0, 2) } });
      return { UnprocessedItems: { [TABLE]: requests.slice(2) } };
    },
    async batchGetItem({ RequestItems: { [TABLE]: { Keys, ConsistentRead } } }) {
      assert.equal(ConsistentRead, true);
      const done = await client.batchGetItem({
        RequestItems: { [TABLE]: { Keys: Keys.slice(-2) } },
      });
      return { ...done, UnprocessedKeys: { [TABLE]: { Keys: Keys.slice(0, -2) } } };
    },
  };
  try {
    const store = dynamoDbStore(throttled, TABLE);
    const data = { numbers: Array.from({ length: 40_000 }, (_, n) => n) };
    await store.save("t", data);
    assert.deepEqual((await store.load("t")).data, data);
    await store.delete("t");
    assert.equal(await count(), 0);
    await assert.rejects(dynamoDbStore(client, "absent").load("t"), (error) => {
      assert.deepEqual([error.code, error.cause.name], ["storage", "ResourceNotFoundException"]);
      return true;
    });
  } finally {
    await stop();
  }
});

Deno.test("Web Storage: a save past the quota keeps the old version and gives the room back", async () => {
  const store = webStorageStore(sessionStorage, { prefix: "app" });
  try {
    sessionStorage.setItem("other", "kept");
    await store.save("t", { a: 1 });
    await assert.rejects(store.save("t", { a: "x".repeat(11 * 2 ** 20) }), { code: "storage" });
    assert.deepEqual((await store.load("t")).data, { a: 1 });
    await assert.rejects(webStorageStore(sessionStorage).load("t"), { code: "not-found" });
    assert.equal(sessionStorage.length, 3);
  } finally {
    sessionStorage.clear();
  }
});

Deno.test("SQL: a table name is never SQL", () => {
  assert.throws(() => sqlStore(() => [], { table: 't"; DROP TABLE u' }), {
    code: "invalid-option",
  });
});

Deno.test("files: processes that share a store lose no update", async () => {
  using folder = temporaryFolder();
  await fileStore(folder.path).save("t", { n: 0 });
  // As a process leaves it that is killed in the middle of a swap.
  fs.mkdirSync(`${folder.path}/t-tree/bid-0000000000000000`);
  const script = `
    import { fileStore } from ${JSON.stringify(import.meta.resolve("../../src/tree/mod.ts"))};
    const store = fileStore(Deno.args[0]);
    for (let left = 20; left > 0;) {
      await store.load("t")
        .then(({ data, version }) => store.save("t", { n: data.n + 1 }, { ifVersion: version }))
        .then(() => left--, (error) => { if (error.code !== "conflict") throw error; });
    }`;
  const writer = new Deno.Command(Deno.execPath(), { args: ["eval", script, folder.path] });
  for (const { success, stderr } of await Promise.all([1, 2, 3].map(() => writer.output()))) {
    assert.ok(success, new TextDecoder().decode(stderr));
  }
  assert.deepEqual((await fileStore(folder.path).load("t")).data, { n: 60 });
  assert.equal(fs.readdirSync(`${folder.path}/t-tree`).length, 2);
});

Deno.test("validate gives the line and column, and a rounded number warns", () => {
  const { code, line, column } = validate('{\n  "é": ?,\n}');
  assert.deepEqual([code, line, column], ["invalid-json", 2, 8]);
  const warnings = [];
  new JsonTree('{"pi":3.14159265358979323846264}', {
    onWarning: ({ code }) => warnings.push(code),
  });
  assert.deepEqual(warnings, ["precision"]);
});
