import type { Core } from "./core.ts";

/**
 * A core as a `TransformStream`. It brings its own two ends, because the built-in ones cannot hold
 * back output: a transformer has to enqueue all that one chunk gives, which for an unwound record
 * or a whole file in one string has no bound, and an error drops what is still queued.
 */
export class CoreStream<Input, Output> extends TransformStream<Input, Output> {
  /** The output. Cancelling it errors `writable` with the same reason. */
  override readonly readable: ReadableStream<Output>;
  /** The input. Aborting it errors `readable` with the same reason. */
  override readonly writable: WritableStream<Input>;

  /** Each item that `core` puts out has to be the reader's to keep. */
  constructor(core: Core<Input, Output>) {
    super();
    let output: ReadableStreamDefaultController<Output>;
    let input: WritableStreamDefaultController;
    let isWanted = false;
    /** The write or close in progress. It is one item ahead, so that it ends with its last item. */
    let job: Job<Output> | undefined;

    const stop = (reason: unknown) => {
      output.error(reason);
      job?.reject(reason);
      job = undefined;
    };
    const pump = () => {
      while (job && (isWanted || job.next === undefined)) {
        const { items, next, resolve, isLast } = job;
        if (next) isWanted = false;
        let fault: { error: unknown } | undefined;
        try {
          job.next = items.next();
        } catch (error) {
          fault = { error };
        }
        const { reject } = job;
        const isOver = fault !== undefined || job.next!.done === true;
        if (isOver) job = undefined;
        // Enqueueing may call `pull`, and so this function, at once.
        if (next) output.enqueue(next.value);
        if (fault) {
          output.error(fault.error);
          reject(fault.error);
        } else if (isOver) {
          if (isLast) output.close();
          resolve();
        }
      }
    };
    const run = (items: Iterable<Output>, isLast: boolean) =>
      new Promise<void>((resolve, reject) => {
        job = { items: items[Symbol.iterator](), next: undefined, resolve, reject, isLast };
        pump();
      });

    this.readable = new ReadableStream<Output>({
      start: (controller) => void (output = controller),
      pull() {
        isWanted = true;
        pump();
      },
      cancel(reason) {
        input.error(reason);
        stop(reason);
      },
    }, { highWaterMark: 0 });
    this.writable = new WritableStream<Input>({
      start(controller) {
        input = controller;
        // `abort` itself waits for the write in progress, which may be waiting for a reader.
        controller.signal?.addEventListener("abort", () => job && stop(controller.signal.reason));
      },
      write: (chunk) => run(core.write(chunk), false),
      close: () => run(core.end(), true),
      abort: stop,
    });
  }
}

interface Job<Output> {
  readonly items: Iterator<Output>;
  next: IteratorResult<Output> | undefined;
  readonly resolve: () => void;
  readonly reject: (reason: unknown) => void;
  readonly isLast: boolean;
}

/** Copies each piece of text out of the core's buffer. */
export function copying<Input>(core: Core<Input, Uint8Array>): Core<Input, Uint8Array> {
  function* copy(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
    for (const piece of pieces) yield piece.slice();
  }
  return { write: (input) => copy(core.write(input)), end: () => copy(core.end()) };
}

/** Puts out batches whole, or their values one by one. */
export function givingValues<Input, Output>(
  core: Core<Input, unknown[]>,
  batch = false,
): Core<Input, Output> {
  function* each(batches: Iterable<unknown[]>): Generator<Output> {
    for (const values of batches) yield* (batch ? [values] : values) as Output[];
  }
  return { write: (input) => each(core.write(input)), end: () => each(core.end()) };
}

/** Takes chunks as batches, or each as one value. */
export function takingValues<Output>(
  core: Core<Iterable<unknown>, Output>,
  batch = false,
): Core<unknown, Output> {
  return {
    write: (chunk) => core.write(batch ? chunk as Iterable<unknown> : [chunk]),
    end: () => core.end(),
  };
}
