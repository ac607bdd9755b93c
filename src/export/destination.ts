import { RowstreamError } from "../text/error.ts";
import { fromNodeWritable, isNodeWritable, type NodeWritable } from "./node_writable.ts";
import type { Link } from "./options.ts";

/** A place that an export is stored in, such as `s3Destination` and `r2Destination` give. */
export interface Destination {
  /** The key or path of the file. Its last part gives the defaults of `format` and `name`. */
  readonly key?: string;
  /** Starts a file. Nothing of it may be visible there before its upload is closed. */
  open(contentType: string): Upload | Promise<Upload>;
}

/** A file on its way. */
export interface Upload {
  /** Takes the next bytes, and resolves when it is ready for more. */
  write(bytes: Uint8Array): Promise<void>;
  /** Makes the file visible, unless `signal` is aborted while that can still be prevented. */
  close(signal?: AbortSignal): Promise<Link | void>;
  /** Removes what was written. It may be called during a `write`, and after a failed `close`. */
  abort(reason: unknown): Promise<void>;
}

export function toDestination(
  given: Destination | WritableStream<Uint8Array> | NodeWritable,
): Destination {
  // First, because the stream of a file has an `open` too.
  if (isNodeWritable(given)) return fromNodeWritable(given);
  if (typeof (given as Destination | undefined)?.open === "function") return given as Destination;
  if (typeof (given as WritableStream | undefined)?.getWriter !== "function") {
    const ways =
      "a WritableStream, a Node Writable, or what fileDestination, s3Destination or r2Destination returns";
    throw new RowstreamError("invalid-option", `The destination must be ${ways}`);
  }
  return {
    open() {
      const writer = (given as WritableStream<Uint8Array>).getWriter();
      let isWriting = false;
      return {
        async write(bytes) {
          isWriting = true;
          await writer.write(bytes).finally(() => isWriting = false);
        },
        close: () => writer.close(),
        async abort(reason) {
          // A stream aborts only after the write in progress, which may never end.
          const aborted = writer.abort(reason);
          if (isWriting) aborted.catch(() => {});
          else await aborted;
        },
      };
    },
  };
}
