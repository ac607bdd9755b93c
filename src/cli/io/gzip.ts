/** gzip through the runtime's zlib. */
import { once } from "node:events";
import { createGzip } from "node:zlib";
import type { Transform } from "node:stream";

const chunkSize = 64 * 1024;

/** Settles when zlib has finished with `bytes`, so that their buffer can be used again. */
function give(zlib: Transform, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) =>
    zlib.write(bytes, (error) => error ? reject(error) : resolve())
  );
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
