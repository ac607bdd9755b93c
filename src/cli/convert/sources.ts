/** The operands of a command as the inputs of a conversion. */
import { closeSync, openSync, readdirSync, type Stats, statSync } from "node:fs";
import { sep } from "node:path";
import { Conversion } from "../../convert/conversion.ts";
import type { ConvertOptions, Progress as PassProgress } from "../../convert/options.ts";
import type { BlockStore } from "../../export/block_store.ts";
import { type Input, randomInput, spooledInput } from "../../export/input.ts";
import { statsOf } from "../../node/output_file.ts";
import { attempt } from "../../node/file_error.ts";
import { RowstreamError } from "../../text/error.ts";
import { Warnings } from "../../text/warnings.ts";
import { DATA_FILE } from "../file_names.ts";
import { Input as OpenInput, readRange, SPOOL_SIZE } from "../io/input.ts";
import { isAmong } from "../io/output.ts";
import { DESCRIPTOR } from "../io/output_folder.ts";
import { Progress } from "../io/progress.ts";
import { heedSignals } from "../io/signals.ts";
import { diskStore } from "../io/store.ts";
import { asWord, listOf, usageError } from "../messages.ts";
import { listenerFor, type WarningFlags } from "../warnings.ts";

/** A file, a pipe, or with the path `-` stdin. */
export interface Source {
  readonly path: string;
  readonly stats: Stats;
  /** Present for what can be read only once. */
  readonly once?: OpenInput;
}

/** Hidden files, and the lock files of open workbooks. */
const HIDDEN = /^(?:\.|~\$)/;

/** A folder stands for the data files in it, but not for `out`. No operand means stdin. */
export function findSources(
  operands: readonly string[],
  flags: WarningFlags & { out?: string },
): Source[] {
  if (operands.filter((path) => path === "-").length > 1) {
    throw usageError("Standard input can be read only once. Give - once");
  }
  return (operands.length > 0 ? operands : ["-"]).flatMap((path, i) => {
    const isMeantAsOutput = i > 0 && i === operands.length - 1 && flags.out === undefined;
    const advice = isMeantAsOutput ? `To write it, give -o ${asWord(path)}` : undefined;
    const stats = path === "-" ? undefined : attempt(`read ${path}`, () => statSync(path), advice);
    if (stats?.isDirectory()) return filesIn(path, flags);
    // The files of /proc have content but no size.
    if (stats?.isFile() && stats.size > 0) return [{ path, stats }];
    const once = new OpenInput(path);
    return [{ path, stats: once.stats, once }];
  });
}

function filesIn(folder: string, flags: WarningFlags & { out?: string }): Source[] {
  const { out = "-" } = flags;
  const output = attempt(`write ${out}`, () => statsOf(out));
  const names = attempt(`read ${folder}`, () => readdirSync(folder))
    .filter((name) => !HIDDEN.test(name))
    .sort(new Intl.Collator("en", { numeric: true }).compare);
  const sources: Source[] = [];
  const others: string[] = [];
  for (const name of names) {
    const path = folder.endsWith(sep) ? folder + name : folder + sep + name;
    const isData = DATA_FILE.test(name) && name !== DESCRIPTOR;
    const stats = isData ? attempt(`read ${path}`, () => statSync(path)) : undefined;
    if (output && stats && isAmong(stats, [output])) continue;
    if (stats?.isFile()) sources.push({ path, stats });
    else others.push(name);
  }
  const advice = () => "Name other files and folders to read them";
  if (sources.length === 0) {
    throw new RowstreamError("not-found", `${folder} has no JSON, CSV or XLSX file`, {}, advice);
  }
  if (others.length > 0) {
    const found = `Only the data files of ${folder} are read. That leaves out ${listOf(others)}`;
    new Warnings(listenerFor(flags)).send("skipped", found, {}, advice);
  }
  return sources;
}

/** Opens a conversion of the sources, with the warnings and the progress line that the flags ask for. */
export function openConversion(
  sources: readonly Source[],
  options: ConvertOptions,
  flags: WarningFlags,
  showsProgress = true,
): Promise<Conversion> {
  const isShown = showsProgress && !flags.quiet && Progress.isVisible();
  const onProgress = isShown ? progressLine(sources.length > 1) : undefined;
  return Conversion.open(
    (store) => sources.map((source) => inputOf(source, store, sources.length > 1)),
    { ...options, onWarning: listenerFor(flags), onProgress },
    diskStore(options.limits?.spoolSize ?? SPOOL_SIZE),
  );
}

/** A file is open only while it is read, so that a folder may have any number of them. */
function inputOf({ path, stats, once }: Source, store: BlockStore, isOneOfMany: boolean): Input {
  if (once) return spooledInput(once.raw(), store, path === "-" && !isOneOfMany ? undefined : path);
  async function* read(start: number, end: number): AsyncGenerator<Uint8Array> {
    const fd = attempt(`read ${path}`, () => openSync(path, "r"));
    try {
      for (const chunk of readRange(fd, path, start, Math.min(end, stats.size))) {
        yield chunk;
        await heedSignals();
      }
    } finally {
      closeSync(fd);
    }
  }
  return randomInput({ size: stats.size, read }, path);
}

function progressLine(namesFiles: boolean): (progress: PassProgress) => void {
  let line: Progress | undefined;
  let last = { label: "", bytes: 0 };
  return ({ activity, name, bytes, size }) => {
    const label = namesFiles ? `${activity} (${name})` : activity;
    if (label !== last.label || bytes < last.bytes) line = new Progress(label, size);
    last = { label, bytes };
    line!.update(bytes);
  };
}
