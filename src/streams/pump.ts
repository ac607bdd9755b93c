/** The write or close in progress. It is one item ahead, so that it ends with its last item. */
interface Job<Output> {
  readonly items: Iterator<Output>;
  next: Output;
  readonly isLast: boolean;
  readonly resolve: () => void;
  readonly reject: (reason: unknown) => void;
}

/** Moves a core's output into a readable stream, one item for each read. */
export class Pump<Output> {
  readonly #spare: (() => Output | undefined) | undefined;
  #output!: ReadableStreamDefaultController<Output>;
  #job: Job<Output> | undefined;
  #isWanted = false;
  /** Whether the core may hold output that a waiting reader should get once input pauses. */
  #mayHaveSpare = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(spare?: () => Output | undefined) {
    this.#spare = spare;
  }

  start(output: ReadableStreamDefaultController<Output>): void {
    this.#output = output;
  }

  /** Settles once the last of the items has been read. Without any, that is at once. */
  run(output: Iterable<Output>, isLast: boolean): Promise<void> | undefined {
    const items = output[Symbol.iterator]();
    let first: IteratorResult<Output>;
    try {
      first = items.next();
    } catch (error) {
      this.stop(error);
      throw error;
    }
    if (first.done) return void this.#finish(isLast);
    return new Promise((resolve, reject) => {
      this.#job = { items, next: first.value, isLast, resolve, reject };
      if (this.#isWanted) this.pull();
    });
  }

  pull(): void {
    const job = this.#job;
    this.#isWanted = job === undefined;
    if (job === undefined) return this.#awaitPause();
    const item = job.next;
    let following: IteratorResult<Output>;
    // Enqueueing can call `pull` again at once, so the job is brought up to date before it.
    try {
      following = job.items.next();
    } catch (error) {
      this.#job = undefined;
      this.#output.enqueue(item);
      this.stop(error);
      return job.reject(error);
    }
    if (following.done) this.#job = undefined;
    else job.next = following.value;
    this.#output.enqueue(item);
    if (!following.done) return;
    this.#finish(job.isLast);
    job.resolve();
  }

  /** Errors the readable side, and the write in progress. */
  stop(reason: unknown): void {
    this.#forgetSpare();
    this.#output.error(reason);
    this.#job?.reject(reason);
    this.#job = undefined;
  }

  #finish(isLast: boolean): void {
    if (isLast) {
      this.#forgetSpare();
      return this.#output.close();
    }
    this.#mayHaveSpare = this.#spare !== undefined;
    if (this.#isWanted) this.#awaitPause();
  }

  #awaitPause(): void {
    if (!this.#mayHaveSpare) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (!this.#isWanted) return;
      this.#mayHaveSpare = false;
      const item = this.#spare!();
      if (item === undefined) return;
      this.#isWanted = false;
      this.#output.enqueue(item);
    });
  }

  #forgetSpare(): void {
    this.#mayHaveSpare = false;
    clearTimeout(this.#timer);
  }
}
