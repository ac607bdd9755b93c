import type { Core } from "../rows/core.ts";
import type { Piece } from "./archive.ts";
import type { Parts } from "./parts.ts";

/**
 * Drives a core whose sink is `parts`, and hands on the pieces in order. It waits for `put`, so a
 * slow destination slows the source.
 */
export async function makePieces<Input>(
  inputs: AsyncIterable<Input> | Iterable<Input>,
  core: Core<Input, void>,
  parts: Parts,
  put: (piece: Piece) => Promise<void>,
): Promise<void> {
  for await (const input of inputs) {
    for (const _ of core.write(input)) await put(await parts.take());
    if (core.isDone?.()) break;
  }
  for (const _ of core.end()) await put(await parts.take());
  for (const piece of parts.end()) await put(await piece);
}
