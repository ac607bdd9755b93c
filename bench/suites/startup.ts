import { join } from "node:path";
import { runCli } from "../contenders/cli.ts";
import { checkCsv, checkJson, checkRows } from "../data/check.ts";
import { CSV_FILES, JSON_FILES, pick } from "../data/datasets.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { fromRoot, MB, runDeno } from "../harness/process.ts";
import { median } from "../harness/statistics.ts";
import type { Measurement } from "../harness/suite.ts";

const RUNS = 11;
const PASSES = [1, 2, 3, 10];
const TARGET_MS = 100;
const RECORDS = [{ id: 1, name: "one" }];
const DIRECTIONS = [
  { command: "json2csv", files: JSON_FILES, check: checkCsv },
  { command: "csv2json", files: CSV_FILES, check: checkJson },
];

async function time(run: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

const startUp = {
  title: "Start-up",
  method: "The whole life of a process: the CLI converting one record, and an empty script. " +
    `Medians of ${RUNS} alternating runs, after one that fills Deno's caches.`,
  async measure({ scratch }) {
    const [script, json, csv] = ["empty.ts", "one.json", "one.csv"].map((f) => join(scratch, f));
    Deno.writeTextFileSync(script, "");
    Deno.writeTextFileSync(json, JSON.stringify(RECORDS));

    const emptyTimes: number[] = [];
    const cliTimes: number[] = [];
    for (let run = 0; run <= RUNS; run++) {
      emptyTimes.push(await time(() => runDeno([script], "deno.json")));
      cliTimes.push(await time(() => runCli(["json2csv", json, "-o", csv])));
    }
    await checkRows(Deno.readTextFileSync(csv), RECORDS, RECORDS.length);

    const empty = median(emptyTimes.slice(1));
    const cli = median(cliTimes.slice(1));
    return table(["Target", "Empty script", "CLI", "Result"], [[
      `Within ${TARGET_MS} ms of an empty script`,
      `${figure(empty)} ms`,
      `${figure(cli)} ms`,
      verdict(cli - empty <= TARGET_MS),
    ]]);
  },
} satisfies Measurement;

const firstRun = {
  title: "First run",
  method: "The whole life of the CLI on one file of movies, from file to file, so that start-up " +
    `and the compiler's warm-up count. Medians of ${RUNS} runs.`,
  async measure({ size, scratch }) {
    const output = join(scratch, "output");
    const rows: string[][] = [];
    for (const { command, files, check } of DIRECTIONS) {
      const [data] = pick(files, "movies");
      const input = await data.input(size);
      const times: number[] = [];
      while (times.length < RUNS) {
        times.push(await time(() => runCli([command, input.path, "-o", output])));
      }
      await check(Deno.readTextFileSync(output), { data, input });
      const megabytes = Deno.statSync(input.path).size / MB;
      const ms = median(times);
      rows.push([command, figure(megabytes), figure(ms), figure(1000 * megabytes / ms)]);
    }
    return table(["Command", "MB", "Milliseconds", "MB/s"], rows);
  },
} satisfies Measurement;

const warmUp = {
  title: "Warm-up",
  method: "One process sends movies through a new stream again and again. Milliseconds and page " +
    `faults of each pass, as medians of ${RUNS} processes. The plain stream converts nothing.`,
  async measure({ size }) {
    const { path } = await pick(JSON_FILES, "movies")[0].input(size);
    const rows: string[][] = [];
    for (const stream of ["TransformStream", "JsonToCsvStream"]) {
      const runs: [ms: number, faults: number][][] = [];
      while (runs.length < RUNS) {
        const args = [fromRoot("bench/harness/passes.ts"), stream, path, `${PASSES.at(-1)}`];
        runs.push(JSON.parse(await runDeno(args)));
      }
      const of = (pass: number, i: number) => figure(median(runs.map((run) => run[pass - 1][i])));
      rows.push([stream, ...PASSES.map((pass) => `${of(pass, 0)} ms, ${of(pass, 1)} faults`)]);
    }
    return table(["Stream", ...PASSES.map((pass) => `Pass ${pass}`)], rows);
  },
} satisfies Measurement;

export default [startUp, firstRun, warmUp];
