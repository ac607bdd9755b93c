import { ByteBuffer, PIECE_SIZE } from "../text/buffer.ts";
import type { Core } from "../rows/core.ts";
import { RowstreamError } from "../text/error.ts";
import { Pump } from "./pump.ts";
import type { Bytes } from "./types.ts";

/**
 * A core as a `TransformStream`. It brings its own two ends, because the built-in ones cannot hold
 * back output: a transformer has to enqueue all that one chunk gives, which for an unwound record
 * or a whole file in one string has no bound, and an error drops what is still queued.
 *
 * @internal
 */
export class CoreStream<Input, Output> extends TransformStream<Input, Output> {
  /** The output. Cancelling it errors `writable` with the same reason. */
  override readonly readable: ReadableStream<Output>;
  /** The input. Aborting it errors `readable` with the same reason. */
  override readonly writable: WritableStream<Input>;

  /** Each item that `core` puts out has to be the reader's to keep. */
  constructor(core: Core<Input, Output>) {
    super();
    // The built-in ends would pass chunks through unconverted. Locked, they cannot be transferred.
    Reflect.get(TransformStream.prototype, "writable", this)?.getWriter();
    const pump: Pump<Output> = new Pump(
      core.flush,
      core.idle && (() => take(core.idle!())),
      (error) => input.error(error),
    );
    let input: WritableStreamDefaultController;
    /** Closes the output, and errors the input so that a pipe cancels its source. */
    const endIfDone = () => {
      if (!core.isDone?.()) return;
      const stop = () =>
        input.error(new RowstreamError("limit", "The stream has all the rows that were asked for"));
      return Promise.resolve(pump.run(core.end(), true)).then(stop);
    };
    const take = (output: Iterable<Output>) => {
      const written = pump.run(output, false);
      return written ? written.then(endIfDone) : endIfDone();
    };
    this.readable = new ReadableStream<Output>({
      start: (controller) => pump.start(controller),
      pull: () => pump.pull(),
      cancel(reason) {
        input.error(reason);
        pump.stop(reason);
      },
    }, { highWaterMark: 0 });
    this.writable = new WritableStream<Input>({
      start(controller) {
        const { signal } = input = controller;
        // `abort` itself waits for the write in progress, which may be waiting for a reader.
        signal?.addEventListener("abort", () => pump.stop(signal.reason));
      },
      write: (chunk) => pump.inTurn(() => take(core.write(chunk))),
      close: () => pump.inTurn(() => pump.run(core.end(), true)),
      abort: (reason) => pump.stop(reason),
    });
  }
}

/**
 * Copies text out of the core's buffer. Small pieces are gathered while input keeps coming, because
 * each chunk costs its reader promises and mostly a system call. `slice` would fill each copy with
 * zeros first, which the constructor does not.
 */
export function copying<Input>(core: Core<Input, Uint8Array>): Core<Input, Bytes> {
  const gathered = new ByteBuffer();
  return {
    write: (input) => copy(core.write(input), gathered, false),
    end: () => copy(core.end(), gathered, true),
    idle: core.idle && (() => copy(core.idle!(), gathered, true)),
    isDone: core.isDone,
    flush: () => gathered.length > 0 ? new Uint8Array(gathered.take()) : undefined,
  };
}

function* copy(
  pieces: Iterable<Uint8Array>,
  gathered: ByteBuffer,
  isLast: boolean,
): Generator<Bytes> {
  let keeps = false;
  try {
    for (const piece of pieces) {
      if (gathered.length === 0 && piece.length >= PIECE_SIZE / 4) yield new Uint8Array(piece);
      else gathered.write(piece);
      if (gathered.length >= PIECE_SIZE / 2) yield new Uint8Array(gathered.take());
    }
    keeps = !isLast;
  } finally {
    if (!keeps && gathered.length > 0) yield new Uint8Array(gathered.take());
  }
}

/** Puts out batches whole, or their values one by one. */
export function givingValues<Input, Output>(
  core: Core<Input, unknown[]>,
  batch = false,
): Core<Input, Output> {
  if (batch) return core as Core<Input, Output>;
  return {
    write: (input) => each(core.write(input)),
    end: () => each(core.end()),
    idle: core.idle && (() => each(core.idle!())),
    isDone: core.isDone,
  };
}

function* each<Value>(batches: Iterable<unknown[]>): Generator<Value> {
  for (const values of batches) yield* values as Value[];
}

/** Takes chunks as batches, or each as one value. */
export function takingValues<Output>(
  core: Core<Iterable<unknown>, Output>,
  batch = false,
): Core<unknown, Output> {
  return {
    write: (chunk) => core.write(batch ? chunk as Iterable<unknown> : [chunk]),
    end: () => core.end(),
    isDone: core.isDone,
  };
}
