/**
 * The memory that all requests and steps of an isolate share. It is claimed in two ways.
 *
 * Bytes are held, block by block, while a body arrives. Holders get three quarters of the memory,
 * and each says how much more it may need. A block is granted only if there is still an order in
 * which all can finish (the banker's algorithm). A body of unknown length can only guess its need,
 * so if all holders wait for each other anyway, the youngest gives way.
 *
 * Work is claimed once the body is there. It never waits for a holder: if it does not fit, it
 * starts as soon as no other work runs.
 */
import { Problem } from "./problem.ts";

/** Waiting is by timer, because a Worker ends a request that waits only for another request. */
const POLL_MS = { first: 5, longest: 50 };
/** A Worker can be stopped without running `finally`, so a claim lapses after this many timeouts. */
const LAPSE = 3;
/** A request that has begun waits this many timeouts, because giving up would waste its upload. */
const PERSISTENCE = 15;
const HELD_SHARE = 3 / 4;

export class Memory {
  readonly size: number;
  readonly patience: number;
  /** The oldest first. */
  readonly claims = new Set<Claim>();
  /** When a claim was last released. Those who wait count their patience from then. */
  lastRelease = 0;

  /** `patience` is in milliseconds. */
  constructor(size: number, patience: number) {
    this.size = size;
    this.patience = patience;
  }

  /** Bytes that are held. */
  get held(): number {
    return sum(this.claims, ({ held }) => held);
  }

  /** The live claims beside `claim`. */
  others(claim: Claim): Claim[] {
    const lapsed = Date.now() - LAPSE * this.patience;
    for (const other of this.claims) if (other.renewed < lapsed) this.claims.delete(other);
    return [...this.claims].filter((other) => other !== claim);
  }
}

/** One request's or step's share of the memory. It starts empty. */
export class Claim {
  held = 0;
  /** How much more it may come to hold. */
  need = 0;
  working = 0;
  renewed = 0;
  #waitsToHold = false;
  readonly #memory: Memory;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  /** Shows that its owner is still there. */
  renew(): void {
    this.renewed = Date.now();
  }

  /** Holds `bytes` more if that is possible at once. */
  tryHold(bytes: number, need: number): boolean {
    const { size } = this.#memory;
    const others = this.#memory.others(this);
    const held = this.held + bytes;
    const fits = others.length === 0 || (
      held + this.working + sum(others, total) <= size &&
      canAllFinish([...others, { held, need }], HELD_SHARE * size)
    );
    if (fits) this.#set({ held, need });
    return fits;
  }

  /** Waits until it can hold `bytes` more. Call it only before {@link work}. */
  async hold(bytes: number, need: number): Promise<void> {
    try {
      await this.#until(() => {
        this.#waitsToHold = !this.tryHold(bytes, need);
        if (this.#waitsToHold && this.#isYoungestInDeadlock()) throw busy();
        return !this.#waitsToHold;
      });
    } finally {
      this.#waitsToHold = false;
    }
  }

  /** Waits until it can work in `bytes`. What it worked in before is free meanwhile. */
  async work(bytes: number, patience?: number): Promise<void> {
    const isLess = bytes <= this.working;
    this.need = this.working = 0;
    await this.#until(() => {
      const others = this.#memory.others(this);
      const fits = isLess || others.every(({ working }) => working === 0) ||
        this.held + bytes + sum(others, total) <= this.#memory.size;
      if (fits) this.#set({ working: bytes });
      return fits;
    }, patience);
  }

  /** Keeps the claim from lapsing while `task` runs, and then releases it. */
  async during<T>(task: () => Promise<T>): Promise<T> {
    const timer = setInterval(() => this.renew(), this.#memory.patience);
    try {
      return await task();
    } finally {
      clearInterval(timer);
      this.release();
    }
  }

  release(): void {
    this.held = this.need = this.working = 0;
    if (this.#memory.claims.delete(this)) this.#memory.lastRelease = Date.now();
  }

  #set(amounts: Partial<Pick<Claim, "held" | "need" | "working">>): void {
    Object.assign(this, amounts).renew();
    this.#memory.claims.add(this);
  }

  #isYoungestInDeadlock(): boolean {
    const claims = [...this.#memory.claims];
    // One that has only just been given room may not have noticed yet.
    const isStuck = (claim: Claim) =>
      claim.#waitsToHold && claim.renewed > this.#memory.lastRelease;
    return claims.at(-1) === this && claims.every(isStuck);
  }

  async #until(
    isGranted: () => boolean,
    patience = this.#memory.patience * (this.held > 0 ? PERSISTENCE : 1),
  ): Promise<void> {
    const memory = this.#memory;
    const start = Date.now();
    for (let delay = POLL_MS.first;; delay = Math.min(2 * delay, POLL_MS.longest)) {
      this.renew();
      if (isGranted()) return;
      if (Date.now() - Math.max(start, memory.lastRelease) >= patience) throw busy();
      await sleep(delay);
    }
  }
}

/** Whether each holder in turn can get all that it needs, from what those before it give back. */
function canAllFinish(holders: { held: number; need: number }[], size: number): boolean {
  let free = size - sum(holders, ({ held }) => held);
  return holders.sort((a, b) => a.need - b.need).every(({ held, need }) => {
    const canFinish = Math.min(need, size - held) <= free && free >= 0;
    free += held;
    return canFinish;
  });
}

function total({ held, working }: Claim): number {
  return held + working;
}

function sum<T>(items: Iterable<T>, amount: (item: T) => number): number {
  let all = 0;
  for (const item of items) all += amount(item);
  return all;
}

export function busy(): Problem {
  const detail = "The server is busy with other conversions. Try again shortly";
  return new Problem(503, "busy", detail, { "Retry-After": "5" });
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
