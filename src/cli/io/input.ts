import { closeSync, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { isatty } from "node:tty";
import type { Spool } from "../../export/spool.ts";
import { RowstreamError } from "../../text/error.ts";
import { readSome, STDIN } from "../../node/descriptor.ts";
import { attempt, fileError } from "../../node/file_error.ts";
import { load } from "../lazy.ts";
import { say } from "../messages.ts";
import { eraseProgress, Progress } from "./progress.ts";
import { drainSignals, heedSignals } from "./signals.ts";

const CHUNK_SIZE = 64 * 1024;
/** Bytes of a pipe that are kept in memory. The rest goes to the disk. */
export const SPOOL_SIZE = 4 * 1024 * 1024;
const GZIP_MAGIC = [0x1f, 0x8b];
const HEAD_SIZE = 16 * 1024;

export interface PassOptions {
  /** What the progress line calls this pass. Without one there is no such line. */
  label?: string;
  /** Whether another pass may follow. What comes from a pipe is then spooled. */
  again?: boolean;
}

/** A file or stdin, which may be gzipped, to be read once or several times. */
export class Input {
  /** As it was given. */
  readonly path: string;
  /** The path, or "standard input". */
  readonly name: string;
  readonly stats: Stats;
  /** Whether it can be read again without a copy. Stdin cannot: it may start inside its file. */
  readonly isSeekable: boolean;
  readonly #fd: number;
  readonly #spoolSize: number;
  #head: Uint8Array | undefined;
  #spool: Spool | undefined;
  /** Bytes that some pass has read. Once that is all, later passes end there too. */
  #seen = 0;
  #hasEnded = false;
  /** How many have begun. Only the latest may read on. */
  #passes = 0;
  #reading: Promise<Uint8Array[]> | undefined;

  /** No path, or `-`, means stdin. */
  constructor(path: string = "-", spoolSize: number = SPOOL_SIZE) {
    this.path = path;
    this.name = path === "-" ? "standard input" : path;
    const action = `read ${this.name}`;
    this.#fd = path === "-" ? STDIN : attempt(action, () => openSync(path, "r"));
    this.#spoolSize = spoolSize;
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

  /** The start of the content, if that has been read or can be. It shows what a file really is. */
  get head(): Uint8Array | undefined {
    return this.#head ??= this.size ? this.peek(0, HEAD_SIZE) : undefined;
  }

  /** Itself, if other threads can read its content from its file. */
  get plainFile(): Input | undefined {
    return this.size === undefined ? undefined : this;
  }

  /** Up to `length` bytes of a seekable file, as they are on the disk. */
  peek(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    const read = () => readSync(this.#fd, bytes, 0, length, position);
    return bytes.subarray(0, attempt(`read ${this.name}`, read));
  }

  /** The content from its start, unzipped. A chunk is valid until the next one is asked for. */
  async *chunks(options: PassOptions = {}): AsyncGenerator<Uint8Array> {
    const raw = this.raw(options);
    const { value: first } = await raw.next();
    if (first === undefined) return;
    const all = (async function* () {
      yield first;
      yield* raw;
    })();
    for await (const chunk of isGzip(first) ? await unzipped(all) : all) {
      this.#head ??= chunk.slice(0, HEAD_SIZE);
      yield chunk;
    }
  }

  /** Like {@link chunks}, but gzip stays as it is. */
  async *raw({ label, again }: PassOptions = {}): AsyncGenerator<Uint8Array, undefined> {
    if (again && !this.isSeekable && !this.#spool) {
      const { diskStore, Spool } = await load("io/store");
      this.#spool = new Spool(diskStore(this.#spoolSize));
    }
    const pass = ++this.#passes;
    const isTyped = isatty(this.#fd);
    if (isTyped && this.#seen === 0) say("Reading from the terminal. Ctrl+D ends the input");
    const total = this.#hasEnded ? this.#seen : this.stats.isFile() ? this.stats.size : undefined;
    const progress = label === undefined || isTyped ? undefined : new Progress(label, total);
    const buffer = new Uint8Array(CHUNK_SIZE);
    for (let position = 0;;) {
      // zlib reads ahead, so a pass that was given up may still be waiting for the pipe.
      while (this.#reading) await this.#reading;
      if (pass !== this.#passes) return;
      if (position === this.#seen && this.#hasEnded) break;
      const chunks = position < this.#seen
        ? this.#spool?.read(position, this.#seen) ??
          readRange(this.#fd, this.name, position, this.#seen)
        : await (this.#reading = this.#readOn(buffer, again ? this.#spool : undefined));
      for await (const chunk of chunks) {
        position += chunk.length;
        yield chunk;
        progress?.update(position);
        await heedSignals();
      }
    }
    eraseProgress();
  }

  close(): void {
    if (this.#fd !== STDIN) closeSync(this.#fd);
  }

  /** The next chunk that no pass has read, or none at the end. */
  async #readOn(buffer: Uint8Array, spool: Spool | undefined): Promise<Uint8Array[]> {
    try {
      let length = await this.#read(buffer, this.#seen);
      // The first chunk has to show whether this is gzip.
      if (this.#seen === 0 && length === 1) length += await this.#read(buffer.subarray(1), 1);
      const chunk = buffer.subarray(0, length);
      await spool?.append(chunk);
      this.#seen += length;
      return length > 0 ? [chunk] : [];
    } finally {
      this.#reading = undefined;
    }
  }

  async #read(buffer: Uint8Array, position: number): Promise<number> {
    try {
      const length = this.stats.isFile()
        ? readSync(this.#fd, buffer, 0, buffer.length, this.isSeekable ? position : null)
        : await readSome(this.#fd, buffer);
      // Ctrl+C also ends the program that feeds a pipe, which must not pass for the input's end.
      if (length === 0 && !this.stats.isFile()) await drainSignals();
      this.#hasEnded = length === 0;
      return length;
    } catch (error) {
      throw fileError(`read ${this.name}`, error);
    }
  }
}

/** The bytes of a file from `start` up to `end`. A chunk is valid until the next one is asked for. */
export function* readRange(
  fd: number,
  name: string,
  start: number,
  end: number,
): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.max(Math.min(CHUNK_SIZE, end - start), 0));
  for (let at = start; at < end;) {
    const read = () => readSync(fd, buffer, 0, Math.min(buffer.length, end - at), at);
    const length = attempt(`read ${name}`, read);
    if (length === 0) {
      throw new RowstreamError("truncated", `${name} became shorter while it was being read`);
    }
    at += length;
    yield buffer.subarray(0, length);
  }
}

async function unzipped(chunks: AsyncIterable<Uint8Array>): Promise<AsyncIterable<Uint8Array>> {
  return (await import("../../export/native_gunzip.ts")).gunzip(chunks);
}

function isGzip(start: Uint8Array): boolean {
  return GZIP_MAGIC.every((byte, i) => start[i] === byte);
}
