/**
 * One conversion over HTTP, in one of two ways.
 *
 * A body that can be read again, from memory or from a spill, is converted to its end before the
 * status is chosen. Output too large to keep is made a second time as the client reads it.
 *
 * A large body from a client that reads while it sends is converted as it comes. Any other client
 * would hang that way: the response fills the buffers, the upload stops, and it never gets to read.
 */
import type { Context, Handler } from "hono";
import type { Operation } from "../convert/option_help.ts";
import { STREAMING } from "../convert/settings.ts";
import { prepend, startsAsGzip, type Wrapping, wrappingOf } from "./content.ts";
import { Conversion } from "./conversion.ts";
import { download, type Owner } from "./download.ts";
import { responseHeaders, STREAMED, WarningLog } from "./headers.ts";
import { type Claim, type Memory, sleep } from "./memory.ts";
import { KIB, MIB, type Policy } from "./options.ts";
import { MAX_LOOKAHEAD, type Parameters, readParameters } from "./parameters.ts";
import { Problem, toProblem } from "./problem.ts";
import { findSpill, type Spill } from "./spill.ts";
import { type Bytes, READ_SIZE, Upload } from "./upload.ts";

/** The most of a body that is held in memory: 8 MiB, and the form around a file of that size. */
const HELD_SIZE = 8 * MIB + 16 * KIB;
/** The most output that is kept from the first run. */
const KEPT_SIZE = 4 * MIB;
/** A core's buffers and tapes, per byte of its largest record or of its look-ahead. */
const WORK_PER_BYTE = 8;
const BASE_SIZE = 256 * KIB;
/** The most that deflate can make of one byte. */
const MAX_INFLATION = 1032;
/** Bytes of work after which other requests get a turn. */
const TURN_SIZE = 4 * MIB;

/** Clients that read while they send: curl, and `fetch` in Deno and Node. */
const DUPLEX_AGENTS = /^(curl\/|Deno\/|node$|undici$)/;

export function conversionRoute(operation: Operation, policy: Policy, memory: Memory): Handler {
  return async (c) => {
    const parameters = readParameters(operation, new URL(c.req.url).searchParams, policy.limits);
    const exchange = new Exchange(c, parameters, policy, memory);
    try {
      return await exchange.respond();
    } catch (error) {
      await exchange.close();
      throw exchange.explain(error);
    }
  };
}

/** A request, and all that it holds until its response has been read. */
class Exchange implements Owner {
  readonly idleTimeout: number;
  readonly #parameters: Parameters;
  readonly #memory: Memory;
  readonly #wrapping: Wrapping;
  readonly #conversion: Conversion;
  readonly #upload: Upload;
  readonly #warnings: WarningLog;
  /** How a body too large to hold is taken, if it is. */
  readonly #overflow: "stream" | Spill | undefined;
  readonly #canSpill: boolean;
  #spill: Spill | undefined;
  #claim: Claim | undefined;
  #worked = 0;
  #closing: Promise<void> | undefined;
  #onClosed: (() => void) | undefined;

