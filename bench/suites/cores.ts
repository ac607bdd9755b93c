import { createReadStream, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { runCli } from "../contenders/cli.ts";
import { ENGINES, folderOf, runEngine, type Task } from "../contenders/engines.ts";
import { checkCsv, checkRecords, expectEqual } from "../data/check.ts";
import { columnsIn, type Dataset, dataset } from "../data/generate.ts";
import type { Row } from "../data/records.ts";
import * as samples from "../data/samples.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { median } from "../harness/statistics.ts";
import type { Job, Measurement } from "../harness/suite.ts";

/** The default `--size` gives 300 MB. */
const SCALE = 15;
const RUNS = 3;
const TARGET = 3;

const file = (name: "movies" | "flights", format: Dataset["format"]) =>
  dataset({ name, format, group: "", sample: samples[name] });

function command(name: string, ...flags: string[]) {
  const run = ({ format, input, output }: Task) =>
    runCli([format === "csv" ? "csv2json" : "json2csv", input, "-o", output, ...flags]);
  return { name, isMissing: false, run };
}

const CONTENDERS = [
  command("Rowstream"),
  command("Rowstream, 1 thread", "--threads", "1"),
  ...ENGINES.map((engine) => ({
    name: engine.name,
    isMissing: folderOf(engine) === undefined,
    run: (task: Task) => runEngine(engine, task),
  })),
];
const RIVALS_FROM = 2;

/** By rounds of the sample, because the whole is too long for a string. */
async function checkNdjson(path: string, { data, input }: Job<Dataset>): Promise<void> {
  const sample = await data.sample();
  let round: Row[] = [];
  let count = 0;
  for await (const line of createInterface({ input: createReadStream(path) })) {
    count++;
    if (round.push(JSON.parse(line)) < sample.length) continue;
    checkRecords(round, sample, round.length);
    round = [];
  }
  checkRecords(round, sample, round.length);
  expectEqual("Records", count, input.count);
}

function race(title: string, files: Dataset[]): Measurement {
  return {
    title,
    method: `The whole life of a process that converts one file of ${SCALE} times --size into ` +
      `another, on all cores. Milliseconds, as medians of ${RUNS} alternating runs for each of ` +
      "--rounds, after one whose output is checked.",
    async measure({ size, only, data: names, rounds, scratch }) {
      const chosen = CONTENDERS.map(({ name, isMissing }) =>
        !isMissing && (only.length === 0 || only.some((it) => name.toLowerCase().includes(it)))
      );
      const rows: string[][] = [];
      for (const data of files.filter(({ name }) => names.length === 0 || names.includes(name))) {
        const { format } = data;
        const input = await data.input(SCALE * size);
        const output = join(scratch, format === "csv" ? "out.ndjson" : "out.csv");
        const task = { format, input: input.path, output, columns: columnsIn(input) };
        const times: number[][] = CONTENDERS.map(() => []);
        for (let run = 0; run <= RUNS * rounds; run++) {
          for (const [i, contender] of CONTENDERS.entries()) {
            if (!chosen[i]) continue;
            rmSync(output, { force: true });
            const start = performance.now();
            await contender.run(task);
            if (run > 0) times[i].push(performance.now() - start);
            else {
              const job = { data, input };
              await (format === "csv"
                ? checkNdjson(output, job)
                : checkCsv(Deno.readTextFileSync(output), job))
                .catch((error) => {
                  throw new Error(`${contender.name}, ${data.name}.${format}: ${error.message}`);
                });
            }
          }
        }
        const medians = times.map((own) => own.length > 0 ? median(own) : Infinity);
        const ratio = Math.min(...medians.slice(RIVALS_FROM)) / medians[0];
        const cells = medians.map((ms, i) =>
          chosen[i] ? figure(ms) : CONTENDERS[i].isMissing ? "missing" : ""
        );
        const isJudged = chosen[0] && chosen.slice(RIVALS_FROM).every(Boolean);
        rows.push([
          `${data.name}.${format}`,
          ...cells,
          ratio > 0 && ratio < Infinity ? `${figure(ratio)}x` : "",
          isJudged ? verdict(ratio >= TARGET) : "not judged",
        ]);
      }
      const header = ["File", ...CONTENDERS.map(({ name }) => name), "Over the fastest"];
      return table([...header, `${TARGET}x`], rows);
    },
  };
}

export default [
  race("All cores: JSON to CSV", [
    file("movies", "ndjson"),
    file("flights", "ndjson"),
    file("movies", "json"),
  ]),
  race("All cores: CSV to NDJSON", [file("movies", "csv"), file("flights", "csv")]),
];
