import { closeSync, readSync } from "node:fs";
import { tmpdir } from "node:os";
import { writeAll } from "../../node/descriptor.ts";
import { attempt } from "../../node/file_error.ts";
import { openNameless } from "../../node/nameless_file.ts";

const IN_MEMORY = 4 * 1024 * 1024;
const ADVICE = "Set TMPDIR to a folder with room, or give --columns so that one pass is enough";

/** Keeps what came from a pipe, to be read again: the start in memory, and the rest on disk. */
export class Spool {
  readonly #start = new Uint8Array(IN_MEMORY);
  #fd: number | undefined;
  #length = 0;

  append(bytes: Uint8Array): void {
    const room = Math.max(IN_MEMORY - this.#length, 0);
    if (room > 0) this.#start.set(bytes.subarray(0, room), this.#length);
    this.#length += bytes.length;
    if (bytes.length <= room) return;
    const write = () => writeAll(this.#fd ??= openNameless(tmpdir()), bytes.subarray(room));
    attempt(`keep a copy of the input in ${tmpdir()}`, write, ADVICE);
  }

  /** Fills the start of `buffer` from `position`, and returns how much of it. */
  read(buffer: Uint8Array, position: number): number {
    const length = Math.min(buffer.length, this.#length - position);
    if (position >= IN_MEMORY) return readSync(this.#fd!, buffer, 0, length, position - IN_MEMORY);
    const part = this.#start.subarray(position, position + length);
    buffer.set(part);
    return part.length;
  }

  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
  }
}
