import { rmSync } from "node:fs";
import { join } from "node:path";
import { runCli } from "../contenders/cli.ts";
import { checkRecords, checkRows, expectEqual } from "../data/check.ts";
import { CSV_FILES, JSON_FILES, pick } from "../data/datasets.ts";
import { type Dataset, generate } from "../data/generate.ts";
import type { Row } from "../data/records.ts";
import { readChunks } from "../harness/io.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { fromRoot, MB } from "../harness/process.ts";
import type { Measurement } from "../harness/suite.ts";

const LIMIT_MB = 150;
const GROWTH = 1.2;
const LINE_FEED = 0x0a;
const OPEN_BRACE = 0x7b;

// No movie holds a line break or a brace, so one byte marks each record of an output.
const DIRECTIONS = [
  { command: "json2csv", file: pick(JSON_FILES, "movies")[0], check: checkCsvFile },
  { command: "csv2json", file: pick(CSV_FILES, "movies")[0], check: checkJsonFile },
];

type Check = (path: string, sample: Row[], count: number) => void | Promise<void>;

async function checkCsvFile(path: string, sample: Row[], count: number): Promise<void> {
  expectEqual("Rows", occurrences(path, LINE_FEED) - 1, count);
  const lines = firstChunk(path).split("\n").slice(0, -1);
  await checkRows(lines.join("\n"), sample, lines.length - 1);
}

function checkJsonFile(path: string, sample: Row[], count: number): void {
  expectEqual("Records", occurrences(path, OPEN_BRACE), count);
  const text = firstChunk(path);
  const records = JSON.parse(`${text.slice(0, text.lastIndexOf("}") + 1)}]`);
  checkRecords(records, sample, records.length);
}

function firstChunk(path: string): string {
  const [chunk] = readChunks(path);
  return new TextDecoder().decode(chunk);
}

function occurrences(path: string, byte: number): number {
  let count = 0;
  for (const chunk of readChunks(path)) {
    for (let at = chunk.indexOf(byte); at >= 0; at = chunk.indexOf(byte, at + 1)) count++;
  }
  return count;
}

/** The CLI's peak resident memory in MB on a file of `size` MB. */
async function peak(
  { command, file, check }: { command: string; file: Dataset; check: Check },
  size: number,
  scratch: string,
): Promise<number> {
  const input = join(scratch, `large.${file.format}`);
  const output = join(scratch, "large.out");
  try {
    const { count } = await generate(file, size, input);
    const printed = await runCli(
      [command, input, "-o", output],
      ["--preload", fromRoot("bench/harness/print_peak.ts")],
    );
    await check(output, await file.sample(), count);
    return parseInt(printed) / MB;
  } finally {
    for (const path of [input, output]) rmSync(path, { force: true });
  }
}

export default {
  title: "Memory",
  method: "Peak resident memory of the CLI, runtime included, converting repeated movies from " +
    "file to file. The check counts every record and reads the cells of the first 64 KiB.",
  async measure({ size, scratch }) {
    const sizes = [10 * size, 100 * size];
    const rows: string[][] = [];
    for (const direction of DIRECTIONS) {
      const small = await peak(direction, sizes[0], scratch);
      const large = await peak(direction, sizes[1], scratch);
      rows.push([
        direction.command,
        `${figure(small)} MB`,
        `${figure(large)} MB`,
        verdict(large < LIMIT_MB),
        verdict(large <= small * GROWTH),
      ]);
    }
    return table([
      "Command",
      ...sizes.map((size) => `${figure(size)} MB input`),
      `Under ${LIMIT_MB} MB`,
      `Grows at most ${GROWTH}x`,
    ], rows);
  },
} satisfies Measurement;
