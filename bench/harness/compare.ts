import { createHash } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Order, Timing } from "./child.ts";
import { fromRoot, runDeno } from "./process.ts";
import type { Comparison, Contender, Job, Settings } from "./suite.ts";

/** One case's timings by contender. A contender that crashed or was wrong has an `Error`. */
export interface Result extends Job {
  timings: Map<string, Timing | Error>;
}

const CHECKED = fromRoot("bench/.data/checked");

/** Runs the chosen contenders on the chosen cases, one process at a time. */
export async function compare(
  comparison: Comparison,
  address: Pick<Order, "suite" | "part">,
  { size, only, data, rounds, scratch }: Settings,
): Promise<Result[]> {
  const cases = comparison.cases.filter(({ name }) => data.length === 0 || data.includes(name));
  const contenders = comparison.contenders.filter(({ name }) =>
    only.length === 0 || only.some((word) => name.toLowerCase().includes(word))
  );
  if (contenders.length === 0) return [];

  async function time(contender: Contender, job: Job): Promise<Timing> {
    const order: Order = {
      ...address,
      contender: contender.name,
      data: job.data.name,
      input: job.input,
      output: join(scratch, "output"),
      discard: nullDevice(scratch),
    };
    rmSync(order.output, { force: true });
    const printed = await runDeno([fromRoot("bench/harness/child.ts"), JSON.stringify(order)]);
    if (!contender.unchecked) await check(comparison, job, order.output);
    return JSON.parse(printed.trimEnd().split("\n").at(-1)!);
  }

  const results: Result[] = [];
  for (const data of cases) {
    results.push({ data, input: await data.input(size), timings: new Map() });
  }
  for (let round = 1; round <= rounds; round++) {
    for (const { timings, ...job } of results) {
      for (const contender of contenders) {
        const { name } = contender;
        showProgress(`${address.suite}, round ${round}: ${job.data.name}, ${name}`);
        timings.set(name, better(timings.get(name), await time(contender, job).catch(asError)));
      }
    }
  }
  showProgress("");
  return results;
}

/** Other work on the machine only ever slows a round down. A failure in any round stands. */
function better(earlier: Timing | Error | undefined, later: Timing | Error): Timing | Error {
  if (earlier instanceof Error) return earlier;
  if (earlier === undefined || later instanceof Error) return later;
  return {
    seconds: Math.min(earlier.seconds, later.seconds),
    memory: Math.max(earlier.memory, later.memory),
  };
}

/** Checking takes longer than converting, so an output that has passed is known by its digest. */
async function check(comparison: Comparison, job: Job, path: string): Promise<void> {
  const output = Deno.readFileSync(path);
  const digest = createHash("sha256")
    .update(JSON.stringify([comparison.title, String(comparison.check), job.data.name, job.input]))
    .update(output)
    .digest("hex");
  const stamp = join(CHECKED, digest);
  if (existsSync(stamp)) return;
  await comparison.check(new TextDecoder("utf-8", { fatal: true }).decode(output), job);
  Deno.mkdirSync(CHECKED, { recursive: true });
  Deno.writeTextFileSync(stamp, "");
}

/** A link and not the device itself, because a contender may replace or remove its output. */
function nullDevice(scratch: string): string {
  const path = join(scratch, "discard");
  rmSync(path, { force: true });
  if (Deno.build.os !== "windows") Deno.symlinkSync("/dev/null", path);
  return path;
}

function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

function showProgress(text: string): void {
  if (Deno.stderr.isTerminal()) Deno.stderr.writeSync(new TextEncoder().encode(`\r\x1b[K${text}`));
}
