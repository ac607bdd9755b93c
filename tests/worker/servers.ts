/** Starts the service in a process of its own, on a free port of the loopback interface. */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { delimiter, dirname, join } from "node:path";
import { promisify, stripVTControlCharacters } from "node:util";
import { ROOT } from "../needs.ts";

const { tasks } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
const START_MS = 120_000;

/**
 * The Worker of wrangler.toml in workerd. `flags` go to `wrangler dev`, such as
 * `["--env", "exports"]`, `["--var", "NAME:value"]` or `["--config", path]`.
 */
export function startWorkerd(flags = []) {
  return start((folder) => [
    ...tasks.wrangler.split(" ").slice(1),
    "dev",
    ...["--ip", "127.0.0.1", "--port", "0", "--inspector-port", "0", "--persist-to", folder],
    ...flags,
  ], { WRANGLER_SEND_METRICS: "false", CLOUDFLARE_CF_FETCH_ENABLED: "false" });
}

/** The module `entry` in workerd, with the compatibility date of wrangler.toml and these `settings`. */
export async function startEntry(entry, settings = {}) {
  const folder = await Deno.makeTempDir({ prefix: "rowstream-entry-" });
  const config = join(folder, "wrangler.json");
  const main = join(folder, "main.js");
  const toml = Deno.readTextFileSync(join(ROOT, "wrangler.toml"));
  const [, compatibility_date] = /^compatibility_date = "(.*)"/m.exec(toml);
  const remove = () => Deno.remove(folder, { recursive: true });
  try {
    await promisify(execFile)(Deno.execPath(), ["task", "bundle:worker", entry, "-o", main], {
      cwd: ROOT,
    });
    const worker = { name: "entry", main, compatibility_date, ...settings };
    Deno.writeTextFileSync(config, JSON.stringify(worker));
    const server = await startWorkerd(["--config", config]);
    const stop = () => server.stop().then(remove);
    return { ...server, stop, [Symbol.asyncDispose]: stop };
  } catch (error) {
    await remove();
    throw error;
  }
}

/** `rowstream serve` in Deno, with these flags and environment variables. */
export function startDeno(flags = [], env = {}) {
  return startScript(["src/cli/main.ts", "serve", "--port", "0", ...flags], env);
}

/** Any Deno script that prints its address once it listens. */
export function startScript(args, env = {}) {
  return start(() => ["run", "-A", ...args], env);
}

/** Gives `url`, `pid`, the server's own temporary `folder`, `log()` and `stop()`. Suits `await using`. */
async function start(argsFor, env) {
  const folder = await Deno.makeTempDir({ prefix: "rowstream-server-" });
  const PATH = dirname(Deno.execPath()) + delimiter + Deno.env.get("PATH");
  const child = spawn(Deno.execPath(), argsFor(folder), {
    cwd: ROOT,
    env: { ...Deno.env.toObject(), PATH, TMPDIR: folder, NO_COLOR: "1", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const closed = once(child, "close");
  const ready = Promise.withResolvers();
  let log = "";
  for (const output of [child.stdout, child.stderr]) {
    output.setEncoding("utf8").on("data", (text) => {
      log += stripVTControlCharacters(text);
      const address = /(?:Ready|Listening) on (http:\/\/[\w.]+:\d+)\D/.exec(log);
      if (address) ready.resolve(address[1]);
    });
  }
  async function stop() {
    child.kill("SIGTERM");
    await closed;
    await Deno.remove(folder, { recursive: true }).catch(() => {});
  }
  const fail = () => ready.reject(new Error(`The server did not start:\n${log}`));
  const timer = setTimeout(fail, START_MS);
  closed.then(fail);
  try {
    const url = await ready.promise;
    return { url, pid: child.pid, folder, log: () => log, stop, [Symbol.asyncDispose]: stop };
  } catch (error) {
    await stop();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Starts a server of each runtime for the tests of one file. Returns a `test(name, fn, only?)` that
 * runs `fn(server)` against each, or against the one that is named. `test.servers` has them by name.
 */
export function testsAgainst(starters) {
  const servers = {};
  Deno.test.beforeAll(() =>
    Promise.all(
      Object.entries(starters).map(async ([name, start]) => servers[name] = await start()),
    )
  );
  Deno.test.afterAll(() => Promise.all(Object.values(servers).map(({ stop }) => stop())));
  const test = (name, fn, only) => {
    for (const runtime of only ? [only] : Object.keys(starters)) {
      Deno.test(`${runtime}: ${name}`, () => fn(servers[runtime]));
    }
  };
  return Object.assign(test, { servers });
}
