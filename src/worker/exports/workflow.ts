/**
 * The steps of a job. One instance coordinates: it plans each phase, spreads the tasks over further
 * instances of the same Workflow, and waits for them. All that is large lies in R2, so that a step
 * returns no more than a few numbers.
 */
import type { Memory } from "../memory.ts";
import { completeArchive, copyPart, planArchive } from "./assembly.ts";
import type { Env, Steps } from "./bindings.ts";
import { type ColumnsPlan, planParts, surveySegment } from "./columns.ts";
import { extractRecords, type Findings, findRecords } from "./extraction.ts";
import type { Job } from "./job.ts";
import { Fault, faultOf, INTERNAL, type Note } from "./notes.ts";
import { channelsOf, notify, recordLostNotice } from "./notify.ts";
import { convertSegment } from "./parts.ts";
import { type Phase, planKey, resultKey, type Task } from "./phase.ts";
import { countSegments, findCuts, isNdjson, START } from "./segments.ts";
import { BUFFERS_SIZE, PLAN_SIZE, withMemory, withMemoryForRecords } from "./step_memory.ts";
import { JobStore } from "./store.ts";

/** The tasks of a phase from `first` up to `end`. */
interface Share {
  readonly phase: Phase;
  readonly first: number;
  readonly end: number;
  readonly total: number;
}

/** The payload of an instance. The one without a share coordinates. */
export interface Payload {
  readonly job: Job;
  readonly share?: Share;
}

const TASKS: Record<Phase, Task<never>> = {
  columns: surveySegment,
  parts: convertSegment,
  archive: copyPart,
};

const STEP = {
  retries: { limit: 8, delay: "2 seconds", backoff: "exponential" },
  timeout: "15 minutes",
};
/** What one call of `createBatch` takes. */
const MAX_INSTANCES = 100;
const MIN_TASKS_PER_INSTANCE = 4;
const POLL = { first: 250, growth: 1.5, longest: 30_000 };
export const DEAD = ["errored", "terminated"];

/** The job was removed, or has failed elsewhere. */
class Stopped extends Error {}

/** One instance of the Workflow. */
export class Instance {
  readonly #env: Env;
  readonly #steps: Steps;
  readonly #memory: Memory;
  /** The coordinator adds what it learns. */
  #job: Job;
  readonly #share: Share | undefined;
  readonly #store: JobStore;

  constructor(env: Env, { job, share }: Payload, steps: Steps, memory: Memory) {
    this.#memory = memory;
    this.#env = env;
    this.#steps = steps;
    this.#job = job;
    this.#share = share;
    this.#store = new JobStore(env.EXPORT_BUCKET, job.id);
  }

