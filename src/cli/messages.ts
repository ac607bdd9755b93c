/** What the command line says on stderr, and the exit code that goes with it. */
import { toKebabCase, toOptionText } from "../options/from_text.ts";
import { encode } from "../text/bytes.ts";
import { respell, RowstreamError, show, type Spelling, word, wordingOf } from "../text/error.ts";
import type { Warning } from "../text/warnings.ts";
import { STDERR, writeText } from "../node/descriptor.ts";
import { eraseProgress } from "./io/progress.ts";

const BAD_INPUT = 1;
const BAD_USAGE = 2;
const MOST_NAMED = 5;

/** Spells an option as a flag that can be pasted into a shell: `--bad-rows skip`, `--no-header`. */
export const asFlag: Spelling = (option, ...values) => {
  const name = toKebabCase(option);
  if (values.length === 0) return `--${name}`;
  return values.map((value) => {
    if (typeof value === "boolean") return value ? `--${name}` : `--no-${name}`;
    return `--${name}${`${value}`.startsWith("--") ? "=" : " "}${asWord(`${value}`)}`;
  }).join(" or ");
};

/** The characters that would move the cursor, reorder text or command a terminal. */
const CONTROLS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Quotes a text as one word of a shell, which can be printed as it is. */
export function asWord(text: string): string {
  if (/^[\w.,:/+-][\w.,:=/+-]*$/.test(text)) return text;
  if (text.search(CONTROLS) < 0) return `'${text.replaceAll("'", "'\\''")}'`;
  const inOctal = (control: string) =>
    Array.from(encode(control), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return `$'${text.replace(/['\\]/g, "\\$&").replace(CONTROLS, inOctal)}'`;
}

/** Spells out the characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(
    CONTROLS,
    (control) =>
      control < " "
        ? JSON.stringify(control).slice(1, -1)
        : `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Such as `1 row` and `2,500 rows`. */
export function count(n: number, noun: string): string {
  return `${String(n).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${n === 1 ? "" : "s"}`;
}

/** The first few names, and the number of the rest. */
export function listOf(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).map(show).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

let spelling = asFlag;
let flags: ReadonlySet<string> | undefined;

/** Spells the options of later messages in another way than {@link asFlag}. */
export function spellWith(own: Spelling): void {
  spelling = own;
}

/** From now on, advice that needs a flag other than these is left out. */
export function adviseOnly(known: Iterable<string>): void {
  flags = new Set(known);
}

function worded(problem: { readonly message: string }): string {
  let works = true;
  const message = respell(problem, (option, ...values) => {
    const spelled = spelling(option, ...values.map((value) => toOptionText(option, value)));
    const [, flag] = /^([^\s=.]*)/.exec(spelled.replace(/^--no-/, "--"))!;
    works &&= flags?.has(flag) ?? true;
    return spelled;
  });
  return works ? message : word({ ...wordingOf(problem), advice: undefined });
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
  say(`rowstream: warning: ${worded(warning)}`);
}

/** Prints a failure and returns the exit code. A fault of the program keeps its stack. */
export function report(error: unknown): number {
  eraseProgress();
  if (error instanceof RowstreamError) {
    say(`rowstream: ${worded(error)}`);
    return error.code === "invalid-option" || error.code === "invalid-path" ? BAD_USAGE : BAD_INPUT;
  }
  const { code, message, stack } = Object(error) as NodeJS.ErrnoException;
  // Whoever reads the output has seen enough, as `head` does.
  if (code === "EPIPE") return 0;
  const text = (typeof code === "string" ? message : stack) ?? String(error);
  for (const line of `rowstream: ${text}`.split("\n")) say(line);
  return BAD_INPUT;
}
