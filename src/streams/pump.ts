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

type Step = () => Promise<void> | undefined;

/**
 * A source has paused if two ticks pass without a write: a busy thread can delay one. A source that
 * trickles without ever pausing is waited for no longer than the most ticks.
 */
const TICK_MS = 50;
const PAUSE_TICKS = 2;
const MOST_TICKS = 20;

/** Moves a core's output into a readable stream, one item for each read. */
export class Pump<Output> {
  readonly #flush: (() => Output | undefined) | undefined;
  #output!: Reader<Output>;
  #job: Job<Output> | undefined;
  #isWanted = false;
  /** Whether the core may hold output that a waiting reader should get once input pauses. */
  #mayHaveBuffered = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** Until the first output, this is called when the source pauses while a reader waits. */
  #idle: Step | undefined;
  readonly #fail: ((reason: unknown) => void) | undefined;
  /** The output of `#idle`, while it is being read. */
  #idling: Promise<void> | undefined;
  #ticker: ReturnType<typeof setTimeout> | undefined;
  #ticks = 0;
  /** Ticks since the last write, or -1 if nothing has come since the last pause. */
  #quietTicks = -1;

  /** `fail` hears of an error in `idle`, for which there is no write to reject. */
  constructor(flush?: () => Output | undefined, idle?: Step, fail?: (reason: unknown) => void) {
    this.#flush = flush;
    this.#idle = idle;
    this.#fail = fail;
  }

  /** Takes a step of the input once the output of a pause has been read. */
  inTurn(step: Step): Promise<void> | undefined {
    this.#quietTicks = 0;
    return this.#idling ? this.#idling.then(step) : step();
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
    this.#cancelIdle();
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
    this.#cancelIdle();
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
      this.#cancelIdle();
      return this.#output.close();
    }
    this.#mayHaveBuffered = this.#flush !== undefined;
    if (this.#isWanted) this.#awaitPause();
  }

  #awaitPause(): void {
    this.#awaitIdle();
    if (!this.#mayHaveBuffered) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      if (!this.#isWanted) return;
      this.#mayHaveBuffered = false;
      const item = this.#flush!();
      if (item === undefined) return;
      this.#isWanted = false;
      this.#cancelIdle();
      this.#output.enqueue(item);
    });
  }

  #awaitIdle(): void {
    if (this.#idle === undefined || this.#quietTicks < 0) return;
    this.#ticker ??= setTimeout(() => {
      this.#ticker = undefined;
      if (++this.#quietTicks < PAUSE_TICKS && ++this.#ticks < MOST_TICKS) return this.#awaitIdle();
      this.#quietTicks = -1;
      this.#ticks = 0;
      const idling = this.#idling = new Promise<void>((resolve) => resolve(this.#idle!()));
      idling.then(() => this.#idling = undefined, this.#fail);
    }, TICK_MS);
  }

  #cancelIdle(): void {
    this.#idle = undefined;
    clearTimeout(this.#ticker);
  }

  #cancelFlush(): void {
    this.#mayHaveBuffered = false;
    clearTimeout(this.#timer);
  }
}
