/** What the commands that turn one text into another have in common. */
import type { Core } from "../convert/core.ts";
import type { Warning } from "../text/warnings.ts";
import type { Flag } from "./command.ts";
import type { Input, PassOptions } from "./input.ts";
import { printWarning } from "./messages.ts";
import type { Output } from "./output.ts";

export interface ConversionFlags {
  out?: string;
  gzip?: boolean;
  quiet?: boolean;
}

export const CONVERSION_FLAGS = {
  out: {
    type: "mark",
    short: "o",
    value: "FILE",
    help: "Write to this file, which changes only if all goes well",
  },
  gzip: { type: "boolean", help: "Compress the output, as a name that ends in .gz does" },
  quiet: { type: "boolean", short: "q", help: "Print no warnings and no progress" },
} satisfies Record<keyof ConversionFlags, Flag>;

/** The `onWarning` option that the flags ask for. */
export function listenerFor({ quiet }: ConversionFlags): ((warning: Warning) => void) | undefined {
  return quiet ? undefined : printWarning;
}

/** The format that the name of a file implies, in lower case: `tsv` for `a.TSV.gz`. */
export function extensionOf(path = ""): string | undefined {
  return /\.(\w+?)(?:\.gz)?$/i.exec(path)?.[1].toLowerCase();
}

/** Runs all of the input through a core. No byte is copied on the way in or out. */
export async function pump(
  input: Input,
  core: Core<Uint8Array, Uint8Array>,
  output: Output,
  { quiet, again }: ConversionFlags & PassOptions,
): Promise<void> {
  // Lines that scroll by are progress enough.
  const label = quiet || output.isTerminal ? undefined : "Converting";
  for await (const chunk of input.chunks({ label, again })) {
    for (const piece of core.write(chunk)) await output.write(piece);
  }
  for (const piece of core.end()) await output.write(piece);
}
