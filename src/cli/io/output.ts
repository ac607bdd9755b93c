import type { Stats } from "node:fs";
import { isatty } from "node:tty";
import { writeAll } from "../../node/descriptor.ts";
import { openOutputFile, statsOf } from "../../node/output_file.ts";
import { attempt } from "../../node/file_error.ts";
import { Blocks } from "./blocks.ts";
import type { Input } from "./input.ts";
import { load } from "../lazy.ts";
import { usageError } from "../messages.ts";
import { compressInThreads } from "../threads/threads.ts";
import { eraseProgress } from "./progress.ts";
import { heedSignals, onInterrupt } from "./signals.ts";

/** A file or stdout while it is being written. */
export interface Output {
  readonly isTerminal: boolean;
  /** Whether a failure leaves no trace of what was written, so that work can start over. */
  readonly isHidden: boolean;
  /** The bytes may be changed once this has been awaited. */
  write(bytes: Uint8Array): Promise<void>;
}

export interface OutputOptions {
  /** Adds to the end of the file. A failure cuts it back to its old length. */
  append?: boolean;
  /** Whether to compress. By default, if the name ends in `.gz`. */
  gzip?: boolean;
  /** What is being read, which the output must not be. */
  input?: Input;
  inputs?: readonly Stats[];
}

/** Whether a file is one of these, under any name. */
export function isAmong({ dev, ino }: Stats, files: readonly Stats[]): boolean {
  return Boolean(ino) && files.some((it) => it.isFile() && it.ino === ino && it.dev === dev);
}

/**
 * Lets `fill` write to a file, or to stdout if there is no path or it is `-`. The file changes only
 * if `fill` succeeds and no signal comes first.
 */
export async function withOutput<T>(
  path: string = "-",
  { append = false, gzip = /\.gz$/i.test(path), input, inputs = [] }: OutputOptions,
  fill: (output: Output) => Promise<T>,
): Promise<T> {
  const action = `write ${path === "-" ? "to standard output" : path}`;
  const old = attempt(action, () => statsOf(path));
  if (old && isAmong(old, input ? [input.stats] : inputs)) {
    throw usageError(`Cannot ${action}: it is the input. Write to another file`);
  }
  const zlib = gzip ? await load("io/gzip") : undefined;
  if (gzip) await compressInThreads();
  const { fd, isHidden, commit, undo } = attempt(action, () => openOutputFile(path, append));
  const release = undo && onInterrupt(undo);
  const isTerminal = isatty(fd);
  const putNow = (bytes: Uint8Array) => attempt(action, () => writeAll(fd, bytes));
  // Nobody is waiting for what nobody sees.
  const blocks = isHidden ? new Blocks(putNow) : undefined;
  const put = blocks ? (bytes: Uint8Array) => blocks.write(bytes) : putNow;
  const packer = zlib && new zlib.Gzip(put);
  try {
    if (isTerminal && gzip) throw usageError("A terminal cannot show gzip. Give -o and a file");
    const result = await fill({
      isTerminal,
      isHidden,
      async write(bytes) {
        if (isTerminal) eraseProgress();
        await (packer ? packer.write(bytes) : put(bytes));
        await heedSignals();
      },
    });
    await packer?.end();
    blocks?.end();
    attempt(action, commit);
    return result;
  } catch (error) {
    undo?.();
    throw error;
  } finally {
    release?.();
  }
}
