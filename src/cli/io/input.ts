import { closeSync, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { isatty } from "node:tty";
import { RowstreamError } from "../../text/error.ts";
import { readSome, STDIN } from "../../node/descriptor.ts";
import { attempt, fileError } from "../../node/file_error.ts";
import { say } from "../messages.ts";
import { eraseProgress, Progress } from "./progress.ts";
import { heedSignals } from "./signals.ts";
import type { Spool } from "./spool.ts";

const CHUNK_SIZE = 64 * 1024;
const GZIP_MAGIC = [0x1f, 0x8b];

export interface PassOptions {
  /** What the progress line calls this pass. Without one there is no such line. */
  label?: string;
  /** Whether another pass may follow. What comes from a pipe is then spooled. */
  again?: boolean;
}

/** A file or stdin, which may be gzipped, to be read once or several times. */
export class Input {
  /** The path, or "standard input". */
  readonly name: string;
  readonly stats: Stats;
  /** Whether it can be read again without a copy. Stdin cannot: it may start inside its file. */
  readonly isSeekable: boolean;
  readonly #fd: number;
  #spool: Spool | undefined;
  /** Bytes that some pass has read. Once that is all, later passes end there too. */
  #seen = 0;
  #hasEnded = false;

  /** No path, or `-`, means stdin. */
  constructor(path: string = "-") {
    this.name = path === "-" ? "standard input" : path;
    const action = `read ${this.name}`;
    this.#fd = path === "-" ? STDIN : attempt(action, () => openSync(path, "r"));
    this.stats = attempt(action, () => fstatSync(this.#fd));
    this.isSeekable = path !== "-" && this.stats.isFile();
    if (this.stats.isDirectory()) throw fileError(action, { code: "EISDIR" });
  }

  /** The length of the content, if that is known without reading it. */
  get size(): number | undefined {
    return this.isSeekable && !isGzip(this.peek(0, GZIP_MAGIC.length))
      ? this.stats.size
      : undefined;
  }

  /** Up to `length` bytes of a seekable file, as they are on the disk. */
  peek(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    const read = () => readSync(this.#fd, bytes, 0, length, position);
    return bytes.subarray(0, attempt(`read ${this.name}`, read));
  }

  /** The content from its start, unzipped. A chunk is valid until the next one is asked for. */
  async *chunks(options: PassOptions = {}): AsyncGenerator<Uint8Array> {
    if (options.again && !this.isSeekable) this.#spool ??= new (await import("./spool.ts")).Spool();
    const isTyped = isatty(this.#fd);
    if (isTyped && this.#seen === 0) say("Reading from the terminal. Ctrl+D ends the input");
    const raw = this.#raw(isTyped ? undefined : options.label);
    const { value: first } = await raw.next();
    if (first === undefined) return;
    const all = (async function* () {
      yield first;
      yield* raw;
    })();
    yield* isGzip(first) ? (await import("../../export/native_gunzip.ts")).gunzip(all) : all;
  }

  close(): void {
    this.#spool?.close();
    if (this.#fd !== STDIN) closeSync(this.#fd);
  }

  async *#raw(label: string | undefined): AsyncGenerator<Uint8Array, undefined> {
    const buffer = new Uint8Array(CHUNK_SIZE);
    const total = this.#hasEnded ? this.#seen : this.stats.isFile() ? this.stats.size : undefined;
    const progress = label === undefined ? undefined : new Progress(label, total);
    for (let position = 0;;) {
      let length = await this.#read(buffer, position);
      // The first chunk has to show whether this is gzip.
      if (position + length === 1) length += await this.#read(buffer.subarray(1), 1);
      if (length === 0) return void eraseProgress();
      position += length;
      yield buffer.subarray(0, length);
      progress?.update(position);
      await heedSignals();
    }
  }

  async #read(buffer: Uint8Array, position: number): Promise<number> {
    try {
      if (position < this.#seen) return this.#reread(buffer, position);
      if (this.#hasEnded) return 0;
      const length = this.stats.isFile()
        ? readSync(this.#fd, buffer, 0, buffer.length, this.isSeekable ? position : null)
        : await readSome(this.#fd, buffer);
      this.#spool?.append(buffer.subarray(0, length));
      this.#seen += length;
      this.#hasEnded = length === 0;
      return length;
    } catch (error) {
      throw fileError(`read ${this.name}`, error);
    }
  }

  #reread(buffer: Uint8Array, position: number): number {
    const part = buffer.subarray(0, this.#seen - position);
    const length = this.#spool?.read(part, position) ??
      readSync(this.#fd, part, 0, part.length, position);
    if (length > 0) return length;
    throw new RowstreamError("truncated", `${this.name} became shorter while it was being read`);
  }
}

function isGzip(start: Uint8Array): boolean {
  return GZIP_MAGIC.every((byte, i) => start[i] === byte);
}
