import { KIB, MIB, type Policy } from "./options.ts";
import { Problem } from "./problem.ts";

/** Bytes in pieces, which are the reader's to keep. */
export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

type Read = () => Promise<{ done: boolean; value?: Uint8Array }>;

/** workerd would deliver 4 KiB at a time, and a client may send single bytes. */
export const READ_SIZE = 64 * KIB;
const LEAST_DISCARDED = 128 * MIB;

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
  #fault: Problem | undefined;
  /** Fails the read that is waiting, if any. */
  #interrupt: ((fault: Problem) => void) | undefined;

  constructor(request: Request, policy: Policy) {
    const length = request.headers.get("Content-Length");
    this.length = length === null ? undefined : Number(length);
    if (this.length! > policy.maxBodySize) throw tooLarge(policy.maxBodySize);
    this.isOver = request.body === null;
    this.#body = request.body;
    this.#policy = policy;
  }

  /** Reads on until the body ends or more than `size` bytes have come. */
  async hold(size: number): Promise<void> {
    while (!this.isOver && this.received <= size) {
      const chunk = await this.#next();
      if (chunk) this.held.push(chunk);
    }
  }

  /** The whole body, once. What was held is let go on the way. */
  async *take(): AsyncGenerator<Uint8Array> {
    for (let chunk; (chunk = this.held.shift() ?? await this.#next());) yield chunk;
  }

  /**
   * Reads the rest for nothing. A runtime closes the connection over a body that is half read, and
   * a client that is still sending then sees no answer.
   */
  async discard(): Promise<void> {
    this.held.length = 0;
    const most = this.received + Math.max(this.#policy.maxBodySize, LEAST_DISCARDED);
    try {
      while (this.received < most && await this.#receive());
    } catch {
      // The request has failed already, for a reason that matters more.
    }
  }

  /** For a client that has gone. Deno may never answer a read that was waiting for it. */
  breakOff(): void {
    this.#fail(brokenOff());
  }

  #fail(fault: Problem): void {
    this.#fault ??= fault;
    this.#interrupt?.(this.#fault);
  }

  async #next(): Promise<Uint8Array | undefined> {
    const chunk = await this.#receive();
    if (this.received > this.#policy.maxBodySize) throw tooLarge(this.#policy.maxBodySize);
    return chunk;
  }

  async #receive(): Promise<Uint8Array | undefined> {
    if (this.#fault) throw this.#fault;
    if (this.isOver) return undefined;
    const { idleTimeout } = this.#policy;
    const read = this.#read ??= readerOf(this.#body!);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const { value, done } = await new Promise<Awaited<ReturnType<Read>>>((resolve, reject) => {
      this.#interrupt = reject;
      timer = setTimeout(() => this.#fail(stalled(idleTimeout)), idleTimeout);
      read().then(resolve, () => this.breakOff());
    }).finally(() => clearTimeout(timer));
    this.isOver = done;
    this.received += value?.length ?? 0;
    return value;
  }
}

/** Reads a byte stream by `READ_SIZE`, and any other as it comes. */
function readerOf(body: ReadableStream<Uint8Array>): Read {
  try {
    const reader = body.getReader({ mode: "byob" });
    return () => readFully(reader);
  } catch {
    // Nothing else tells that a stream is not a byte stream.
    const reader = body.getReader();
    return () => reader.read();
  }
}

/** The option `min` would do this, but in Node 20 it fails on the short piece at the end. */
async function readFully(reader: ReadableStreamBYOBReader): ReturnType<Read> {
  let buffer = new ArrayBuffer(READ_SIZE);
  for (let length = 0; length < READ_SIZE;) {
    const { value, done } = await reader.read(new Uint8Array(buffer, length));
    buffer = value?.buffer ?? buffer;
    length += value?.length ?? 0;
    if (done) return { done, value: length > 0 ? new Uint8Array(buffer, 0, length) : undefined };
  }
  return { done: false, value: new Uint8Array(buffer) };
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
