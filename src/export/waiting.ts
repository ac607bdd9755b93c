/** How hard a destination tries. */
export interface RetryOptions {
  /**
   * How often a request is repeated after a failure that may pass.
   * @default {6}
   */
  retries?: number;
  /**
   * Milliseconds before the first repeat. Each further one waits about twice as long.
   * @default {500}
   */
  retryDelay?: number;
}

const MAX_DELAY = 30_000;

/** Calls `attempt` until it succeeds, fails for good, or `signal` is aborted. */
export async function withRetries<T>(
  attempt: () => Promise<T>,
  mayPass: (error: unknown) => boolean,
  { retries = 6, retryDelay = 500 }: RetryOptions,
  signal?: AbortSignal,
): Promise<T> {
  for (let failures = 0;; failures++) {
    signal?.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      signal?.throwIfAborted();
      if (failures >= retries || !mayPass(error)) throw error;
    }
    // The random share keeps clients that failed together from coming back together.
    await sleep(Math.min(retryDelay * 2 ** failures, MAX_DELAY) * (1 - Math.random() / 2), signal);
  }
}

function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal?.addEventListener("abort", wake);
  });
}

/** Rejects as soon as the signal is aborted, even if `work` hangs. */
export function untilAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (signal === undefined) return work;
  return new Promise((resolve, reject) => {
    const stop = () => reject(signal!.reason);
    if (signal?.aborted) stop();
    signal?.addEventListener("abort", stop, { once: true });
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", stop));
  });
}

/** Lets timers, signals and sockets be served, which promises alone never do. */
export function nextTurn(): Promise<void> {
  const { setImmediate = setTimeout } = globalThis as { setImmediate?: (wake: () => void) => void };
  return new Promise((resolve) => setImmediate(resolve));
}
