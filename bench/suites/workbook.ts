// Run as a program, this file converts one workbook and prints its time and its peak memory.
import { createReadStream, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { FileLike } from "../../src/export/input.ts";
import { expectEqual } from "../data/check.ts";
import { writeAll } from "../harness/io.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { fromRoot, MB, peakMemory, runDeno } from "../harness/process.ts";
import type { Measurement, Settings } from "../harness/suite.ts";

/** The default size, 20, gives a million rows. */
const ROWS_PER_SIZE = 50_000;
const MAX_ROWS = 1_048_575;
const LIMIT_MB = 250;
const RATIO = 3;
/** SheetJS holds the whole sheet, which takes over 2 GB for a million rows. */
const LARGE_HEAP = "--v8-flags=--max-old-space-size=8192";

type Order = Record<string, string | number | boolean | Date>;

/** The same orders each time. The references are all different, and so fill the shared strings. */
function* orders(rows: number): Generator<Order> {
  let state = 1;
  const below = (bound: number) => ((state = Math.imul(state, 1103515245) + 12345) >>> 8) % bound;
  for (let id = 1; id <= rows; id++) {
    yield {
      id,
      reference: `ORD-${(0x100000 + id * 7).toString(16)}`,
      at: new Date(Date.UTC(2024, 0, 1) + id * 31_000),
      customer: `Müller & Co ${below(50_000)}`,
      status: ["settled", "pending", "failed"][below(3)],
      amount: below(100_000) / 100,
      items: 1 + below(20),
      refunded: below(10) === 0,
    };
  }
}

async function writeWorkbook(filename: string, rows: number): Promise<void> {
  const { default: ExcelJS } = await import("npm:exceljs@4.4.0");
  const options = { filename, useSharedStrings: true, useStyles: true };
  const book = new ExcelJS.stream.xlsx.WorkbookWriter(options);
  const sheet = book.addWorksheet("Orders");
  for (const order of orders(rows)) {
    if (order.id === 1) sheet.addRow(Object.keys(order)).commit();
    sheet.addRow(Object.values(order)).commit();
    // It compresses only when it gets a turn.
    if (Number(order.id) % 1000 === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  await book.commit();
}

/** Writes records as NDJSON, a thousand at a time. */
function lineWriter(file: Deno.FsFile) {
  const lines: string[] = [];
  const flush = () => writeAll(file, new TextEncoder().encode(lines.splice(0).join("")));
  return {
    add: (record: unknown) => lines.push(`${JSON.stringify(record)}\n`) === 1000 && flush(),
    flush,
  };
}

/** Bytes of a file on disk, which are read when they are needed, as those of a `File` are. */
function fileOf(path: string, start: number, end: number): FileLike {
  return {
    size: end - start,
    slice: (from, to) => fileOf(path, start + from, start + to),
    stream: () => ReadableStream.from(createReadStream(path, { start, end: end - 1 })),
  };
}

const CONTENDERS: Record<string, (input: string, output: Deno.FsFile) => Promise<void>> = {
  async "Rowstream"(input, output) {
    const { convert } = await import("../../src/convert/mod.ts");
    const response = await convert(fileOf(input, 0, statSync(input).size), { to: "ndjson" });
    for await (const bytes of response.body!) writeAll(output, bytes);
  },
  async "ExcelJS, streaming"(input, output) {
    const { default: ExcelJS } = await import("npm:exceljs@4.4.0");
    const lines = lineWriter(output);
    const options = { sharedStrings: "cache", styles: "cache" } as const;
    let names: string[] | undefined;
    for await (const sheet of new ExcelJS.stream.xlsx.WorkbookReader(input, options)) {
      for await (const row of sheet) {
        const values = (row.values as unknown[]).slice(1);
        if (names) lines.add(Object.fromEntries(names.map((name, i) => [name, values[i]])));
        else names = values as string[];
      }
    }
    lines.flush();
  },
  async "SheetJS, dense"(input, output) {
    const SheetJS = await import("npm:@e965/xlsx@0.20.3");
    const lines = lineWriter(output);
    const options = { dense: true, cellDates: true, cellText: false, cellHTML: false };
    const [sheet] = Object.values(SheetJS.read(readFileSync(input), options).Sheets);
    for (const record of SheetJS.utils.sheet_to_json(sheet, { UTC: true })) lines.add(record);
    lines.flush();
  },
};

/** How many rows differ from the source. A time may be a second off, and may lack its zone. */
async function countWrong(path: string, rows: number): Promise<number> {
  const expected = orders(rows);
  let wrong = 0;
  for await (const line of createInterface({ input: createReadStream(path) })) {
    const [found, wanted] = [JSON.parse(line), expected.next().value];
    const time = Date.parse(found.at.replace(/Z?$/, "Z"));
    if (Math.abs(time - wanted.at) < 1000) found.at = wanted.at;
    if (JSON.stringify(found) !== JSON.stringify(wanted)) wrong++;
  }
  expectEqual("All rows read", expected.next().done, true);
  return wrong;
}

async function measure({ size, only, scratch }: Settings): Promise<string> {
  const rows = Math.min(Math.ceil(size * ROWS_PER_SIZE), MAX_ROWS);
  const [input, output] = ["orders.xlsx", "orders.ndjson"].map((name) => join(scratch, name));
  const isChosen = (name: string, i: number) =>
    i === 0 || only.length === 0 || only.some((part) => name.toLowerCase().includes(part));
  const results: { name: string; seconds: number; peak: number; wrong: number }[] = [];
  try {
    await writeWorkbook(input, rows);
    for (const name of Object.keys(CONTENDERS).filter(isChosen)) {
      const flags = name.startsWith("SheetJS") ? [LARGE_HEAP] : [];
      const program = fromRoot("bench/suites/workbook.ts");
      const printed = await runDeno([...flags, program, name, input, output]);
      const wrong = await countWrong(output, rows);
      // A rival that garbles a few rows has still done the work.
      expectEqual(`${name} is right`, wrong <= (name === "Rowstream" ? 0 : rows / 100), true);
      results.push({ name, wrong, ...JSON.parse(printed) });
    }
  } finally {
    for (const path of [input, output]) rmSync(path, { force: true });
  }
  const [ours, ...rivals] = results;
  const ratio = Math.min(...rivals.map(({ seconds }) => seconds)) / ours.seconds;
  const speed = rivals.length > 0 ? `${figure(ratio)}x ${verdict(ratio >= RATIO)}` : "";
  const heads = [`${rows.toLocaleString("en-US")} rows`, "Seconds", "Peak MB", "Wrong rows"];
  return table(
    [...heads, `Under ${LIMIT_MB} MB`, `${RATIO}x the faster rival`],
    results.map(({ name, seconds, peak, wrong }, i) => [
      name,
      figure(seconds),
      figure(peak / MB),
      `${wrong}`,
      ...i === 0 ? [verdict(peak < LIMIT_MB * MB), speed] : ["", ""],
    ]),
  );
}

export default {
  title: "XLSX to NDJSON",
  method: "One run each, in a process of its own, loading the library included. ExcelJS writes " +
    "the workbook: eight columns of numbers, dates, booleans and shared strings, one of them with " +
    "a different string in each row. Every cell of each output is compared with the source.",
  measure,
} satisfies Measurement;

if (import.meta.main) {
  const [name, input, output] = Deno.args;
  using file = Deno.createSync(output);
  const start = performance.now();
  await CONTENDERS[name](input, file);
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, peak: peakMemory() }));
}
