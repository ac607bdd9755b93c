/** The threads of this process: whether work gets any, and their end. Their code loads only then. */
import type { Stats } from "node:fs";
import type { JsonToCsvOptions } from "../../options/types.ts";
import type { Plan } from "../../shape/plan.ts";
import type { JsonSurvey } from "../../streams/json_survey.ts";
import { type ByteCore, type Job, surveying } from "./job.ts";
import { load } from "./lazy.ts";
import type { PassOptions, Team } from "./team.ts";

const MIB = 1024 * 1024;
/** Input for each thread. To start one and compile its code costs about as much as to convert this. */
const WORTHWHILE = { json: 64 * MIB, csv: 32 * MIB };
/** The same if the number of threads is given. */
const LEAST = 2 * MIB;
/** More would mostly wait for the one that writes. */
const USUAL_MOST = 8;
/** Each thread holds the look-ahead. */
const MAX_LOOKAHEAD = 32 * MIB;

/** A file that is not compressed, and can be opened again. */
export interface PlainFile {
  readonly path: string;
  readonly stats: Stats;
}

let given = 0;
let team: Promise<Team | undefined> | undefined;
let stopDeflaters: (() => Promise<void>) | undefined;

/** Takes the flag. Without a number, or with 0, the cores decide. */
export function allowThreads(count = 0): void {
  given = count;
}

/**
 * The output of `core`, which has read nothing yet, for all of a file. Undefined if the caller has
 * to drive the core itself. Every call has to be for the same file.
 */
export async function convertInThreads(
  file: PlainFile | undefined,
  core: ByteCore,
  job: Job,
  options: PassOptions,
): Promise<AsyncIterable<Uint8Array> | undefined> {
  if (!file || !core.skipping || !canSplit(job)) return undefined;
  return (await (team ??= startTeam(file, job)))?.convert(core, job, options);
}

/** Shows all of a file to a survey, which is then ready for its `end`. False if the caller has to. */
export async function surveyInThreads(
  file: PlainFile | undefined,
  survey: JsonSurvey,
  plan: Plan<JsonToCsvOptions>,
  label: string | undefined,
): Promise<boolean> {
  const job: Job = { reader: { format: "json", plan } };
  const steps = await convertInThreads(file, surveying(survey), job, { label, isHeard: false });
  for await (const _ of steps ?? []);
  return steps !== undefined;
}

/** From now on, large output is compressed on other threads. */
export async function compressInThreads(): Promise<void> {
  const count = await countThreads();
  if (count > 1) stopDeflaters ??= (await load("./deflaters")).startDeflaters(count);
}

export async function stopThreads(): Promise<void> {
  (await team)?.close();
  await stopDeflaters?.();
  team = stopDeflaters = undefined;
}

async function startTeam({ path, stats }: PlainFile, { reader }: Job): Promise<Team | undefined> {
  const { size, dev, ino } = stats;
  const room = Math.floor(size / (given ? LEAST : WORTHWHILE[reader.format]));
  const count = room < 2 ? 1 : Math.min(room, await countThreads());
  if (count < 2) return undefined;
  return (await load("./team")).Team.start({ path, size, dev, ino }, count - 1);
}

async function countThreads(): Promise<number> {
  if (given) return given;
  const cores = globalThis.navigator?.hardwareConcurrency ??
    (await import("node:os")).availableParallelism();
  return Math.min(cores, USUAL_MOST);
}

/** False where it is plain from the options that a core will never reach a checkpoint. */
function canSplit({ reader, writer }: Job): boolean {
  const { plan } = reader;
  const output = writer?.format === "json" ? writer.plan.options.output : undefined;
  return plan.options.limit === undefined && plan.lookahead <= MAX_LOOKAHEAD &&
    output !== "object" && output !== "columns";
}
