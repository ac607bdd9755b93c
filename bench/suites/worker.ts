import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { checkCsv } from "../data/check.ts";
import { CSV_FILES, JSON_FILES, pick } from "../data/datasets.ts";
import { columnsIn } from "../data/generate.ts";
import { readText } from "../harness/io.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { fromRoot, MB } from "../harness/process.ts";
import { geometricMean, median } from "../harness/statistics.ts";
import type { Measurement, Suite } from "../harness/suite.ts";

const RUNS = 3;
const TARGET = 5;
const SAMPLE_MS = 100;
const CASES = pick(JSON_FILES, "movies", "earthquakes", "flights", "zipcodes", "birdstrikes");

const run = promisify(execFile);

interface Workerd extends AsyncDisposable {
  url: string;
  inspector: WebSocket;
}

function freeAddress(): string {
  using probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return `127.0.0.1:${probe.addr.port}`;
}

/** workerd by itself. `wrangler dev` puts two proxies in front, which would be what is measured. */
async function startWorkerd(scratch: string): Promise<Workerd> {
  const entry = fromRoot("bench/contenders/worker.ts");
  const flags = ["--config", fromRoot("bench/deno.json"), "-o", join(scratch, "worker.js")];
  await run(Deno.execPath(), ["task", "bundle:worker", ...flags, entry], { cwd: fromRoot("") });

  const [address, debugging] = [freeAddress(), freeAddress()];
  const [, date] = /^compatibility_date = (".*")/m.exec(readText(fromRoot("wrangler.toml")))!;
  const config = join(scratch, "workerd.capnp");
  Deno.writeTextFileSync(
    config,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      v8Flags = ["--expose-gc"],
      services = [(name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = ${date}))],
      sockets = [(name = "http", address = "${address}", http = (), service = "main")]);`,
  );

  const { default: workerd } = await import("npm:workerd@1.20261208.1");
  const child = spawn(workerd.default, ["serve", config, `--inspector-addr=${debugging}`], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(child, "exit");
  const url = `http://${address}`;
  while (!(await fetch(`${url}/rowstream/healthz`, { method: "HEAD" }).catch(() => false))) {
    if (child.exitCode !== null) throw new Error("workerd did not start");
    await sleep(50);
  }
  const inspector = new WebSocket(`ws://${debugging}/main`);
  await once(inspector, "open");
  return {
    url,
    inspector,
    [Symbol.asyncDispose]: async () => void (child.kill("SIGKILL"), await exited),
  };
}

/** The seconds that curl takes to send the file and to receive the whole answer. */
async function transfer(
  url: string,
  input: string,
  output: string,
  flags: string[] = [],
): Promise<number> {
  const { stdout } = await run("curl", [
    ...["-sS", "--fail", "--noproxy", "*", "-H", "Expect:", "-w", "%{time_total}"],
    ...["-X", "POST", "-T", input, "-o", output, ...flags, url],
  ], { env: { ...Deno.env.toObject(), LC_ALL: "C" } });
  return Number(stdout);
}

/**
 * The most MB of heap and buffers that the isolate had in use during `work`. Each sample follows a
 * garbage collection, as a Worker is stopped only for memory that cannot be freed.
 */
async function peakMemory(
  { url, inspector }: Workerd,
  work: () => Promise<unknown>,
): Promise<number> {
  let isOver = false;
  let peak = 0;
  async function sample(): Promise<void> {
    for (; !isOver; await sleep(SAMPLE_MS)) {
      await fetch(`${url}/collect-garbage`, { method: "POST" });
      inspector.send(JSON.stringify({ id: 1, method: "Runtime.getHeapUsage" }));
      const [{ data }] = await once(inspector, "message");
      const { usedSize, backingStorageSize } = JSON.parse(data).result;
      peak = Math.max(peak, usedSize + backingStorageSize);
    }
  }
  await Promise.all([work().finally(() => isOver = true), sample()]);
  return peak / MB;
}

