import { createGunzip } from "node:zlib";
import { PIECE_SIZE } from "../text/buffer.ts";
import { RowstreamError } from "../text/error.ts";

/**
 * Inflates no further than it is read. `DecompressionStream` cannot do that: in workerd and Deno it
 * inflates a whole chunk at once, to a thousand times its size. It also refuses joined members.
 */
export async function* gunzip(compressed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // Larger pieces wait for the collector long enough to double the memory in use.
  const inflater = createGunzip({ chunkSize: PIECE_SIZE / 4 });
  let inputFault: unknown;
  async function feed(): Promise<void> {
    for await (const chunk of compressed) {
      if (inflater.destroyed) return;
      await new Promise((resolve) => inflater.write(chunk, resolve));
    }
    inflater.end();
  }
  feed().catch((error) => inflater.destroy(inputFault = error));
  try {
    for await (const { buffer, byteOffset, length } of inflater) {
      // A plain view, because the scanners are compiled for one kind of array.
      yield new Uint8Array(buffer, byteOffset, length);
    }
  } catch (error) {
    const { message, code } = error as Error & { code?: string };
    if (inputFault) throw inputFault;
    throw code === "Z_BUF_ERROR"
      ? new RowstreamError("truncated", "The gzip data is cut off. Get the whole file")
      : new RowstreamError("invalid-encoding", `The gzip data is damaged (${message})`);
  }
}
