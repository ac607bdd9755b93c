/** The bytes of one file, for a conversion that reads them several times. */
import type { Core } from "../rows/core.ts";
import type { RandomAccess } from "../rows/random_access.ts";
import { encode } from "../text/bytes.ts";
import { asBytes, type Chunk } from "../text/decoder.ts";
import { RowstreamError } from "../text/error.ts";
import type { BlockStore } from "./block_store.ts";
import { openSource } from "./source.ts";
import { Spool } from "./spool.ts";

/** One reading of an input. */
export interface Pass {
  /** What it is for, in words for a progress line. */
  readonly activity: string;
  /** Whether no other follows, so that nothing has to be kept. */
  readonly isLast?: boolean;
}

export interface Input {
  readonly name?: string;
  /** If it is known without reading. */
  readonly size?: number;
  /** From the start. A chunk is valid until the next is asked for. */
  chunks(pass: Pass): AsyncIterable<Uint8Array>;
  /** Present unless only a spool could give that. */
  readonly random?: RandomAccess;
  /** Lets go of a source that was not read to its end. */
  close?(reason?: unknown): void;
}

/** A `Blob`, a `File`, or anything else that can be read again from any offset. */
export interface FileLike {
  /** The name of the file. */
  readonly name?: string;
  /** Its length in bytes. */
  readonly size: number;
  /** The bytes from `start` up to `end`. */
  slice(start: number, end: number): FileLike;
  /** Reads all of it. */
  stream(): ReadableStream<Uint8Array>;
}

export function randomInput(random: RandomAccess, name?: string): Input {
  return { name, size: random.size, random, chunks: () => random.read(0, random.size) };
}

export function fileInput(file: FileLike): Input {
  const { size } = file;
  const read = (start: number, end: number) =>
    openSource((start === 0 && end === size ? file : file.slice(start, end)).stream());
  return randomInput({ size, read }, file.name);
}

/** In slices, so that progress is seen and a signal heard. */
export function bytesInput(bytes: Uint8Array): Input {
  const slice = 1024 * 1024;
  async function* read(start: number, end: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < end; at += slice) yield bytes.subarray(at, Math.min(at + slice, end));
  }
  return randomInput({ size: bytes.length, read });
}

/** An input of chunks that come only once. What one pass reads is spooled for the next. */
export function spooledInput(
  source: AsyncIterable<Uint8Array>,
  store: BlockStore,
  name?: string,
): Input {
  const iterator = source[Symbol.asyncIterator]();
  const spool = new Spool(store);
  return {
    name,
    async *chunks({ isLast }) {
      yield* spool.read(0, spool.size);
      for (let next; !(next = await iterator.next()).done;) {
        if (!isLast) await spool.append(next.value);
        yield next.value;
      }
    },
    // The failure that ends the conversion matters more than any that comes of ending its source.
    close: (reason) => void iterator.return?.(reason).catch(() => {}),
  };
}

/** The input as bytes that can be read from any offset. */
export async function randomAccess(input: Input, store: BlockStore): Promise<RandomAccess> {
  if (input.random) return input.random;
  const spool = new Spool(store);
  for await (const chunk of input.chunks({ activity: "Reading", isLast: true })) {
    await spool.append(chunk);
  }
  return spool;
}

/** Drives a core over one pass of an input. */
export function drive<Output>(
  input: Input,
  pass: Pass,
  core: Core<Uint8Array, Output>,
): AsyncGenerator<Output> {
  return driveOver(input.chunks(pass), core);
}

export async function* driveOver<Item, Output>(
  items: AsyncIterable<Item>,
  core: Core<Item, Output>,
): AsyncGenerator<Output> {
  for await (const item of items) {
    for (const output of core.write(item)) yield output;
    if (core.isDone?.()) break;
  }
  for (const output of core.end()) yield output;
}

/** Chunks of text or bytes, as bytes. */
export async function* bytesOf(chunks: AsyncIterable<Chunk>): AsyncGenerator<Uint8Array> {
  // A chunk of text may end between the halves of a surrogate pair.
  let half = "";
  for await (const chunk of chunks) {
    if (typeof chunk !== "string") yield asBytes(chunk);
    else {
      const text = half + chunk;
      half = /[\ud800-\udbff]$/.test(text) ? text.slice(-1) : "";
      yield textBytes(text.slice(0, text.length - half.length));
    }
  }
  if (half) textBytes(half);
}

export function textBytes(text: string): Uint8Array {
  if (text.isWellFormed()) return encode(text);
  throw new RowstreamError("invalid-encoding", "Input holds half of a UTF-16 surrogate pair");
}
