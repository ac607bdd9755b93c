import { decode } from "../text/bytes.ts";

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
  /** Gives up the output that it has been gathering, if there is any. */
  readonly spare?: () => Output | undefined;
}

/** A writer that gathers text until it is taken. */
export interface Outlet {
  take(): Uint8Array | undefined;
}

/** Puts out what `outlet` holds at each pause of `core`, after each call, and before an error. */
export function draining<Input>(
  core: Core<Input, unknown>,
  outlet: Outlet,
): Core<Input, Uint8Array> {
  return {
    write: (input) => drain(core.write(input), outlet),
    end: () => drain(core.end(), outlet),
  };
}

// Generators on hot paths stand at the top level: as a closure, each would get a class of its own.
function* drain(pauses: Iterable<unknown>, outlet: Outlet): Generator<Uint8Array> {
  try {
    for (const _ of pauses) {
      const piece = outlet.take();
      if (piece) yield piece;
    }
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
