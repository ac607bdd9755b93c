import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { runCli } from "../contenders/cli.ts";
import { checkCsv, expectEqual } from "../data/check.ts";
import { JSON_FILES, pick } from "../data/datasets.ts";
import { readChunks, writeAll } from "../harness/io.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { fromRoot, MB } from "../harness/process.ts";
import { median } from "../harness/statistics.ts";
import type { Measurement } from "../harness/suite.ts";

const RUNS = 7;
const MOST_TIME = 1.3;
const MOST_MB = 150;
const MOST_LINKED_MB = 200;
const LEAST_LINKED_SPEED = 0.5;
/** The large inputs are this many times `--size`: 1 GB by default. */
const LARGE = 50;
const ITEMS = 3;
const ONE_THREAD = ["--threads", "1"];
const LINE_FEED = 0x0a;

/** A document of many orders, each written by `member`. */
interface Layout {
  name: string;
  open: string;
  member(id: number): string;
  close: string;
}

const order = (id: number, rest = "") =>
  `{"id":${id},"placed":"2024-03-${10 + id % 19}","customer":{"name":"Customer ${id % 9973}",` +
  `"city":"Oslo"},"total":${id % 1000}.5,"paid":${id % 3 > 0}${rest}}`;
const item = (id: number, i: number) =>
  `{"sku":"SKU-${(id + i) % 5000}","quantity":${i + 1},"price":${id % 90}.25}`;

const WRAPPER: Layout = {
  name: "Wrapper",
  open: '{"page":1,"orders":[',
  member: order,
  close: '],"next":null}',
};
const MAP: Layout = {
  name: "Map",
  open: '{"orders":{',
  member: (id) => `"order-${id}":${order(id)}`,
  close: "}}",
};
const NESTED: Layout = {
  name: "Nested",
  open: "[",
  member: (id) => order(id, `,"items":[${Array.from({ length: ITEMS }, (_, i) => item(id, i))}]`),
  close: "]",
};

/** Writes at least `size` MB, and returns the number of orders. */
function generate({ open, member, close }: Layout, size: number, path: string): number {
  using file = Deno.createSync(path);
  const encoder = new TextEncoder();
  let count = 0;
  for (let bytes = 0; bytes < size * MB;) {
    const start = count === 0 ? open : ",";
    const block = encoder.encode(start + Array.from({ length: 1000 }, () => member(count++)));
    writeAll(file, block);
    bytes += block.length;
  }
  writeAll(file, encoder.encode(close));
  return count;
}

/** No cell holds a line break. */
function rowsIn(path: string): number {
  let lines = 0;
  for (const chunk of readChunks(path)) {
    for (let at = -1; (at = chunk.indexOf(LINE_FEED, at + 1)) >= 0;) lines++;
  }
  return lines - 1;
}

async function measured(args: string[]): Promise<{ ms: number; peak: number }> {
  const start = performance.now();
  const printed = await runCli(args, ["--preload", fromRoot("bench/harness/print_peak.ts")]);
  return { ms: performance.now() - start, peak: parseInt(printed) / MB };
}

const automatic = {
  title: "The automatic command",
  method: "The whole life of `rowstream FILE -o out.csv` and of `rowstream json2csv FILE -o " +
    `out.csv\` on a plain array. Medians of ${RUNS} alternating runs, after one that is not timed.`,
  async measure({ size, scratch }) {
    const output = join(scratch, "out.csv");
    const rows: string[][] = [];
    for (const data of pick(JSON_FILES, "movies", "earthquakes", "flights")) {
      const input = await data.input(size);
      const times: number[][] = [[], []];
      for (let run = 0; run <= RUNS; run++) {
        for (const [i, command] of [["json2csv"], []].entries()) {
          const { ms } = await measured([...command, input.path, "-o", output]);
          if (run > 0) times[i].push(ms);
          else await checkCsv(Deno.readTextFileSync(output), { data, input });
        }
      }
      const [literal, own] = times.map(median);
      const ratio = own / literal;
      rows.push([
        data.name,
        `${figure(literal)} ms`,
        `${figure(own)} ms`,
        `${figure(ratio)}x`,
        verdict(ratio <= MOST_TIME),
      ]);
    }
    return table(["Data", "json2csv", "Automatic", "Time", `At most ${MOST_TIME}x`], rows);
  },
} satisfies Measurement;

const wrapped = {
  title: "Memory of the automatic command",
  method: "Peak resident memory, runtime included, of `rowstream FILE -o out.csv` on orders " +
    "inside one object: in an array, and in a map by key. The check counts the rows.",
  async measure({ size, scratch }) {
    const [input, output] = ["large.json", "large.csv"].map((name) => join(scratch, name));
    const rows: string[][] = [];
    for (const layout of [WRAPPER, MAP]) {
      const count = generate(layout, LARGE * size, input);
      const row = [layout.name, figure(LARGE * size)];
      for (const flags of [ONE_THREAD, []]) {
        const { peak } = await measured([input, "-o", output, ...flags]);
        expectEqual("Rows", rowsIn(output), count);
        rmSync(output);
        row.push(`${figure(peak)} MB`, verdict(peak < MOST_MB));
      }
      rmSync(input);
      rows.push(row);
    }
    const under = `Under ${MOST_MB} MB`;
    return table(["Shape", "MB of input", "One thread", under, "All cores", under], rows);
  },
} satisfies Measurement;

const linked = {
  title: "Linked tables",
  method: `Orders of ${ITEMS} items each, as one CSV file with the items in a cell, and as a ` +
    "folder of linked tables. One run each, on one thread. The check counts the rows of every table.",
  async measure({ size, scratch }) {
    const [input, file, folder] = ["orders.json", "flat.csv", "tables/"].map((name) =>
      join(scratch, name)
    );
    const count = generate(NESTED, LARGE * size, input);
    const flat = await measured([input, "-o", file, ...ONE_THREAD]);
    expectEqual("Rows", rowsIn(file), count);
    rmSync(file);
    const { ms, peak } = await measured([input, "-o", folder, ...ONE_THREAD]);
    expectEqual("Files", readdirSync(folder).length, 3);
    expectEqual("Orders", rowsIn(join(folder, "orders.csv")), count);
    expectEqual("Items", rowsIn(join(folder, "items.csv")), ITEMS * count);
    for (const path of [input, folder]) rmSync(path, { recursive: true });
    const speed = (ms: number) => figure(1000 * LARGE * size / ms);
    return table([
      "MB of input",
      "Flat, MB/s",
      "Linked, MB/s",
      `At least ${LEAST_LINKED_SPEED}x`,
      "Peak memory",
      `Under ${MOST_LINKED_MB} MB`,
    ], [[
      figure(LARGE * size),
      speed(flat.ms),
      speed(ms),
      verdict(flat.ms / ms >= LEAST_LINKED_SPEED),
      `${figure(peak)} MB`,
      verdict(peak < MOST_LINKED_MB),
    ]]);
  },
} satisfies Measurement;

export default [automatic, wrapped, linked];
