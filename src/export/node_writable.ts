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
  /** For a response, whether any of it has gone out. */
  readonly headersSent?: boolean;
  /** For a file, its path. The last part gives the defaults of `format` and `name`. */
  readonly path?: unknown;
}

export function isNodeWritable(value: unknown): value is NodeWritable {
  const { write, end, on } = Object(value);
  return [write, end, on].every((method) => typeof method === "function");
}

/** A stream as a `Destination`. */
export function fromNodeWritable(stream: NodeWritable) {
  const key = typeof stream.path === "string" ? stream.path : undefined;
  const [plain] = /\.(csv|tsv|json|ndjson|jsonl)$/i.exec(key ?? "") ?? [];
  if (plain === undefined) return { key, open: () => uploadTo(stream) };
  throw new RowstreamError(
    "invalid-option",
    `An export is not a ${plain} file. End the name in .zip, .csv.gz or .xlsx, or use convertFile`,
  );
}

/** A failed export destroys the stream, so that no reader takes it for whole. */
function uploadTo(stream: NodeWritable) {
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
      // A response that has not begun can still report the error.
      if (stream.headersSent !== false) stream.destroy?.(reason as Error);
      return Promise.resolve();
    },
  };
}

function closedEarly(): RowstreamError {
  return new RowstreamError("storage", "The destination was closed before the export ended");
}
