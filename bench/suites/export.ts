// Run as a program, this file makes one export and prints its time and its peak memory.
import { createReadStream, createWriteStream, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expectEqual } from "../data/check.ts";
import { readChunks, writeAll } from "../harness/io.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { fromRoot, MB, peakMemory, runDeno } from "../harness/process.ts";
import type { Measurement, Settings } from "../harness/suite.ts";

/** The default size, 20, gives five million rows. */
const ROWS_PER_SIZE = 250_000;
const ROWS_PER_FILE = 1_000_000;
const LIMIT_MB = 200;
const RATIO = 3;
/** Bytes in a millisecond: 5 MB/s. */
const SLOW_SINK = 5000;
const PAST_4_GB = "past-4gb";

interface Run {
  contender: "rowstream" | "rival";
  source: "cursor" | "ndjson";
  rows: number;
  ndjson: string;
  output: string;
  isSlow?: boolean;
}

/** Transactions, which repeat only far beyond what deflate can see. Making them is not timed. */
function transactions(): object[] {
  let state = 1;
  const below = (bound: number) => ((state = Math.imul(state, 1103515245) + 12345) >>> 8) % bound;
  return Array.from({ length: 20_000 }, (_, i) => ({
    id: `${(0x65f1a2b3 + (i >> 5)).toString(16)}a1b2c3d4e5${(0x100000 + i).toString(16)}`,
    at: new Date(1.71e12 + i * 500 + below(500)).toISOString(),
    amount: below(100_000) / 100,
    currency: ["EUR", "USD", "INR"][below(3)],
    status: ["settled", "pending", "failed"][below(3)],
    customer: `Customer ${below(50_000)}`,
    email: `user${below(50_000)}@example.com`,
    refunded: below(10) === 0,
  }));
}

async function* cursor(records: object[], rows: number): AsyncGenerator<object> {
  for (let i = 0; i < rows; i++) yield records[i % records.length];
}

function writeNdjson(path: string, rows: number): void {
  const lines = transactions().map((record) => `${JSON.stringify(record)}\n`);
  using file = Deno.createSync(path);
  for (let left = rows; left > 0; left -= lines.length) {
    writeAll(file, new TextEncoder().encode(lines.slice(0, left).join("")));
  }
}

function fileSink(path: string, isSlow = false): WritableStream<Uint8Array> {
  const file = Deno.createSync(path);
  return new WritableStream({
    async write(bytes) {
      writeAll(file, bytes);
      if (isSlow) await sleep(bytes.length / SLOW_SINK);
    },
    close: () => file.close(),
  });
}

const CONTENDERS = {
  async rowstream({ source, rows, ndjson, output, isSlow }: Run, records: object[]) {
    const { exportJson, exportRecords } = await import("@rowstream/core/export");
    return () =>
      source === "cursor"
        ? exportRecords(cursor(records, rows), fileSink(output, isSlow))
        : exportJson(readChunks(ndjson), fileSink(output, isSlow));
  },
  async rival({ source, rows, ndjson, output }: Run, records: object[]) {
    const { Transform } = await import("@json2csv/node");
    const { ZipArchive } = await import("archiver");
    const { Readable } = await import("node:stream");
    const { pipeline } = await import("node:stream/promises");
    return () => {
      const csv = source === "cursor"
        ? Readable.from(cursor(records, rows)).pipe(new Transform({}, {}, { objectMode: true }))
        : createReadStream(ndjson).pipe(new Transform({ ndjson: true }));
      const archive = new ZipArchive().append(csv, { name: "export.csv" });
      return Promise.all([pipeline(archive, createWriteStream(output)), archive.finalize()]);
    };
  },
};

/** Python's zipfile checks each CRC as it reads. No cell holds a line break. */
const COUNT_ROWS = `
import sys, zipfile
z = zipfile.ZipFile(sys.argv[1])
for name in z.namelist():
    breaks, last = 0, b""
    with z.open(name) as file:
        while block := file.read(1 << 22): breaks, last = breaks + block.count(b"\\n"), block[-1:]
    print(breaks - (last == b"\\n"))
`;

async function outputOf(command: string, ...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(command, { args }).output();
  const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  if (!success) throw new Error(`${command} failed: ${text(stderr)}${text(stdout)}`);
  return text(stdout);
}

