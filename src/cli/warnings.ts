/** Prints warnings, so that a file with thousands of faults still gives a few lines. */
import { wordingOf } from "../text/error.ts";
import { WarningDigest } from "../text/warning_digest.ts";
import type { Warning, WarningCode } from "../text/warnings.ts";
import { count, printWarning, say } from "./messages.ts";

const MOST_OF_A_KIND = 5;

export interface WarningFlags {
  quiet?: boolean;
  allWarnings?: boolean;
}

let overColumns = new WarningDigest(MOST_OF_A_KIND);
const seen = new Map<WarningCode, number>();

/** The `onWarning` option that the flags ask for. */
export function listenerFor(
  { quiet, allWarnings }: WarningFlags,
): ((warning: Warning) => void) | undefined {
  return quiet ? undefined : allWarnings ? printWarning : warn;
}

/** One about a column waits for others like it. Any other is printed at once, as a pipe may never end. */
function warn(warning: Warning): void {
  if (wordingOf(warning).about) return overColumns.add(warning);
  const before = seen.get(warning.code) ?? 0;
  seen.set(warning.code, before + 1);
  if (before < MOST_OF_A_KIND) printWarning(warning);
}

/** Prints the warnings that were merged, and the number of those that were only counted. */
export function flushWarnings(): void {
  for (const [code, all] of seen) {
    if (all <= MOST_OF_A_KIND) continue;
    const more = count(all - MOST_OF_A_KIND, "more warning");
    say(`rowstream: warning: ${more} of the kind "${code}". --all-warnings prints each`);
  }
  for (const entry of overColumns.entries()) printWarning(entry);
  seen.clear();
  overColumns = new WarningDigest(MOST_OF_A_KIND);
}
