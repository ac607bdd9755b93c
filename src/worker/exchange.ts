/**
 * One conversion over HTTP.
 *
 * The body is read to its end first, into a spool, and converted to its end before the status is
 * chosen. Output that is too large to keep is made a second time as the client reads it.
 *
 * Answering sooner hangs most clients and proxies: the response fills the buffers, the upload
 * stops, and they never get to read. So a body streams only with `duplex=true`, or as a last resort
 * when nothing can hold it.
 */
import type { Context } from "hono";
import { BlockStore } from "../export/block_store.ts";
import { isGzip } from "../export/gunzip.ts";
import { BLOCK_SIZE, Spool } from "../export/spool.ts";
import { RowstreamError } from "../text/error.ts";
import { isZip, prepend, type Wrapping, wrappingOf } from "./content.ts";
import { download, type Owner } from "./download.ts";
import { HELD_SIZE, keptSize, MAX_INFLATION } from "./footprint.ts";
import { responseHeaders, STREAMED, WarningLog } from "./headers.ts";
import { findSpill, Holding, NoRoom } from "./holding.ts";
import type { Memory } from "./memory.ts";
import { Meter } from "./meter.ts";
import type { Policy } from "./options.ts";
import { type Parameters, wordingFor } from "./parameters.ts";
import { Problem, toProblem, type Wording } from "./problem.ts";
import { ConvertTask, InspectTask } from "./tasks/automatic.ts";
import { LiteralTask } from "./tasks/literal.ts";
import type { StreamingTask, Task } from "./tasks/task.ts";
import { type Bytes, READ_SIZE, Upload } from "./upload.ts";

const TASKS = {
  json2csv: LiteralTask,
  csv2json: LiteralTask,
  query: LiteralTask,
  convert: ConvertTask,
  inspect: InspectTask,
};

/** Clients that read while they send: curl, and `fetch` in Deno and Node. */
const DUPLEX_AGENTS = /^(curl\/|Deno\/|node$|undici$)/;
/** Advice for the failures that `duplex=true` can cause, by their code. */
const WITHOUT_DUPLEX: Record<string, string> = {
  "late-column": ". With duplex=false, the header is complete",
  "timeout":
    ". Behind a proxy, or if the client uploads everything before it reads, set duplex=false",
};

/** A request, and all that it holds until its response has been read. */
export class Exchange implements Owner {
  readonly idleTimeout: number;
  readonly #parameters: Parameters;
  readonly #wrapping: Wrapping;
  readonly #upload: Upload;
  readonly #holding: Holding;
  readonly #meter: Meter;
  readonly #warnings = new WarningLog();
  readonly #task: Task | StreamingTask;
  /** Whether the client is known to read while it sends. A proxy on the way may not. */
  readonly #seemsDuplex: boolean;
  /** The body, until it is no longer needed. */
  #body: Spool | undefined;
  #isHeld = false;
  #isStreamed = false;
  #closing: Promise<void> | undefined;
  #onClosed: (() => void) | undefined;

