import { Problem } from "./problem.ts";

/** A conversion's share of the memory. */
export interface Claim {
  /** Shows that the conversion is still going on. */
  renew(): void;
  release(): void;
}

/** Waiting is by timer, because a Worker ends a request that waits only for another request. */
const POLL_MS = 10;
/** A Worker can be stopped without running `finally`, so a claim lapses after this many timeouts. */
const LAPSE = 3;

/**
 * The memory that all requests share. A conversion claims all that it may need before it starts,
 * so none ever waits while it holds some, and a small one can pass large ones that are waiting.
 */
export class Memory {
  readonly #size: number;
  readonly #patience: number;
  readonly #claims = new Set<{ bytes: number; renewed: number }>();

  constructor(size: number, patience: number) {
    this.#size = size;
    this.#patience = patience;
  }

  /** Waits until `bytes` are free, or until nothing else runs. */
  async claim(bytes: number): Promise<Claim> {
    for (const start = Date.now(); !this.#hasRoom(bytes);) {
      if (Date.now() - start >= this.#patience) {
        const detail = "The server is busy with other conversions. Try again shortly";
        throw new Problem(503, "busy", detail, { "Retry-After": "5" });
      }
      await sleep(POLL_MS);
    }
    const claim = { bytes, renewed: Date.now() };
    this.#claims.add(claim);
    return { renew: () => claim.renewed = Date.now(), release: () => this.#claims.delete(claim) };
  }

  #hasRoom(bytes: number): boolean {
    const lapsed = Date.now() - LAPSE * this.#patience;
    let claimed = 0;
    for (const claim of this.#claims) {
      if (claim.renewed < lapsed) this.#claims.delete(claim);
      else claimed += claim.bytes;
    }
    return claimed === 0 || claimed + bytes <= this.#size;
  }
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
