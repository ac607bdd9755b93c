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
import type { Operation } from "../options/help.ts";
import { prepend, startsAsGzip, type Wrapping, wrappingOf } from "./content.ts";
import { Conversion } from "./conversion.ts";
import { download, type Owner } from "./download.ts";
import { HELD_SIZE, keptSize, MAX_INFLATION, workSize } from "./footprint.ts";
import { responseHeaders, STREAMED, WarningLog } from "./headers.ts";
import { type Claim, type Memory, sleep } from "./memory.ts";
import { MIB, type Policy } from "./options.ts";
import { type Parameters, readParameters } from "./parameters.ts";
import { Problem, toProblem } from "./problem.ts";
import { findSpill, type Spill } from "./spill.ts";
import { type Bytes, READ_SIZE, Upload } from "./upload.ts";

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
    // Most bodies end here, and so their size is known before they claim memory for it.
    await upload.hold(READ_SIZE);
    const size = upload.isOver ? upload.received : upload.length ?? Infinity;
    const { isGzip, isForm } = this.#wrapping;
    const textSize = isGzip || isForm || startsAsGzip(upload.held[0]) ? size * MAX_INFLATION : size;
    const isAnnouncedLarge = upload.length! > HELD_SIZE;
    const held = isAnnouncedLarge && this.#overflow === "stream"
      ? 0
      : Math.min(size, HELD_SIZE) + keptSize(textSize);
    this.#claim = await this.#memory.claim(held + workSize(this.#parameters, textSize));

    if (!isAnnouncedLarge) await upload.hold(HELD_SIZE, () => this.#claim!.renew());
    if (upload.isOver) return await this.#checked(() => upload.held, keptSize(textSize));
    if (this.#overflow === undefined) throw halfDuplex();
    if (this.#overflow === "stream") return await this.#streamed();
    const spill = this.#spill = this.#overflow;
    await spill.write(this.#renewing(upload.take())).catch(spillFailed);
    return await this.#checked(() => spill.read(), keptSize(textSize));
  }

  async #checked(body: () => Bytes, mostKept: number): Promise<Response> {
    const conversion = this.#conversion;
    const kept: Uint8Array[] = [];
    let size = 0;
    await conversion.survey(body());
    for await (const piece of conversion.run(body(), this.#warnings.add)) {
      if ((size += piece.length) <= mostKept) kept.push(piece);
      else kept.length = 0;
    }
    const headers = responseHeaders(this.#parameters, this.#warnings);
    if (size <= READ_SIZE) {
      await this.close();
      return new Response(new Blob(kept as BlobPart[]), { headers });
    }
    const pieces = size <= mostKept ? this.#renewing(kept) : conversion.run(body());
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

  breakOff(): void {
    this.#upload.breakOff();
  }

  close(): Promise<void> {
    return this.#closing ??= this.#close();
  }

  async #close(): Promise<void> {
    this.#claim?.release();
    await Promise.all([this.#upload.discard(), this.#spill?.remove().catch(console.error)]);
    this.#onClosed!();
  }

  explain(error: unknown): Problem {
    const problem = toProblem(error, this.#parameters.spelling);
    const isCurable = problem.code === "late-column" && this.#canSpill;
    if (isCurable) problem.message += ". With duplex=false, the header is complete at any size";
    return problem;
  }

  async *#renewing(body: Bytes): AsyncGenerator<Uint8Array> {
    for await (const chunk of body) {
      this.#claim!.renew();
      yield chunk;
    }
  }

  #progress(bytes: number): Promise<void> | undefined {
    this.#claim!.renew();
    if ((this.#worked += bytes) < TURN_SIZE) return;
    this.#worked = 0;
    return sleep(0);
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

function spillFailed(error: unknown): never {
  if (error instanceof Problem) throw error;
  console.error(error);
  const detail = "The server could not put the body aside. " +
    "Try again, or set duplex=true if the client reads while it sends";
  throw new Problem(503, "spill", detail);
}
