import { KIB, type Policy } from "./options.ts";
import { Problem } from "./problem.ts";

/** Bytes in pieces, which are the reader's to keep. */
export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

type Read = () => Promise<ReadableStreamReadResult<Uint8Array>>;

/** workerd would deliver 4 KiB at a time, and a client may send single bytes. */
export const READ_SIZE = 64 * KIB;

/** The body of a request as it was sent, read within the limits on size and time. */
export class Upload {
  /** What `Content-Length` announces. */
  readonly length: number | undefined;
  /** The start of the body, which {@link hold} has read. */
  readonly held: Uint8Array[] = [];
  received = 0;
  isOver: boolean;
  readonly #body: ReadableStream<Uint8Array> | null;
  readonly #policy: Policy;
  #read: Read | undefined;

  constructor(request: Request, policy: Policy) {
    const length = request.headers.get("Content-Length");
    this.length = length === null ? undefined : Number(length);
    if (this.length! > policy.maxBodySize) throw tooLarge(policy.maxBodySize);
    this.isOver = request.body === null;
    this.#body = request.body;
    this.#policy = policy;
  }

  /** Reads on until the body ends or more than `size` bytes have come. Says whether it ended. */
  async hold(size: number): Promise<boolean> {
    while (!this.isOver && this.received <= size) {
      const chunk = await this.#next();
      if (chunk) this.held.push(chunk);
    }
    return this.isOver;
  }

  /** The whole body, once. What was held is let go on the way. */
  async *take(): AsyncGenerator<Uint8Array> {
    for (let chunk; (chunk = this.held.shift() ?? await this.#next());) yield chunk;
  }

  /** Reads the rest for nothing, because some clients see no answer until they have sent it all. */
  async discard(): Promise<void> {
    this.held.length = 0;
    try {
      while (await this.#next());
    } catch {
      // The request has failed already, for a reason that matters more.
    }
  }

  async #next(): Promise<Uint8Array | undefined> {
    if (this.isOver) return undefined;
    const { idleTimeout, maxBodySize } = this.#policy;
    const read = this.#read ??= readerOf(this.#body!);
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      const { value, done } = await new Promise<Awaited<ReturnType<Read>>>((resolve, reject) => {
        timer = setTimeout(() => reject(stalled(idleTimeout)), idleTimeout);
        read().then(resolve, () => reject(brokenOff()));
      });
      this.isOver = done;
      this.received += value?.length ?? 0;
      if (this.received > maxBodySize) throw tooLarge(maxBodySize);
      return value;
    } catch (error) {
      this.isOver = true;
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}

function readerOf(body: ReadableStream<Uint8Array>): Read {
  try {
    const reader = body.getReader({ mode: "byob" });
    return () => reader.read(new Uint8Array(READ_SIZE), { min: READ_SIZE });
  } catch {
    // Nothing else tells that a stream is not a byte stream.
    const reader = body.getReader();
    return () => reader.read();
  }
}

export function tooLarge(limit: number): Problem {
  const detail = `The body is larger than the ${limit} bytes that this server takes. ` +
    "Split it, or convert it with the rowstream command";
  return new Problem(413, "body-too-large", detail);
}

function stalled(timeout: number): Problem {
  const detail = `The upload stalled: less than ${READ_SIZE} bytes came in ${timeout} ms`;
  return new Problem(408, "timeout", detail);
}

function brokenOff(): Problem {
  return new Problem(400, "truncated", "The upload broke off");
}
