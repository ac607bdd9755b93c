/** Writes an export to a Node stream, without importing anything of Node. */
import { RowstreamError } from "../text/error.ts";

/** A Node `Writable`, such as the stream of a file or the response of an Express route. */
export interface NodeWritable {
  /** Takes bytes, and calls back once they are written. */
  write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown;
  /** Ends the stream, and calls back once all is written. */
  end(done: () => void): unknown;
  /** Listens for `"error"` and `"close"`. */
  on(event: string, listener: (error?: Error) => void): unknown;
  /** Breaks the stream off. */
  destroy?(error?: Error): unknown;
  /** Whether it has been broken off. */
  readonly destroyed?: boolean;
  /** The error that broke it off. */
  readonly errored?: Error | null;
}

export function isNodeWritable(value: unknown): value is NodeWritable {
  const { write, end, on } = Object(value);
  return [write, end, on].every((method) => typeof method === "function");
}

/** The `Upload` to a stream. A failed export destroys it, so that no reader takes it for whole. */
export function uploadTo(stream: NodeWritable) {
  let failure: Error | undefined;
  let rejectPending: ((error: Error) => void) | undefined;
  function fail(error: Error = closedEarly()): void {
    failure ??= error;
    rejectPending?.(failure);
  }
  // A response whose client has left may never call back.
  stream.on("error", fail);
  stream.on("close", () => fail());

  const step = (start: (done: (error?: Error | null) => void) => void) =>
    new Promise<void>((resolve, reject) => {
      rejectPending = reject;
      if (failure || stream.destroyed) fail(stream.errored ?? undefined);
      else start((error) => error ? fail(error) : resolve());
    });
  return {
    write: (bytes: Uint8Array) => step((done) => stream.write(bytes, done)),
    close: () => step((done) => stream.end(done)),
    abort(reason: unknown): Promise<void> {
      stream.destroy?.(reason as Error);
      return Promise.resolve();
    },
  };
}

function closedEarly(): RowstreamError {
  return new RowstreamError("storage", "The destination was closed before the export ended");
}
