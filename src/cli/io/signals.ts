/** Undoes half-done work when the program is told to stop. */
import process from "node:process";
import { eraseProgress } from "./progress.ts";

const SIGNALS = process.platform === "win32"
  ? ["SIGINT"] as const
  : ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const TURN_EVERY_MS = 50;
/** Harmless, and numbered after the others, so it is not handled before one that is waiting. */
const MARKER = process.platform === "win32" ? undefined : "SIGWINCH";
const OWN_SIGNAL_WAIT_MS = 1000;

const pending = new Set<() => void>();
let lastTurn = 0;

function stop(signal: NodeJS.Signals): void {
  try {
    for (const undo of pending) undo();
    eraseProgress();
  } finally {
    dieOf(signal);
  }
}

/** Dying of the signal, and not with a code, is what makes a shell stop its loop. */
export function dieOf(signal: NodeJS.Signals): never {
  for (const each of SIGNALS) process.removeAllListeners(each);
  process.kill(process.pid, signal);
  // Deno dies on another thread, and the work must not go on meanwhile.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, OWN_SIGNAL_WAIT_MS);
  process.exit(1);
}

const listeners = SIGNALS.map((signal) => [signal, () => stop(signal)] as const);

/** Calls `undo` if a signal comes before the function that this returns is called. */
export function onInterrupt(undo: () => void): () => void {
  if (pending.size === 0) listeners.forEach(([signal, listener]) => process.on(signal, listener));
  pending.add(undo);
  return () => {
    if (!pending.delete(undo) || pending.size > 0) return;
    listeners.forEach(([signal, listener]) => process.off(signal, listener));
  };
}

/** Signals arrive between turns of the event loop, so synchronous work awaits this as it goes. */
export function heedSignals(): Promise<void> | void {
  if (pending.size === 0 || performance.now() - lastTurn < TURN_EVERY_MS) return;
  lastTurn = performance.now();
  return new Promise((resolve) => setTimeout(resolve));
}

/**
 * Waits until the signals that have been sent are handled. One turn of the event loop is too little
 * where another thread passes them on, so this sends a signal of its own and waits for that.
 */
export async function drainSignals(): Promise<void> {
  if (process.listenerCount("SIGINT") === 0) return;
  await new Promise<void>((resolve) => {
    const done = () => {
      clearTimeout(timer);
      if (MARKER) process.off(MARKER, done);
      resolve();
    };
    const timer = setTimeout(done, MARKER ? OWN_SIGNAL_WAIT_MS : TURN_EVERY_MS);
    if (MARKER) process.on(MARKER, done).kill(process.pid, MARKER);
  });
  await new Promise((resolve) => setTimeout(resolve));
}