async function rowsByFile(path: string): Promise<number[]> {
  return (await outputOf("python3", "-c", COUNT_ROWS, path)).trim().split("\n").map(Number);
}

async function timed(run: Run): Promise<{ seconds: number; peak: number; bytes: number }> {
  const printed = await runDeno([fromRoot("bench/suites/export.ts"), JSON.stringify(run)]);
  const counts = await rowsByFile(run.output);
  expectEqual("Rows", counts.reduce((sum, count) => sum + count), run.rows);
  const files = run.contender === "rival" ? 1 : Math.ceil(run.rows / ROWS_PER_FILE);
  expectEqual("Files", counts.length, files);
  return { ...JSON.parse(printed), bytes: statSync(run.output).size };
}

async function race({ size, scratch }: Settings): Promise<string> {
  const rows = Math.ceil(size * ROWS_PER_SIZE);
  const paths = { ndjson: join(scratch, "rows.ndjson"), output: join(scratch, "export.zip") };
  const lines: string[][] = [];
  const add = (name: string, result: Awaited<ReturnType<typeof timed>>, ...targets: string[]) => {
    const { seconds, peak, bytes } = result;
    lines.push([name, figure(seconds), figure(peak / MB), figure(bytes / MB), ...targets]);
  };
  try {
    writeNdjson(paths.ndjson, rows);
    for (const source of ["cursor", "ndjson"] as const) {
      const run = { source, rows, ...paths };
      const ours = await timed({ ...run, contender: "rowstream" });
      const slow = await timed({ ...run, contender: "rowstream", isSlow: true });
      const rival = await timed({ ...run, contender: "rival" });
      const ratio = rival.seconds / ours.seconds;
      const speed = `${figure(ratio)}x ${verdict(ratio >= RATIO)}`;
      add(`${source}: Rowstream`, ours, verdict(ours.peak < LIMIT_MB * MB), speed);
      add(`${source}: Rowstream, slow sink`, slow, verdict(slow.peak < LIMIT_MB * MB), "");
      add(`${source}: @json2csv/node + archiver`, rival, "", "");
    }
  } finally {
    for (const path of Object.values(paths)) rmSync(path, { force: true });
  }
  const heads = [`${rows.toLocaleString("en-US")} rows`, "Seconds", "Peak MB", "ZIP MB"];
  return table([...heads, `Under ${LIMIT_MB} MB`, `${RATIO}x the rival`], lines);
}

/** Uncompressed, so that the first file's two sizes and the second file's offset all pass 4 GB. */
async function past4Gb({ scratch }: Settings): Promise<string> {
  const { exportRecords } = await import("@rowstream/core/export");
  const path = join(scratch, "large.zip");
  const records = cursor([{ id: 1, text: "x".repeat(4400) }], ROWS_PER_FILE + 1000);
  try {
    const { bytes } = await exportRecords(records, fileSink(path), { level: 0 });
    expectEqual("Rows", String(await rowsByFile(path)), `${ROWS_PER_FILE},1000`);
    await outputOf("unzip", "-tq", path);
    const line = [figure(bytes / 1e9), verdict(bytes > 2 ** 32)];
    return table(["ZIP GB", "Past 4 GB, and read by Python's zipfile and unzip -t"], [line]);
  } finally {
    rmSync(path, { force: true });
  }
}

export default {
  title: "Export to ZIP",
  method: "One run each, in a process of its own, from an async iterator of flat records or from " +
    "an NDJSON file to a ZIP file. Each library has its default compression: level 2 here and 6 " +
    "in archiver, which writes one CSV file. The slow sink takes 5 MB/s. Python's zipfile checks " +
    `every archive and counts its rows. \`--data ${PAST_4_GB}\` writes 4.4 GB in place of the race.`,
  measure: (settings) => settings.data.includes(PAST_4_GB) ? past4Gb(settings) : race(settings),
} satisfies Measurement;

if (import.meta.main) {
  const run: Run = JSON.parse(Deno.args[0]);
  const work = await CONTENDERS[run.contender](run, run.source === "cursor" ? transactions() : []);
  const start = performance.now();
  await work();
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, peak: peakMemory() }));
}
