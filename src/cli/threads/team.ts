/** The threads that convert one file. They stay from one pass over it to the next. */
import { heedSignals } from "../io/signals.ts";
import { eraseProgress, Progress } from "../io/progress.ts";
import { Board } from "./board.ts";
import { debug } from "./debug.ts";
import { Reading, SIZES } from "./division.ts";
import type { Pass } from "./helper_main.ts";
import { asData, type ByteCore, type Job } from "./job.ts";
import { Leader } from "./leader.ts";
import { type FileIdentity, SharedFile } from "./shared_file.ts";
import { startThread, type Thread } from "./thread.ts";

export interface PassOptions {
  /** What the progress line calls this pass. Without one there is no such line. */
  readonly label?: string;
  /** Whether anybody listens to the warnings of the core. */
  readonly isHeard: boolean;
}

export class Team {
  readonly #identity: FileIdentity;
  readonly #file: SharedFile;
  readonly #threads: Thread<Pass>[] = [];

  private constructor(identity: FileIdentity) {
    this.#identity = identity;
    this.#file = new SharedFile(identity);
  }

  /** Undefined if no thread can be started. It does not wait for any to be ready. */
  static async start(file: FileIdentity, helpers: number): Promise<Team | undefined> {
    let team: Team | undefined;
    try {
      team = new Team(file);
      while (team.#threads.length < helpers) {
        team.#threads.push(
          await startThread("./helper_main", { onMessage: debug, onError: debug }),
        );
      }
    } catch (error) {
      debug(error);
    }
    if (team && team.#threads.length > 0) return team;
    team?.close();
  }

  /** The output of `core`, which is what `job` describes. A piece is valid until the next. */
  async *convert(
    core: ByteCore,
    job: Job,
    { label, isHeard }: PassOptions,
  ): AsyncGenerator<Uint8Array> {
    const file = this.#identity;
    const { format } = job.reader;
    const board = Board.create(this.#threads.length, SIZES.slot);
    const pass = { job: asData(job), file, format, sizes: SIZES, isHeard, memory: board.memory };
    try {
      this.#threads.forEach((thread, index) => thread.postMessage({ ...pass, index }));
    } catch (error) {
      // An option is a function.
      debug(error);
    }
    const reading = new Reading(core, this.#file);
    const leader = new Leader(reading, board);
    const progress = label === undefined ? undefined : new Progress(label, file.size);
    for (const piece of leader.convert(format, SIZES)) {
      if (piece) yield piece;
      else {
        progress?.update(reading.position);
        await heedSignals();
      }
    }
    eraseProgress();
    debug(`Other threads (${board.helpers}) read ${leader.helped} of ${file.size} bytes`);
  }

  close(): void {
    for (const thread of this.#threads) thread.terminate();
    this.#file.close();
  }
}
