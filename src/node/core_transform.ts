import { Buffer } from "node:buffer";
import { Transform, type TransformCallback } from "node:stream";
import type { Core } from "../rows/core.ts";
import { Pump } from "../streams/pump.ts";
import { RowstreamError } from "../text/error.ts";

/**
 * What a stream takes and gives.
 *
 * @internal
 */
export type Ends = "text to text" | "text to values" | "values to text";

/**
 * A core as a Node `Transform`. Output is made only as it is read, however much one chunk gives,
 * and an error waits until the output before it has been read.
 *
 * @internal
 */
export class CoreTransform<Output> extends Transform {
  /** Gives the chunks of output. */
  declare [Symbol.asyncIterator]: () =>
    & AsyncIterableIterator<Output>
    & ReturnType<Transform[typeof Symbol.asyncIterator]>;
  /** Gathers all chunks of output. */
  declare toArray: (options?: { signal?: AbortSignal }) => Promise<Output[]>;
  readonly #core: Core<unknown, unknown>;
  readonly #pump: Pump<unknown>;
  #hasEnded = false;
  #raiseError: (() => void) | undefined;

  /** Each item that `core` puts out has to be the reader's to keep. */
  constructor(core: Core<unknown, unknown>, ends: Ends) {
    super({
      writableObjectMode: ends === "values to text",
      readableObjectMode: ends === "text to values",
      decodeStrings: false,
    });
    this.#core = ends === "text to values" ? refusingNull(core) : core;
    const idle = () =>
      new Promise<void>((resolve) =>
        this.#run(
          () => this.#core.idle!(),
          false,
          (error) => error ? this.destroy(error) : resolve(),
        )
      );
    this.#pump = new Pump(core.flush, core.idle && idle);
    this.#pump.start({
      enqueue: (item) => void this.push(item),
      close: () => void this.push(null),
      // The write that failed reports it.
      error() {},
    });
  }

  /** Listens for a chunk of output. */
  override on(event: "data", listener: (chunk: Output) => void): this;
  /** Listens for a failure. */
  override on(event: "error", listener: (error: Error) => void): this;
  /** Listens for any other event. */
  override on(event: string | symbol, listener: (...args: never[]) => void): this;
  override on(event: string | symbol, listener: (...args: never[]) => void): this {
    return super.on(event, listener as () => void);
  }

  /** Takes the next output, or null if there is none yet. */
  override read(size?: number): ReturnType<Transform["read"]> {
    const output = super.read(size);
    if (this.readableLength === 0 || (size && output === null)) this.#raiseError?.();
    return output;
  }

  /** Ends the stream at both ends, with or without an error. */
  override destroy(error?: Error): this {
    // A loop that has read all of the output aborts the stream. Past `limit`, input is still coming.
    const isDraining = this.readableEnded && !this.writableFinished;
    return isDraining && error?.name === "AbortError" ? this : super.destroy(error);
  }

  /** For Node to call. */
  override _transform(chunk: unknown, encoding: string, done: TransformCallback): void {
    const isEncoded = typeof chunk === "string" && !this.writableObjectMode && encoding !== "utf8";
    const input = isEncoded ? Buffer.from(chunk, encoding as "hex") : chunk;
    this.#pump.inTurn(() => void this.#run(() => this.#core.write(input), false, done));
  }

  /** For Node to call. */
  override _flush(done: TransformCallback): void {
    this.#pump.inTurn(() => void this.#end(done));
  }

  /** For Node to call. */
  override _read(size: number): void {
    this.#pump.pull();
    super._read(size);
  }

  /** For Node to call. */
  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#pump.stop(error);
    done(error);
  }

  #end(done: TransformCallback): void {
    this.#run(() => this.#core.end(), true, done);
  }

  #run(step: () => Iterable<unknown>, isLast: boolean, done: TransformCallback): void {
    // Past `limit`, input is dropped. To destroy the source would make `pipeline` fail.
    if (this.#hasEnded) return done();
    this.#hasEnded = isLast;
    const next = () => this.#core.isDone?.() && !isLast ? this.#end(done) : done();
    let pending: Promise<void> | undefined;
    try {
      pending = this.#pump.run(step(), isLast);
    } catch (error) {
      return this.#fail(error, done);
    }
    if (pending) pending.then(next, (error) => this.#fail(error, done));
    else next();
  }

  #fail(error: unknown, done: TransformCallback): void {
    this.#raiseError = () => {
      this.#raiseError = undefined;
      // To Node, a falsy error is a success.
      done(error as Error || new Error(`A function threw ${error}`));
    };
    if (this.readableLength === 0 || this.destroyed) this.#raiseError();
  }
}

function refusingNull(core: Core<unknown, unknown>): Core<unknown, unknown> {
  return {
    write: (input) => nonNull(core.write(input)),
    end: () => nonNull(core.end()),
    idle: core.idle && (() => nonNull(core.idle!())),
    isDone: core.isDone,
  };
}

function* nonNull(values: Iterable<unknown>): Generator<unknown> {
  for (const value of values) {
    if (value !== null) yield value;
    else {
      const found = "A value is null, which would end a Node stream";
      throw new RowstreamError("invalid-value", found, {}, (as) => `Set ${as("batch", true)}`);
    }
  }
}
