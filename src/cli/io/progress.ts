/** One line on a terminal that shows how far long work has come. */
import process from "node:process";
import { isatty } from "node:tty";
import { STDERR, writeText } from "../../node/descriptor.ts";

const FIRST_AFTER_MS = 500;
const EVERY_MS = 100;
const LONGEST_LABEL = 50;
const ERASE_LINE = "\r\x1b[K";

let isShown = false;

/** Clears the line, as anything else that writes to the terminal has to first. */
export function eraseProgress(): void {
  if (!isShown) return;
  isShown = false;
  writeText(STDERR, ERASE_LINE);
}

export class Progress {
  readonly #label: string;
  readonly #total: number | undefined;
  readonly #start = performance.now();
  /** Counted from the start of the process, so that a second pass follows without a gap. */
  #due = Progress.isVisible() ? FIRST_AFTER_MS : Infinity;

  /** `total` is in bytes, if it is known. */
  constructor(label: string, total?: number) {
    // A name may hold anything, and a line that wraps cannot be erased.
    this.#label = label.replace(/\p{C}/gu, "?").slice(0, LONGEST_LABEL);
    this.#total = total;
  }

  static isVisible(): boolean {
    return isatty(STDERR) && process.env.TERM !== "dumb";
  }

  update(done: number): void {
    const now = performance.now();
    if (now < this.#due || now - this.#start < EVERY_MS) return;
    this.#due = now + EVERY_MS;
    const total = this.#total;
    const amount = total !== undefined && done <= total
      ? `${Math.floor(100 * done / total)}% of ${size(total)}`
      : size(done);
    const speed = size(1000 * done / (now - this.#start));
    isShown = true;
    writeText(STDERR, `${ERASE_LINE}${this.#label} ${amount}, ${speed}/s`);
  }
}

function size(bytes: number): string {
  if (bytes >= 1e9) return `${(bytes / 1e9).toFixed(2)} GB`;
  return bytes >= 1e6 ? `${(bytes / 1e6).toFixed(1)} MB` : `${Math.round(bytes / 1e3)} kB`;
}