const speed = {
  title: "The Worker",
  method:
    "`POST /json2csv` in workerd, from curl on the same machine, against the same Hono route " +
    `built on \`@json2csv/whatwg\`. MB/s of input; medians of ${RUNS} requests, after one that is ` +
    "checked. Rowstream holds the body and reads it at least twice, for the complete header and " +
    "a true status. With `duplex=true` it streams a body over 8 MiB, as the rival does.",
  async measure({ size, data, scratch }) {
    await using server = await startWorkerd(scratch);
    const output = join(scratch, "worker.csv");
    const rows: string[][] = [];
    const ratios: number[] = [];
    for (const dataset of CASES.filter(({ name }) => data.length === 0 || data.includes(name))) {
      const input = await dataset.input(size);
      const isNested = columnsIn(input).some(({ keys }) => keys.length > 1);
      const speeds: number[] = [];
      for (
        const route of [
          "rowstream/json2csv",
          "rowstream/json2csv?duplex=true",
          `rival/json2csv?flatten=${isNested}`,
        ]
      ) {
        const send = () => transfer(`${server.url}/${route}`, input.path, output);
        await send();
        await checkCsv(readText(output), { data: dataset, input });
        const seconds: number[] = [];
        while (seconds.length < RUNS) seconds.push(await send());
        speeds.push(input.bytes / MB / median(seconds));
      }
      ratios.push(speeds[0] / speeds[2]);
      rows.push([dataset.name, ...speeds.map(figure), `${figure(ratios.at(-1)!)}x`]);
    }
    const mean = geometricMean(ratios);
    return `${table(["Data", "Rowstream", "With duplex", "@json2csv/whatwg", "Ratio"], rows)}\n\n` +
      table(["Target", "Geometric mean", "Result"], [
        [`${TARGET}x @json2csv/whatwg`, `${figure(mean)}x`, verdict(mean >= TARGET)],
      ]);
  },
} satisfies Measurement;

const MEMORY_CASES = [
  ...pick(JSON_FILES, "movies", "earthquakes", "flights").map((data) => ({
    data,
    route: "json2csv",
  })),
  ...pick(CSV_FILES, "movies", "earthquakes", "flights").map((data) => ({
    data,
    route: "csv2json",
  })),
];

const memory = {
  title: "The Worker's memory",
  method: "MB of heap and buffers in use in the isolate, in workerd with no binding, so that the " +
    `whole body is held. The most of samples ${SAMPLE_MS} ms apart, each after a garbage collection.`,
  async measure({ size, data: names, scratch }) {
    await using server = await startWorkerd(scratch);
    const output = join(scratch, "worker.out");
    const url = (route: string) => `${server.url}/rowstream/${route}`;
    const rows: string[][] = [];
    for (const { data, route } of MEMORY_CASES) {
      if (names.length > 0 && !names.includes(data.name)) continue;
      const { path } = await data.input(size);
      const peaks: number[] = [];
      for (const each of [route, "convert", "convert?to=xlsx", "inspect"]) {
        peaks.push(await peakMemory(server, () => transfer(url(each), path, output)));
      }
      rows.push([`${data.name}.${data.format}`, ...peaks.map(figure)]);
    }
    const { path } = await CASES[0].input(size / 10);
    const slowly = () => transfer(url("json2csv"), path, "/dev/null", ["--limit-rate", "400k"]);
    const crowd = await peakMemory(
      server,
      () => Promise.all(Array.from({ length: 20 }, slowly)),
    );
    return `${table(["Data", "Literal route", "/convert", "To XLSX", "/inspect"], rows)}\n\n` +
      `Twenty clients that each upload ${size / 10} MB at 400 kB/s all finish, in ${
        figure(crowd)
      } MB.`;
  },
} satisfies Measurement;

export default [speed, memory] satisfies Suite;
