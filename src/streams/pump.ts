/** The write or close in progress. It is one item ahead, so that it ends with its last item. */
interface Job<Output> {
  readonly items: Iterator<Output>;
  next: Output;
  readonly isLast: boolean;
  readonly resolve: () => void;
  readonly reject: (reason: unknown) => void;
}

/** Where the output goes: the controller of a web stream, or its like for a Node stream. */
type Reader<Output> = Omit<ReadableStreamDefaultController<Output>, "desiredSize">;

/** Moves a core's output into a readable stream, one item for each read. */
export class Pump<Output> {
  readonly #flush: (() => Output | undefined) | undefined;
  #output!: Reader<Output>;
  #job: Job<Output> | undefined;
  #isWanted = false;
  /** Whether the core may hold output that a waiting reader should get once input pauses. */
  #mayHaveBuffered = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(flush?: () => Output | undefined) {
    this.#flush = flush;
  }

  start(output: Reader<Output>): void {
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
    this.#cancelFlush();
    this.#output.error(reason);
    const job = this.#job;
    this.#job = undefined;
    job?.reject(reason);
    // That closes a caller's generator. Each `finally` on the way may yield what it has buffered.
    try {
      while (job?.items.return?.().done === false);
    } catch {
      // The reason for stopping matters more than a failure to clean up.
    }
  }

  #finish(isLast: boolean): void {
    if (isLast) {
      this.#cancelFlush();
      return this.#output.close();
    }
    this.#mayHaveBuffered = this.#flush !== undefined;
    if (this.#isWanted) this.#awaitPause();
  }

  #awaitPause(): void {
    if (!this.#mayHaveBuffered) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (!this.#isWanted) return;
      this.#mayHaveBuffered = false;
      const item = this.#flush!();
      if (item === undefined) return;
      this.#isWanted = false;
      this.#output.enqueue(item);
    });
  }

  #cancelFlush(): void {
    this.#mayHaveBuffered = false;
    clearTimeout(this.#timer);
  }
}
