/** Threads that compress the blocks of ZIP, XLSX and gzip output while the main one makes rows. */
import { type Deflated, deflateHere, type Deflater, setDeflater } from "../../export/deflate.ts";
import { debug } from "./debug.ts";
import type { Block } from "./deflater_main.ts";
import { startThread, type Thread } from "./thread.ts";

/** This much is compressed in place, so that small output starts no thread. */
const SMALL = 4 * 1024 * 1024;
const BLOCKS_PER_THREAD = 3;

interface Task extends Block {
  resolve(deflated: Deflated | Promise<Deflated>): void;
}

/** A thread, with the blocks that it has yet to answer, in order. */
interface Queue {
  readonly tasks: Task[];
  readonly thread: Promise<Thread<Block> | void>;
}

/** Sends all large compression to this many threads. Returns what ends that. */
export function startDeflaters(threads: number): () => Promise<void> {
  const deflaters = new Deflaters(threads);
  const before = setDeflater(deflaters);
  return () => {
    setDeflater(before);
    return deflaters.close();
  };
}

class Deflaters implements Deflater {
  readonly width: number;
  #most: number;
  #queues: Queue[] = [];
  #seen = 0;
  #helped = 0;

  constructor(threads: number) {
    this.#most = threads;
    this.width = BLOCKS_PER_THREAD * threads;
  }

  deflate(bytes: Uint8Array, level: number): Promise<Deflated> {
    this.#seen += bytes.length;
    const queue = this.#seen > SMALL ? this.#choose() : undefined;
    if (!queue) return deflateHere(bytes, level);
    return new Promise((resolve) => {
      queue.tasks.push({ bytes, level, resolve });
      const copy = new Uint8Array(bytes);
      queue.thread.then((thread) => thread?.postMessage({ bytes: copy, level }, [copy.buffer]));
    });
  }

  async close(): Promise<void> {
    if (this.#helped > 0) {
      debug(
        `Other threads (${this.#queues.length}) compressed ${this.#helped} of ${this.#seen} bytes`,
      );
    }
    for (const { thread } of this.#queues.splice(0)) (await thread)?.terminate();
  }

  /** The thread with the least to do. Another starts only if all are busy. */
  #choose(): Queue | undefined {
    const [least] = this.#queues.toSorted((a, b) => a.tasks.length - b.tasks.length);
    return least?.tasks.length === 0 || this.#queues.length >= this.#most ? least : this.#start();
  }

  #start(): Queue {
    const tasks: Task[] = [];
    const onMessage = (deflated: Deflated) => {
      this.#helped += deflated.size;
      tasks.shift()?.resolve(deflated);
    };
    const onError = (error: unknown) => {
      debug(error);
      this.#most = 0;
      this.#queues = this.#queues.filter((other) => other !== queue);
      thread.then((thread) => thread?.terminate());
      for (const { bytes, level, resolve } of tasks.splice(0)) resolve(deflateHere(bytes, level));
    };
    const thread = startThread<Block, Deflated>("./deflater_main", { onMessage, onError })
      .catch(onError);
    const queue = { tasks, thread };
    this.#queues.push(queue);
    return queue;
  }
}
