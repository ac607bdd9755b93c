import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { checkCsv } from "../data/check.ts";
import { JSON_FILES, pick } from "../data/datasets.ts";
import { columnsIn } from "../data/generate.ts";
import { readText } from "../harness/io.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { fromRoot, MB } from "../harness/process.ts";
import { geometricMean, median } from "../harness/statistics.ts";
import type { Measurement } from "../harness/suite.ts";

const RUNS = 3;
const TARGET = 5;
const CASES = pick(JSON_FILES, "movies", "earthquakes", "flights", "zipcodes", "birdstrikes");

const run = promisify(execFile);

/** workerd by itself. `wrangler dev` puts two proxies in front, which would be what is measured. */
async function startWorkerd(scratch: string): Promise<{ url: string } & AsyncDisposable> {
  const entry = fromRoot("bench/contenders/worker.ts");
  const flags = ["--config", fromRoot("bench/deno.json"), "-o", join(scratch, "worker.js")];
  await run(Deno.execPath(), ["task", "bundle:worker", ...flags, entry], { cwd: fromRoot("") });

  const probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const address = `127.0.0.1:${probe.addr.port}`;
  probe.close();
  const [, date] = /^compatibility_date = (".*")/m.exec(readText(fromRoot("wrangler.toml")))!;
  const config = join(scratch, "workerd.capnp");
  Deno.writeTextFileSync(
    config,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = ${date}))],
      sockets = [(name = "http", address = "${address}", http = (), service = "main")]);`,
  );

  const { default: workerd } = await import("npm:workerd@1.20261208.1");
  const child = spawn(workerd.default, ["serve", config], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(child, "exit");
  const url = `http://${address}`;
  while (!(await fetch(`${url}/rowstream/healthz`, { method: "HEAD" }).catch(() => false))) {
    if (child.exitCode !== null) throw new Error("workerd did not start");
    await sleep(50);
  }
  return { url, [Symbol.asyncDispose]: async () => void (child.kill(), await exited) };
}

/** The seconds that curl takes to send the file and to receive the whole answer. */
async function transfer(url: string, input: string, output: string): Promise<number> {
  const { stdout } = await run("curl", [
    ...["-sS", "--fail", "--noproxy", "*", "-H", "Expect:", "-w", "%{time_total}"],
    ...["-X", "POST", "-T", input, "-o", output, url],
  ], { env: { ...Deno.env.toObject(), LC_ALL: "C" } });
  return Number(stdout);
}

export default {
  title: "The Worker",
  method:
    "`POST /json2csv` in workerd, from curl on the same machine, against the same Hono route " +
    `built on \`@json2csv/whatwg\`. MB/s of input; medians of ${RUNS} requests, after one that is ` +
    "checked. Up to 8 MiB Rowstream reads a body twice, for the complete header; larger ones stream.",
  async measure({ size, data, scratch }) {
    await using server = await startWorkerd(scratch);
    const output = join(scratch, "worker.csv");
    const rows: string[][] = [];
    const ratios: number[] = [];
    for (const dataset of CASES.filter(({ name }) => data.length === 0 || data.includes(name))) {
      const input = await dataset.input(size);
      const isNested = columnsIn(input).some(({ keys }) => keys.length > 1);
      const speeds: number[] = [];
      for (const route of ["rowstream/json2csv", `rival/json2csv?flatten=${isNested}`]) {
        const send = () => transfer(`${server.url}/${route}`, input.path, output);
        await send();
        await checkCsv(readText(output), { data: dataset, input });
        const seconds: number[] = [];
        while (seconds.length < RUNS) seconds.push(await send());
        speeds.push(input.bytes / MB / median(seconds));
      }
      ratios.push(speeds[0] / speeds[1]);
      rows.push([dataset.name, ...speeds.map(figure), `${figure(ratios.at(-1)!)}x`]);
    }
    const mean = geometricMean(ratios);
    return `${table(["Data", "Rowstream", "@json2csv/whatwg", "Ratio"], rows)}\n\n` +
      table(["Target", "Geometric mean", "Result"], [
        [`${TARGET}x @json2csv/whatwg`, `${figure(mean)}x`, verdict(mean >= TARGET)],
      ]);
  },
} satisfies Measurement;
