import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { attempt } from "../../node/file_error.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Source } from "./division.ts";

/** A file as it was when the command opened it. */
export interface FileIdentity {
  readonly path: string;
  readonly size: number;
  readonly dev: number;
  readonly ino: number;
}

/** One thread's access to the input. Each opens it anew, as Deno's threads share no descriptors. */
export class SharedFile implements Source {
  readonly size: number;
  readonly #path: string;
  readonly #fd: number;
  #buffer = new Uint8Array(0);

  constructor({ path, size, dev, ino }: FileIdentity) {
    this.size = size;
    this.#path = path;
    this.#fd = attempt(`read ${path}`, () => openSync(path, "r"));
    const now = fstatSync(this.#fd);
    if (now.dev === dev && now.ino === ino) return;
    this.close();
    throw new RowstreamError("storage", `Cannot read ${path}: it has been replaced`);
  }

  read(start: number, end: number): Uint8Array {
    const length = end - start;
    if (this.#buffer.length < length) this.#buffer = new Uint8Array(length);
    for (let done = 0; done < length;) {
      const read = () => readSync(this.#fd, this.#buffer, done, length - done, start + done);
      const count = attempt(`read ${this.#path}`, read);
      if (count === 0) {
        throw new RowstreamError(
          "truncated",
          `${this.#path} became shorter while it was being read`,
        );
      }
      done += count;
    }
    return this.#buffer.subarray(0, length);
  }

  close(): void {
    closeSync(this.#fd);
  }
}
