import { join } from "node:path";
import { runCli } from "../contenders/cli.ts";
import { checkRows } from "../data/check.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { runDeno } from "../harness/process.ts";
import { median } from "../harness/statistics.ts";
import type { Measurement } from "../harness/suite.ts";

const RUNS = 11;
const TARGET_MS = 100;
const RECORDS = [{ id: 1, name: "one" }];

async function time(run: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

export default {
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
