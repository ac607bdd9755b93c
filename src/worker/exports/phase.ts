/** What the three phases of a job share: a plan, tasks that follow it, and their results. */
import type { Job } from "./job.ts";
import type { Note } from "./notes.ts";
import type { JobStore } from "./store.ts";

export const PHASES = ["columns", "parts", "archive"] as const;
export type Phase = typeof PHASES[number];

/** One step's work. It may be repeated, because it writes the same bytes to the same keys. */
export type Task<Plan> = (store: JobStore, job: Job, plan: Plan, index: number) => Promise<object>;

/** What a task leaves in place of its result. The position is that within its segment. */
export interface Faulted {
  readonly fault: Note;
}

export interface Progress {
  readonly phase: Phase;
  readonly done: number;
  /** Unknown until a task of the job has finished. */
  readonly total?: number;
}

/** A Worker may wait for this many answers at once. */
const CONNECTIONS = 6;

export function planKey(store: JobStore, phase: Phase): string {
  return store.work("plans", phase);
}

/** With the total in the key, a listing is enough to tell the progress. */
export function resultKey(store: JobStore, phase: Phase, index: number, total: number): string {
  return store.work("results", phase, `${index}-of-${total}`);
}

/** The results of a phase in order. After a fault there may be none, so the caller stops there. */
export async function* resultsOf<Result>(
  store: JobStore,
  phase: Phase,
  total: number,
): AsyncGenerator<Result | Faulted> {
  for (let first = 0; first < total; first += CONNECTIONS) {
    const keys = Array.from(
      { length: Math.min(CONNECTIONS, total - first) },
      (_, i) => resultKey(store, phase, first + i, total),
    );
    const results = await Promise.all(keys.map((key) => store.find<Result | Faulted>(key)));
    for (const [i, result] of results.entries()) {
      if (result === undefined) throw new Error(`${keys[i]} is missing`);
      yield result;
    }
  }
}

export async function progressOf(store: JobStore): Promise<Progress> {
  for (const phase of PHASES.toReversed()) {
    const keys = (await Array.fromAsync(store.list(store.work("results", phase, "")))).flat();
    if (keys.length === 0) continue;
    return { phase, done: keys.length, total: Number(keys[0].split("-").at(-1)) };
  }
  return { phase: PHASES[0], done: 0 };
}
