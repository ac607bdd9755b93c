/**
 * Every store on its real service. `start` gives a way to open stores on one set of data, a count
 * of the parts that the service holds, and a way to stop.
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import {
  denoKvStore,
  dynamoDbStore,
  fileStore,
  redisStore,
  sqlStore,
  webStorageStore,
} from "../../src/tree/mod.ts";
import { createCluster, dynalite, DynamoDB } from "./deps.ts";
import {
  INITDB,
  LOOPBACK,
  REDIS,
  startPostgres,
  startRedis,
  startRedisCluster,
  temporaryFolder,
} from "./servers.ts";

export const TABLE = "trees";

export async function startDynamoDb() {
  const server = dynalite({ createTableMs: 0 });
  await new Promise((resolve) => server.listen(0, LOOPBACK, resolve));
  const client = new DynamoDB({
    endpoint: `http://${LOOPBACK}:${server.address().port}`,
    region: "local",
    defaultsMode: "standard",
    credentials: { accessKeyId: "dummy", secretAccessKey: "dummy" },
  });
  await client.createTable({
    TableName: TABLE,
    BillingMode: "PAY_PER_REQUEST",
    AttributeDefinitions: ["tree", "part"].map((AttributeName) => ({
      AttributeName,
      AttributeType: "S",
    })),
    KeySchema: [{ AttributeName: "tree", KeyType: "HASH" }, {
      AttributeName: "part",
      KeyType: "RANGE",
    }],
  });
  while ((await client.describeTable({ TableName: TABLE })).Table.TableStatus !== "ACTIVE");
  return {
    client,
    open: () => dynamoDbStore(client, TABLE),
    async count() {
      let [count, page] = [0, {}];
      do {
        const ExclusiveStartKey = page.LastEvaluatedKey;
        page = await client.scan({ TableName: TABLE, Select: "COUNT", ExclusiveStartKey });
        count += page.Count;
      } while (page.LastEvaluatedKey);
      return count;
    },
    async stop() {
      client.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

async function countFields(nodes) {
  let count = 0;
  for (const { client } of nodes) {
    for (const key of await client.keys("*")) count += await client.hLen(key);
  }
  return count;
}

async function startOneRedis() {
  const server = await startRedis();
  return {
    open: () => redisStore(server.client),
    count: () => countFields([server]),
    stop: server.stop,
  };
}

async function startCluster() {
  const { nodes, stop } = await startRedisCluster();
  const client = await createCluster({ rootNodes: [{ socket: nodes[0].address }] }).connect();
  return {
    open: () => redisStore(client),
    count: () => countFields(nodes),
    stop: () => client.close().then(stop),
  };
}

/** A store on a pool or a client of `pg`. */
export function postgresStore(pool, table) {
  const query = async (sql, parameters) => (await pool.query(sql, parameters)).rows;
  return sqlStore(query, { placeholders: "$1", table });
}

async function startPool() {
  const { connect, stop } = await startPostgres();
  const pool = connect();
  return {
    open: () => postgresStore(pool),
    count: async () => (await pool.query("SELECT part FROM rowstream_trees")).rowCount,
    stop,
  };
}

function startSqlite(options, bind) {
  const database = new DatabaseSync(":memory:");
  const table = options.table ?? "rowstream_trees";
  return {
    open: () => sqlStore((sql, values) => database.prepare(sql).all(...bind(values)), options),
    count: () => database.prepare(`SELECT count(*) AS n FROM "${table}"`).get().n,
    stop: () => database.close(),
  };
}

async function startDenoKv() {
  const kv = await Deno.openKv(":memory:");
  return {
    open: () => denoKvStore(kv),
    count: async () => (await Array.fromAsync(kv.list({ prefix: [] }))).length,
    stop: () => kv.close(),
  };
}

function startFiles() {
  const folder = temporaryFolder();
  const entries = () => readdirSync(folder.path, { recursive: true, withFileTypes: true });
  const isPartOrLitter = (entry) =>
    entry.isFile() || !readdirSync(join(entry.parentPath, entry.name)).length;
  return {
    open: () => fileStore(folder.path),
    count: () => entries().filter(isPartOrLitter).length,
    stop: folder[Symbol.dispose],
  };
}

export const SERVICES = [
  { name: "files", start: startFiles },
  {
    name: "Web Storage",
    start: () => ({
      open: () => webStorageStore(sessionStorage),
      count: () => sessionStorage.length,
      stop: () => sessionStorage.clear(),
    }),
  },
  { name: "Deno KV", start: startDenoKv },
  { name: "SQLite", start: () => startSqlite({}, (values) => values) },
  {
    name: "SQLite with numbered parameters",
    start: () =>
      startSqlite({ table: "order", placeholders: "$1" }, (values) => [
        Object.fromEntries(values.map((value, index) => [`$${index + 1}`, value])),
      ]),
  },
  { name: "PostgreSQL", needs: "postgresql", isMissing: !INITDB, start: startPool },
  { name: "Redis", needs: "redis-server", isMissing: !REDIS, start: startOneRedis },
  { name: "Redis cluster", needs: "redis-server", isMissing: !REDIS, start: startCluster },
  { name: "DynamoDB", start: startDynamoDb },
];
