import { Transform, type TransformCallback } from "node:stream";

/** Stands in the queue for null, which a Node stream refuses. */
const NULL = Symbol("null");

class Failure {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }
}

/**
 * A `Transform` that behaves as JSONStream's old-style streams do where callers can tell: while
 * nothing waits on either side, a write emits its `data` before it returns. That is also faster.
 */
export abstract class Through extends Transform {
  /** An error that waits until the reader has had what came before it. */
  #fail: (() => void) | undefined;

  /** Both sides are in object mode. */
  constructor() {
    super({ objectMode: true });
  }

  /** Takes a chunk, and calls `queue` with what it makes. */
  protected abstract convert(chunk: unknown): void;

  /** Takes the end of the input. */
  protected abstract finish(): void;

  /** Puts out a value. */
  protected queue(value: unknown): void {
    if (this.destroyed) return;
    if (this.#isFlowing) this.emit("data", value);
    else this.push(value);
  }

  /** Writes a chunk, which may be null. */
  override write(chunk: unknown, encoding?: unknown, callback?: unknown): boolean {
    const isDirect = this.#isFlowing && encoding === undefined && callback === undefined &&
      this.writableLength === 0 && this.writableCorked === 0 && this.writable;
    if (!isDirect) {
      return super.write(chunk === null ? NULL : chunk, encoding as "utf8", callback as () => void);
    }
    try {
      this.convert(chunk);
    } catch (error) {
      // It takes the place of a chunk, so that it holds back later writes and the end.
      return super.write(new Failure(error));
    }
    return true;
  }

  /** Reads a value. */
  override read(size?: number): unknown {
    const value = super.read(size);
    if (this.#fail) this.#failAfterOutput(this.#fail);
    return value;
  }

  /** Converts a chunk that had to wait. */
  override _transform(chunk: unknown, _encoding: string, done: TransformCallback): void {
    this.#run(() => {
      if (chunk instanceof Failure) throw chunk.error;
      this.convert(chunk === NULL ? null : chunk);
    }, done);
  }

  /** Finishes the output. */
  override _flush(done: TransformCallback): void {
    this.#run(() => this.finish(), done);
    // A caller whose `map` does all the work reads nothing, and still waits for `end`.
    if (this.readableFlowing === null && this.readableLength === 0) this.resume();
  }

  get #isFlowing(): boolean {
    return this.readableFlowing === true && this.readableLength === 0;
  }

  #run(step: () => void, done: TransformCallback): void {
    try {
      step();
    } catch (error) {
      return this.#failAfterOutput(() => done(error as Error));
    }
    done();
  }

  #failAfterOutput(fail: () => void): void {
    const isAwaited = this.readableLength > 0 && this.readableFlowing !== null;
    this.#fail = isAwaited ? fail : undefined;
    if (!isAwaited) fail();
  }
}
