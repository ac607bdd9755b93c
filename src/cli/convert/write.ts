/** Writes a conversion to a file, a folder or stdout. */
import type { Stats } from "node:fs";
import type { Conversion } from "../../convert/conversion.ts";
import { writingWith } from "../../convert/outputs/output.ts";
import type { Run } from "../../convert/reading.ts";
import type { CsvFormatOptions } from "../../csv/write/options.ts";
import { CsvWriter } from "../../csv/write/writer.ts";
import { encode } from "../../text/bytes.ts";
import { optimistically } from "../complete_header.ts";
import type { ConversionFlags } from "../conversion.ts";
import { isArchive } from "../file_names.ts";
import { type Output, withOutput } from "../io/output.ts";
import { withFolder } from "../io/output_folder.ts";
import { load } from "../lazy.ts";
import { listOf, usageError } from "../messages.ts";
import { compressInThreads } from "../threads/threads.ts";
import type { Source } from "./sources.ts";
import { Threaded } from "./threaded.ts";

/**
 * Where nobody sees the output before its end, it is written in one pass with the columns of the
 * look-ahead, and started again only if a key comes later. Otherwise the keys are surveyed first.
 */
export async function writeFile(
  conversion: Conversion,
  flags: ConversionFlags,
  sources: readonly Source[],
  isAligned: boolean,
): Promise<void> {
  const inputs = sources.map(({ stats }) => stats);
  const threaded = new Threaded(conversion, sources);
  if (isArchive(conversion.to)) await compressInThreads();
  const bytes = isAligned ? await aligned(conversion) : (run: Run) => threaded.write(run);
  async function pass(output: Output, run: Run): Promise<void> {
    for await (const chunk of await bytes(run)) await output.write(chunk);
  }
  async function surveyed(output: Output): Promise<void> {
    if (output.isTerminal && isArchive(conversion.to)) {
      throw usageError(`A terminal cannot show ${conversion.to}. Give -o out.${conversion.to}`);
    }
    await threaded.survey();
    await pass(output, { warnings: conversion.plan.warnings, isLast: true });
  }
  await optimistically(
    (fill) => withOutput(flags.out, { gzip: flags.gzip, inputs }, fill),
    conversion.plan.options.onWarning,
    surveyed,
    conversion.maySkipSurvey
      ? (output, warnings) => pass(output, { warnings, isLast: false })
      : undefined,
  );
}

async function aligned(conversion: Conversion): Promise<(run: Run) => AsyncIterable<Uint8Array>> {
  const { PrettyTable } = await load("io/pretty");
  const write = writingWith(({ options }) => new PrettyTable(options as CsvFormatOptions));
  return (run) => write(conversion.tables(run), conversion.writerPlan(), conversion.store);
}

/** Writes a CSV file for each linked table, and their descriptor. It returns how many tables. */
export function writeFolder(
  conversion: Conversion,
  path: string,
  inputs: readonly Stats[],
): Promise<number> {
  const { options, limits, warnings } = conversion.writerPlan();
  return withFolder(path, inputs, async (folder) => {
    await conversion.survey();
    const tables = conversion.tables({ warnings, isLast: true });
    const files: { name: string; writer: CsvWriter; write(bytes: Uint8Array): Promise<void> }[] =
      [];
    function open(table = "records"): CsvWriter {
      const name = `${table}.csv`;
      const writer = new CsvWriter({ ...options as CsvFormatOptions, limits }, warnings);
      files.push({ name, writer, write: folder.create(name) });
      return writer;
    }
    for await (const _ of tables.read(open)) {
      for (const { writer, write } of files) if (writer.isFull) await write(writer.take()!);
    }
    for (const { writer, write } of files) await write(writer.take() ?? new Uint8Array(0));
    const others = tables.otherFiles!(files.map(({ name }) => [name]));
    for (const [name, text] of Object.entries(others)) await folder.create(name)(encode(text));
    const old = folder.leftOver();
    if (old.length > 0) {
      warnings.send("skipped", `${path} still has tables of an earlier run: ${listOf(old)}`);
    }
    return files.length;
  });
}
