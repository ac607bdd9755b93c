import { decode } from "../text/bytes.ts";
import type { Skipping } from "./checkpoint.ts";

/**
 * A conversion that is synchronous and can stop after any input or output. Streams, in-memory
 * functions and adapters all drive one. Output is made as it is asked for, and each iterable has to
 * be finished before the next call. Bytes that come out are whole lines or values in a buffer that
 * is used again: they are valid until the next item is asked for.
 *
 * @internal
 */
export interface Core<Input, Output> {
  /** Takes the next input. */
  write(input: Input): Iterable<Output>;
  /** Takes the end of the input. */
  end(): Iterable<Output>;
  /** Returns buffered output, if there is any. */
  readonly flush?: () => Output | undefined;
  /** Takes note that the input has paused, and puts out what only waited for more look-ahead. */
  readonly idle?: () => Iterable<Output>;
  /** Whether further input would change nothing, so that `end` may be called at once. */
  readonly isDone?: () => boolean;
  /** Present if other cores may convert parts of its input. */
  readonly skipping?: Skipping;
}

/** Gathers output until it is taken. */
export interface Outlet<Output = Uint8Array> {
  /** The output since the last call, if there is any. It is valid until the next write. */
  take(): Output | undefined;
  /** Writes what follows the last row. */
  close?(): void;
  /** Whether the output of each further row depends on that row alone. */
  readonly isSteady?: boolean;
}

/** Puts out what `outlet` holds at each pause of `core`, after each call, and before an error. */
export function draining<Input, Output>(
  core: Core<Input, unknown>,
  outlet: Outlet<Output>,
): Core<Input, Output> {
  const { skipping } = core;
  return {
    write: (input) => drain(core.write(input), outlet, false),
    end: () => drain(core.end(), outlet, true),
    idle: core.idle && (() => drain(core.idle!(), outlet, false)),
    isDone: core.isDone,
    skipping: skipping && {
      checkpoint: () => outlet.isSteady ? skipping.checkpoint() : undefined,
      skip: (stretch) => skipping.skip(stretch),
    },
  };
}

// Generators on hot paths stand at the top level: as a closure, each would get a class of its own.
function* drain<Output>(
  pauses: Iterable<unknown>,
  outlet: Outlet<Output>,
  isLast: boolean,
): Generator<Output> {
  try {
    for (const _ of pauses) {
      const piece = outlet.take();
      if (piece) yield piece;
    }
    if (isLast) outlet.close?.();
  } finally {
    const piece = outlet.take();
    if (piece) yield piece;
  }
}

/** All the text that a core makes of one input. */
export function toText<Input>(core: Core<Input, Uint8Array>, input: Input): string {
  let text = "";
  for (const piece of core.write(input)) text += decode(piece);
  for (const piece of core.end()) text += decode(piece);
  return text;
}
