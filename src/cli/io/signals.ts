/** Undoes half-done work when the program is told to stop. */
import process from "node:process";
import { eraseProgress } from "./progress.ts";

const SIGNALS = process.platform === "win32"
  ? ["SIGINT"] as const
  : ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const TURN_EVERY_MS = 50;

const pending = new Set<() => void>();
let lastTurn = 0;

function stop(signal: NodeJS.Signals): void {
  try {
    for (const undo of pending) undo();
    eraseProgress();
  } finally {
    // Dying of the signal, and not with a code, is what makes a shell stop its loop.
    for (const each of SIGNALS) process.removeAllListeners(each);
    process.kill(process.pid, signal);
  }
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
