/** Real Redis and PostgreSQL servers, each on a free port of the loopback interface. */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { program } from "../needs.ts";
import { createClient, pg } from "./deps.ts";

export const LOOPBACK = "127.0.0.1";
const NOBODY = 65534;
const SLOTS = 16384;
/** Debian keeps the server's programs off the PATH. */
const DEBIAN = "/usr/lib/postgresql";

export const REDIS = program("redis-server");
export const INITDB = program("initdb") ??
  (existsSync(DEBIAN) ? readdirSync(DEBIAN) : [])
    .map((version) => join(DEBIAN, version, "bin", "initdb")).find(existsSync);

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

/** Starts a program, waits until it has logged `ready`, and gives a function that stops it. */
async function startServer(command, args, ready, options) {
  const server = spawn(command, args, options);
  const closed = once(server, "close");
  await new Promise((resolve, reject) => {
    let log = "";
    for (const output of [server.stdout, server.stderr]) {
      output.on("data", (text) => (log += text).includes(ready) && resolve());
    }
    closed.then(() => reject(new Error(`${command} stopped:\n${log}`)), reject);
  });
  return () => (server.kill(), closed);
}

/** One server with these lines of configuration, and a `client` for it. */
export async function startRedis(lines = [], isSentinel = false) {
  const folder = temporaryFolder();
  const address = { host: LOOPBACK, port: await freePort() };
  const config = [`bind ${LOOPBACK}`, `port ${address.port}`, 'save ""', ...lines];
  writeFileSync(join(folder.path, "redis.conf"), config.join("\n"));
  const stopServer = await startServer(
    REDIS,
    isSentinel ? ["redis.conf", "--sentinel"] : ["redis.conf"],
    isSentinel ? "+monitor" : "Ready to accept",
    { cwd: folder.path },
  );
  const client = await createClient({ socket: address }).connect();
  async function stop() {
    await client.close();
    await stopServer();
    folder[Symbol.dispose]();
  }
  return { address, client, stop, [Symbol.asyncDispose]: stop };
}

/** Three servers that share the slots. */
export async function startRedisCluster() {
  const nodes = [];
  for (let i = 0; i < 3; i++) {
    const bus = await freePort();
    const node = await startRedis(["cluster-enabled yes", `cluster-port ${bus}`]);
    const cluster = (...words) => node.client.sendCommand(["CLUSTER", ...words.map(String)]);
    await cluster("ADDSLOTSRANGE", Math.floor(SLOTS * i / 3), Math.floor(SLOTS * (i + 1) / 3) - 1);
    for (const other of nodes) await cluster("MEET", LOOPBACK, other.address.port, other.bus);
    nodes.push({ ...node, bus });
  }
  for (const { client } of nodes) {
    while (!String(await client.clusterInfo()).includes("cluster_state:ok")) await sleep(50);
  }
  const stop = () => Promise.all(nodes.map(({ stop }) => stop()));
  return { nodes, stop, [Symbol.asyncDispose]: stop };
}

/** An empty database. `connect(role)` gives a pool, by default the superuser's. */
export async function startPostgres() {
  const folder = temporaryFolder();
  // PostgreSQL refuses to run as root.
  const options = { cwd: folder.path, ...Deno.uid() === 0 && { uid: NOBODY, gid: NOBODY } };
  if (options.uid) chownSync(folder.path, NOBODY, NOBODY);
  const setup = "-D data -U admin --auth=trust --no-sync --no-locale -E UTF8";
  await promisify(execFile)(INITDB, setup.split(" "), options);
  const port = await freePort();
  const stopServer = await startServer(
    join(dirname(INITDB), "postgres"),
    ["-D", "data", "-h", LOOPBACK, "-p", `${port}`, "-k", "", "-F"],
    "ready to accept connections",
    options,
  );
  const pools = [];
  function connect(user = "admin", max = 4) {
    pools.push(new pg.Pool({ host: LOOPBACK, port, user, database: "postgres", max }));
    return pools.at(-1);
  }
  async function stop() {
    await Promise.all(pools.map((pool) => pool.end()));
    await stopServer();
    folder[Symbol.dispose]();
  }
  return { port, connect, stop, [Symbol.asyncDispose]: stop };
}
