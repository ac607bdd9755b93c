/** gzip through the runtime's zlib, which unlike DecompressionStream reads joined members. */
import { once } from "node:events";
import { createGunzip, createGzip } from "node:zlib";
import type { Transform } from "node:stream";
import { RowstreamError } from "../text/error.ts";

const chunkSize = 64 * 1024;

/** Settles when zlib has finished with `bytes`, so that their buffer can be used again. */
function give(zlib: Transform, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) =>
    zlib.write(bytes, (error) => error ? reject(error) : resolve())
  );
}

export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const zlib = createGunzip({ chunkSize });
  (async () => {
    for await (const chunk of chunks) await give(zlib, chunk);
    zlib.end();
  })().catch((error) => zlib.destroy(error));
  try {
    yield* zlib;
  } catch (error) {
    if (error instanceof RowstreamError) throw error;
    const { message } = error as Error;
    throw /unexpected end/i.test(message)
      ? new RowstreamError("truncated", "The gzip data is cut off. Get the whole file")
      : new RowstreamError("invalid-encoding", `The gzip data is damaged (${message})`);
  }
}

/** Compresses what it is given, and hands the result to `write`. */
export class Gzip {
  readonly #zlib = createGzip({ chunkSize });
  #failure: unknown;

  constructor(write: (bytes: Uint8Array) => void) {
    this.#zlib.on("data", (bytes) => {
      try {
        if (!this.#failure) write(bytes);
      } catch (error) {
        this.#failure = error;
      }
    });
  }

  async write(bytes: Uint8Array): Promise<void> {
    await give(this.#zlib, bytes);
    if (this.#failure) throw this.#failure;
  }

  async end(): Promise<void> {
    await once(this.#zlib.end(), "end");
    if (this.#failure) throw this.#failure;
  }
}
