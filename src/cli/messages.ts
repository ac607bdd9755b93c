/** What the command line says on stderr, and the exit code that goes with it. */
import { toKebabCase } from "../options/from_text.ts";
import { respell, RowstreamError, type Spelling } from "../text/error.ts";
import type { Warning } from "../text/warnings.ts";
import { STDERR, writeText } from "../node/descriptor.ts";
import { eraseProgress } from "./io/progress.ts";

const BAD_INPUT = 1;
const BAD_USAGE = 2;

/** Spells an option as a flag that can be pasted into a shell: `--bad-rows skip`, `--no-header`. */
export const asFlag: Spelling = (option, ...values) => {
  const name = toKebabCase(option);
  if (values.length === 0) return `--${name}`;
  return values.map((value) => {
    if (typeof value === "boolean") return value ? `--${name}` : `--no-${name}`;
    return `--${name} ${asWord(String(value))}`;
  }).join(" or ");
};

function asWord(text: string): string {
  return /^[\w.,:=/+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Spells out the characters that would move the cursor, reorder text or command a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (control) =>
      control < " "
        ? JSON.stringify(control).slice(1, -1)
        : `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A mistake on the command line. It ends the program with code 2. */
export function usageError(message: string): RowstreamError {
  return new RowstreamError("invalid-option", message);
}

/** Writes one line to stderr. Nothing is left to tell if that fails. */
export function say(line: string): void {
  try {
    eraseProgress();
    writeText(STDERR, `${printable(line)}\n`);
  } catch {
    // The conversion is still worth finishing.
  }
}

export function printWarning(warning: Warning): void {
  say(`rowstream: warning: ${respell(warning, asFlag)}`);
}

/** Prints a failure and returns the exit code. A fault of the program keeps its stack. */
export function report(error: unknown): number {
  eraseProgress();
  if (error instanceof RowstreamError) {
    say(`rowstream: ${respell(error, asFlag)}`);
    return error.code === "invalid-option" || error.code === "invalid-path" ? BAD_USAGE : BAD_INPUT;
  }
  const { code, message, stack } = Object(error) as NodeJS.ErrnoException;
  // Whoever reads the output has seen enough, as `head` does.
  if (code === "EPIPE") return 0;
  const text = (typeof code === "string" ? message : stack) ?? String(error);
  for (const line of `rowstream: ${text}`.split("\n")) say(line);
  return BAD_INPUT;
}