  /** Throws for all that the query and the headers show to be wrong. */
  constructor(c: Context, parameters: Parameters, policy: Policy, memory: Memory) {
    const wrapping = this.#wrapping = wrappingOf(c.req.raw.headers);
    const onProgress = (bytes: number) => this.#progress(bytes);
    this.idleTimeout = policy.idleTimeout;
    this.#parameters = parameters;
    this.#memory = memory;
    this.#conversion = new Conversion(parameters, wrapping, policy.maxBodySize, onProgress);
    this.#upload = new Upload(c.req.raw, policy);
    this.#warnings = new WarningLog(parameters);
    const isDuplex = parameters.duplex ?? DUPLEX_AGENTS.test(c.req.header("User-Agent") ?? "");
    const spill = policy.spill ? findSpill(c.env) : undefined;
    this.#canSpill = spill !== undefined;
    this.#overflow = isDuplex ? "stream" : spill;
    if (this.#upload.length! > HELD_SIZE && !this.#overflow) throw halfDuplex();
    keepAlive(c, new Promise((resolve) => this.#onClosed = resolve));
  }

  async respond(): Promise<Response> {
    const upload = this.#upload;
    const isAnnouncedLarge = upload.length! > HELD_SIZE;
    // Most bodies end here, and so their size is known before they claim memory for it.
    await upload.hold(READ_SIZE);
    const size = upload.isOver ? upload.received : upload.length ?? Infinity;
    const isStream = isAnnouncedLarge && this.#overflow === "stream";
    const claim = this.#claim = await this.#memory.claim(
      isStream ? this.#workSize(Infinity) : this.#heldSize(size),
    );
    while (!isAnnouncedLarge && upload.received <= HELD_SIZE && !upload.isOver) {
      await upload.hold(upload.received);
      claim.seen = Date.now();
    }
    if (upload.isOver) return await this.#checked(() => upload.held);
    if (this.#overflow === undefined) throw halfDuplex();
    if (this.#overflow === "stream") return await this.#streamed();
    const spill = this.#spill = this.#overflow;
    await spill.write(this.#watched(upload.take()));
    return await this.#checked(() => spill.read());
  }

  async #checked(body: () => Bytes): Promise<Response> {
    const conversion = this.#conversion;
    const kept: Uint8Array[] = [];
    let size = 0;
    await conversion.survey(body(), MAX_LOOKAHEAD);
    for await (const piece of conversion.run(body(), this.#warnings.add)) {
      if ((size += piece.length) <= KEPT_SIZE) kept.push(piece);
      else kept.length = 0;
    }
    const headers = responseHeaders(this.#parameters, this.#warnings);
    if (size <= READ_SIZE) {
      await this.close();
      return new Response(new Blob(kept as BlobPart[]), { headers });
    }
    const pieces = size <= KEPT_SIZE ? prepend(kept, []) : conversion.run(body());
    return new Response(download(pieces, this), { headers });
  }

  /** The status waits for the first output, so that a fault in the look-ahead still gets its own. */
  async #streamed(): Promise<Response> {
    const pieces = this.#conversion.run(this.#upload.take(), this.#warnings.add);
    const { done, value } = await pieces.next();
    const headers = responseHeaders(this.#parameters, this.#warnings);
    headers.set(STREAMED, "true");
    return new Response(download(prepend(done ? [] : [value], pieces), this), { headers });
  }

  close(): Promise<void> {
    return this.#closing ??= this.#close();
  }

  async #close(): Promise<void> {
    if (this.#claim) this.#memory.release(this.#claim);
    const discarding = this.#upload.discard();
    await this.#spill?.remove().catch(console.error);
    discarding.then(this.#onClosed);
  }

  explain(error: unknown): Problem {
    const problem = toProblem(error, this.#parameters.spelling);
    const isCurable = problem.code === "late-column" && this.#canSpill;
    if (isCurable) problem.message += ". With duplex=false, the header is complete at any size";
    return problem;
  }

  async *#watched(body: Bytes): AsyncGenerator<Uint8Array> {
    for await (const chunk of body) {
      this.#claim!.seen = Date.now();
      yield chunk;
    }
  }

  #progress(bytes: number): Promise<void> | undefined {
    this.#claim!.seen = Date.now();
    if ((this.#worked += bytes) < TURN_SIZE) return;
    this.#worked = 0;
    return sleep(0);
  }

  #workSize(textSize: number): number {
    const { limits, lookahead = STREAMING } = this.#parameters.options;
    return BASE_SIZE + WORK_PER_BYTE * Math.min(textSize, Math.max(limits.recordSize, lookahead));
  }

  #heldSize(size: number): number {
    const { isGzip, isForm } = this.#wrapping;
    const mayInflate = isGzip || isForm || startsAsGzip(this.#upload.held[0]);
    const textSize = mayInflate ? size * MAX_INFLATION : size;
    return Math.min(size, HELD_SIZE) + KEPT_SIZE + this.#workSize(textSize);
  }
}

/** A Worker would stop a request whose client has gone, before it has cleaned up. */
function keepAlive(c: Context, closed: Promise<void>): void {
  try {
    c.executionCtx.waitUntil(closed);
  } catch {
    // Other runtimes have no execution context, and stop nothing.
  }
}

function halfDuplex(): Problem {
  const detail = "The body is larger than 8 MiB, and this server has nowhere to put it while " +
    "the client uploads. Use curl, set duplex=true if the client reads while it sends, " +
    "compress the body with gzip, or have an R2 bucket bound as SPILL";
  return new Problem(413, "half-duplex", detail);
}
