/**
 * Every store on its real service. `start` gives a way to open stores on one set of data, a count
 * of the parts that the service holds, and a way to stop.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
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
import { program } from "../needs.ts";
import { createClient, dynalite, DynamoDB } from "./deps.ts";

const LOOPBACK = "127.0.0.1";
export const TABLE = "trees";

export function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), "rowstream-tree-"));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true }) };
}

async function freePort() {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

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

async function startRedis() {
  const port = await freePort();
  const server = spawn(program("redis-server"), [
    "--bind",
    LOOPBACK,
    "--port",
    `${port}`,
    "--save",
    "",
  ]);
  const exited = once(server, "exit");
  await new Promise((resolve, reject) => {
    let log = "";
    server.stdout.on("data", (text) => (log += text).includes("Ready to accept") && resolve());
    exited.then(() => reject(new Error(`redis-server stopped:\n${log}`)));
  });
  const client = await createClient({ socket: { host: LOOPBACK, port } }).connect();
  return {
    open: () => redisStore(client),
    async count() {
      const sizes = await Promise.all((await client.keys("*")).map((key) => client.hLen(key)));
      return sizes.reduce((sum, size) => sum + size, 0);
    },
    async stop() {
      await client.close();
      server.kill();
      await exited;
    },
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
  { name: "Redis", needs: "redis-server", start: startRedis },
  { name: "DynamoDB", start: startDynamoDb },
];