  async run(): Promise<"done" | "fault" | "stopped"> {
    try {
      if (this.#share) return await this.#work(this.#share);
      await this.#coordinate();
      return "done";
    } catch (error) {
      if (error instanceof Stopped) return "stopped";
      throw error;
    }
  }

  async #coordinate(): Promise<void> {
    const [env, store] = [this.#env, this.#store];
    try {
      const findings = await this.#prepare();
      const job = this.#job;
      const segments = await this.#divide();
      await this.#spread("columns", segments);
      await this.#planStep("plan parts", () => planParts(store, job, segments));
      await this.#spread("parts", segments);
      const parts = await this.#planStep("plan archive", () => planArchive(store, job, findings));
      await this.#spread("archive", parts);
      await this.#planStep("complete", () => completeArchive(store, parts));
    } catch (error) {
      if (error instanceof Stopped) throw error;
      if (!(error instanceof Fault)) console.error(error);
      await this.#step("fail", () => store.fail(error instanceof Fault ? error.note : INTERNAL));
    }
    await this.#steps.do("clean up", STEP, () => store.stop());
    for (const channel of channelsOf(env)) {
      await this.#steps.do(channel, STEP, () => notify(channel, env, store)).catch((error) => {
        console.error(error);
        return this.#steps.do(`${channel} lost`, STEP, () => recordLostNotice(channel, store));
      });
    }
  }

  /** Leaves the job with an input that can be cut into segments. */
  async #prepare(): Promise<Findings[]> {
    const [store, memory] = [this.#store, this.#memory];
    const found = await this.#learn(
      "find records",
      (job) => withMemory(memory, BUFFERS_SIZE, () => findRecords(store, job)),
    );
    if (!found.needsExtraction) return [found];
    const extracted = await this.#learn(
      "extract records",
      (job) => withMemoryForRecords(memory, job, (job) => extractRecords(store, job)),
    );
    return [found, extracted];
  }

  async #learn<T extends Findings>(
    name: string,
    read: (job: Job) => Promise<T>,
  ): Promise<T> {
    const findings = await this.#step(
      name,
      () => read(this.#job),
    );
    this.#job = { ...this.#job, ...findings.changes };
    return findings;
  }

  /** Plans the first phase, and returns the number of segments. */
  async #divide(): Promise<number> {
    const [store, job] = [this.#store, this.#job];
    const hasLines = await this.#step("look at input", () => isNdjson(store.bucket, job));
    const cuts = [START];
    for (let known = 0; !hasLines && known < cuts.length;) {
      known = cuts.length;
      const from = cuts[known - 1];
      cuts.push(...await this.#step(`cut ${known}`, () => findCuts(store.bucket, job, from)));
    }
    const plan: ColumnsPlan = { division: hasLines ? null : cuts };
    await this.#step("plan columns", () => store.write(planKey(store, "columns"), plan));
    return countSegments(job, plan.division);
  }

  /** Has the tasks of a phase done: all of them, or all up to the first fault. */
  async #spread(phase: Phase, total: number): Promise<void> {
    const size = Math.max(Math.ceil(total / MAX_INSTANCES), MIN_TASKS_PER_INSTANCE);
    const instances = Array.from({ length: Math.ceil(total / size) }, (_, i) => {
      const share = { phase, first: i * size, end: Math.min((i + 1) * size, total), total };
      return { id: `${this.#job.id}-${phase}-${i}`, params: { job: this.#job, share } };
    });
    await this.#step(`start ${phase}`, async () => {
      await this.#env.EXPORT_WORKFLOW.createBatch(instances);
    });
    let waiting = instances.map(({ id }) => id);
    for (let round = 0; waiting.length > 0; round++) {
      const delay = Math.min(Math.round(POLL.first * POLL.growth ** round), POLL.longest);
      await this.#steps.sleep(`wait for ${phase} ${round}`, delay);
      const over = await this.#step(`ask ${phase} ${round}`, () => this.#countOver(waiting));
      waiting = waiting.slice(over);
    }
  }

  /** How many instances, from the first on, need no more waiting for. */
  async #countOver(ids: string[]): Promise<number> {
    for (const [i, id] of ids.entries()) {
      const { status, output } = await (await this.#env.EXPORT_WORKFLOW.get(id)).status();
      if (DEAD.includes(status)) throw new Fault(INTERNAL);
      if (status !== "complete") return i;
      if (output === "fault") break;
    }
    return ids.length;
  }

  async #work({ phase, first, end, total }: Share): Promise<"done" | "fault"> {
    const [store, memory] = [this.#store, this.#memory];
    for (let index = first; index < end; index++) {
      const isSound = await this.#step(`${phase} ${index}`, async () => {
        const task = async (job: Job) =>
          await TASKS[phase](store, job, await store.read<never>(planKey(store, phase)), index);
        const running = phase === "archive"
          ? withMemory(memory, PLAN_SIZE, () => task(this.#job))
          : withMemoryForRecords(memory, this.#job, task);
        const result = await running.catch((error) => ({ fault: faultOf(error) }));
        await store.write(resultKey(store, phase, index, total), result);
        return !("fault" in result);
      });
      if (!isSound) return "fault";
    }
    return "done";
  }

  #planStep<T>(name: string, work: () => Promise<T>): Promise<T> {
    return this.#step(name, () => withMemory(this.#memory, PLAN_SIZE, work));
  }

  /**
   * A step that runs only while the job does, and leaves nothing if the job stops meanwhile. Faults
   * cross it as values: an error would be tried again, and lose its fields on the way.
   */
  async #step<T>(name: string, work: () => Promise<T>): Promise<T> {
    const store = this.#store;
    type Answer = { value: T } | { fault: Note } | null;
    const answer = await this.#steps.do(name, STEP, async (): Promise<Answer> => {
      if (await store.isRunning()) {
        const [end] = await Promise.allSettled([work()]);
        if (await store.isRunning()) {
          return end.status === "fulfilled" ? { value: end.value } : { fault: faultOf(end.reason) };
        }
      }
      await store.sweep();
      return null;
    });
    if (answer === null) throw new Stopped();
    if ("fault" in answer) throw new Fault(answer.fault);
    return answer.value;
  }
}