  /** Throws for all that the query and the headers show to be wrong. */
  constructor(c: Context, parameters: Parameters, policy: Policy, memory: Memory) {
    const { route, duplex, options } = parameters;
    const Task = TASKS[route];
    const wrapping = this.#wrapping = wrappingOf(c.req.raw.headers, Task !== LiteralTask);
    const place = policy.spill ? findSpill(c.env) : undefined;
    const meter = this.#meter = new Meter(() => holding.claim.renew());
    // Until the body is there, nothing is made.
    const spend = (bytes: number) => this.#isHeld && meter.spend(bytes);
    const holding: Holding = new Holding(memory, place, options.limits.spoolSize, spend);
    const warnings = this.#warnings;
    this.idleTimeout = policy.idleTimeout;
    this.#parameters = parameters;
    this.#holding = holding;
    this.#task = new Task({ parameters, policy, wrapping, holding, meter, warnings });
    this.#upload = new Upload(c.req.raw, policy);
    this.#seemsDuplex = duplex ?? DUPLEX_AGENTS.test(c.req.header("User-Agent") ?? "");
    keepAlive(c, new Promise((resolve) => this.#onClosed = resolve));
  }

  async respond(): Promise<Response> {
    const [upload, task] = [this.#upload, this.#task];
    // Most bodies end here, and so their size is known before they claim memory for it.
    await upload.hold(READ_SIZE);
    const [first] = upload.held;
    const isPacked = this.#wrapping.isGzip || this.#wrapping.isForm ||
      (first !== undefined && (isGzip(first) || isZip(first)));
    const isWhole = await this.#receive();
    if (!isWhole) return await this.#streamed(task as StreamingTask);
    this.#isHeld = true;
    return await this.#checked(upload.received * (isPacked ? MAX_INFLATION : 1));
  }

  /** Reads the body into the spool, and says whether all of it is there. If not, it is to stream. */
  async #receive(): Promise<boolean> {
    const [upload, holding] = [this.#upload, this.#holding];
    const { duplex } = this.#parameters;
    const body = this.#body = new Spool(holding.store());
    if (duplex && upload.length! > HELD_SIZE) return false;
    try {
      await holding.receive(upload, body, duplex ? HELD_SIZE : Infinity);
      return upload.isOver && upload.held.length === 0;
    } catch (error) {
      const canStream = "stream" in this.#task;
      if (!canStream || !(isStorageFault(error) || error instanceof NoRoom)) throw error;
      if (!this.#seemsDuplex) throw unheld(this.explain(error));
      if (isStorageFault(error)) console.error(error);
      return false;
    }
  }

  /** `textSize` is the most that the body can be once it is unpacked. */
  async #checked(textSize: number): Promise<Response> {
    const [task, { claim }] = [this.#task, this.#holding];
    const mostKept = keptSize(this.#body!.size, textSize);
    await claim.work(task.workSize(textSize) + mostKept);
    await task.open(this.#body!, textSize);
    await claim.work(task.workSize(textSize) + mostKept);
    await task.survey();

    let kept: Spool | undefined = new Spool(new BlockStore(mostKept, { spill: false }));
    for await (const piece of this.#meter.output(task.write(true))) {
      // It fails only when it is full.
      await kept?.append(piece).catch(() => kept = undefined);
    }
    const headers = this.#headers();
    if (kept === undefined) return this.#download(this.#meter.output(task.write(false)), headers);
    if (kept.size <= READ_SIZE) {
      const pieces = [];
      for await (const piece of kept.read(0, kept.size)) pieces.push(piece as BlobPart);
      await this.close();
      return new Response(new Blob(pieces), { headers });
    }
    await this.#keepOnly(kept.keptSize + 2 * BLOCK_SIZE);
    return this.#download(kept.read(0, kept.size), headers);
  }

  /** Lets go of all but the output, so that a client that reads slowly keeps no one waiting. */
  async #keepOnly(bytes: number): Promise<void> {
    const { claim } = this.#holding;
    this.#body = undefined;
    this.#task.close();
    await this.#holding.discard();
    claim.working = 0;
    if (!claim.tryHold(bytes, 0)) claim.working = bytes;
  }

  /** The status waits for the first output, so that a fault in the look-ahead still gets its own. */
  async #streamed(task: StreamingTask): Promise<Response> {
    this.#isStreamed = true;
    task.prepareStream();
    await this.#holding.claim.work(task.workSize(Infinity));
    const pieces = this.#meter.output(task.stream(this.#heldThenRest()));
    const { done, value } = await pieces.next();
    const headers = this.#headers();
    headers.set(STREAMED, "true");
    return this.#download(prepend(done ? [] : [value], pieces), headers);
  }

  async *#heldThenRest(): AsyncGenerator<Uint8Array> {
    yield* this.#body!.read(0, Infinity);
    this.#body = undefined;
    await this.#holding.discard();
    yield* this.#upload.take();
  }

  #download(pieces: Bytes, headers: Headers): Response {
    const { claim } = this.#holding;
    // Small pieces, so that a slow reader is not taken for one that has stopped.
    async function* copies(): AsyncGenerator<Uint8Array> {
      for await (const piece of pieces) {
        const step = piece.length > 2 * READ_SIZE ? READ_SIZE : piece.length;
        for (let at = 0; at < piece.length; at += step) {
          claim.renew();
          yield new Uint8Array(piece.subarray(at, at + step));
        }
      }
    }
    return new Response(download(copies(), this), { headers });
  }

  #headers(): Headers {
    const { contentType } = this.#task;
    return responseHeaders(contentType, this.#parameters.filename, this.#warnings, this.#wording());
  }

  #wording(): Wording {
    const { options, lookahead } = this.#task;
    return wordingFor(this.#parameters, options, lookahead);
  }

  breakOff(): void {
    this.#upload.breakOff();
  }

  close(): Promise<void> {
    return this.#closing ??= this.#close();
  }

  async #close(): Promise<void> {
    this.#body = undefined;
    this.#task.close();
    this.#holding.claim.release();
    await Promise.all([this.#upload.discard(), this.#holding.discard()]);
    this.#onClosed!();
  }

  explain(error: unknown): Problem {
    if (isStorageFault(error)) {
      if (error.cause instanceof Problem) return error.cause;
      console.error(error);
      return new Problem(503, "spill", "The server could not put the body aside. Try again");
    }
    const problem = toProblem(error, this.#wording());
    const isOfStreaming = this.#isStreamed && this.#parameters.duplex;
    if (isOfStreaming && problem.code in WITHOUT_DUPLEX) {
      problem.message += WITHOUT_DUPLEX[problem.code];
    }
    return problem;
  }
}

function isStorageFault(error: unknown): error is RowstreamError {
  return error instanceof RowstreamError && error.code === "storage";
}

/** The refusal of a body that could have streamed, had the client been known to allow that. */
function unheld({ status, code, message, headers }: Problem): Problem {
  const detail = `${message}. If the client reads while it sends, and no proxy lies between, ` +
    "duplex=true streams the body instead";
  return new Problem(status, status === 413 ? "half-duplex" : code, detail, headers);
}

/** A Worker would stop a request whose client has gone, before it has cleaned up. */
function keepAlive(c: Context, closed: Promise<void>): void {
  try {
    c.executionCtx.waitUntil(closed);
  } catch {
    // Other runtimes have no execution context, and stop nothing.
  }
}
