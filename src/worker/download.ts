import { encode } from "../text/bytes.ts";
import { sleep } from "./memory.ts";
import { Problem } from "./problem.ts";

/** What a download needs of the request that it answers. */
export interface Owner {
  readonly idleTimeout: number;
  /** Stops waiting for the rest of the request. */
  breakOff(): void;
  /** Lets go of all that the request holds. It may be called again. */
  close(): Promise<void>;
  explain(error: unknown): Problem;
}

/** Time for the last line to leave. A runtime drops what it has not sent when a stream errors. */
const FLUSH_MS = 200;

/**
 * Output as the body of a response whose status is already sent. A failure breaks the transfer off.
 * A proxy may hide that, so first comes a line that names the cause and opens a quote that never
 * closes: what has arrived is then neither CSV nor JSON.
 */
export function download(
  pieces: AsyncGenerator<Uint8Array>,
  owner: Owner,
): ReadableStream<Uint8Array> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let failure: Problem | undefined;
  let hasSaidWhy = false;
  let isCancelled = false;

  function stop(): void {
    clearTimeout(timer);
    // What goes wrong from here on, nobody is left to hear.
    pieces.return(undefined).catch(() => {}).then(() => owner.close());
  }
  function abandon(): void {
    failure = owner.explain(unread(owner.idleTimeout));
    stop();
  }
  async function next(): Promise<Uint8Array | undefined> {
    try {
      if (!failure) return (await pieces.next()).value;
    } catch (error) {
      failure = owner.explain(error);
      stop();
    }
    hasSaidWhy = true;
    return encode(`\n"Rowstream failed: ${failure.message.replaceAll('"', "'")}`);
  }

  return new ReadableStream({
    async pull(controller) {
      clearTimeout(timer);
      if (hasSaidWhy) return sleep(FLUSH_MS).then(() => controller.error(failure));
      const piece = await next();
      if (isCancelled) return;
      if (piece === undefined) return owner.close().then(() => controller.close());
      if (!failure) timer = setTimeout(abandon, owner.idleTimeout);
      controller.enqueue(piece);
    },
    cancel() {
      isCancelled = true;
      owner.breakOff();
      stop();
    },
  });
}

function unread(timeout: number): Problem {
  return new Problem(408, "timeout", `The response was not read for ${timeout} ms`);
}
