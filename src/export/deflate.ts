/**
 * Compression in blocks that stand alone. Each starts without a history and ends on a whole byte
 * without ending the stream, so blocks that were compressed on other threads, or in other steps of
 * a job, can simply be laid end to end. `CompressionStream` cannot do that. It also has no level,
 * and in workerd no backpressure.
 */
import { Deflate, type DeflateOptions, inflateSync } from "fflate/browser";
import { concat } from "../text/bytes.ts";
import { combineCrc32, crc32 } from "../text/crc32.ts";
import { builtinModule } from "./host.ts";

/** What a container has to know of bytes that it only gets compressed. */
export interface Digest {
  readonly size: number;
  readonly crc: number;
}

export interface Deflated<Data = Uint8Array> extends Digest {
  readonly data: Data;
}

export const NO_BYTES: Digest = { size: 0, crc: 0 };

/** An empty block that is marked as the last. */
export const LAST_BLOCK: Uint8Array = /* @__PURE__ */ Uint8Array.of(3, 0);

const Z_SYNC_FLUSH = 2;

interface Zlib {
  crc32?(bytes: Uint8Array): number;
  inflateRawSync(
    bytes: Uint8Array,
    options: { finishFlush: number; chunkSize: number },
  ): Uint8Array;
  deflateRaw(
    bytes: Uint8Array,
    options: { level: number; finishFlush: number; chunkSize: number },
    done: (error: Error | null, data: Uint8Array) => void,
  ): void;
}

/** Something that compresses blocks. `bytes` stay as they are until it has. */
export interface Deflater {
  deflate(bytes: Uint8Array, level: number): Promise<Deflated>;
  /** How many blocks keep it busy. This bounds the memory of an export. */
  readonly width: number;
}

let deflater: Deflater = { deflate: deflateHere, width: 4 };

/** For a program that has threads to spare: sends all blocks there. Returns what had them before. */
export function setDeflater(other: Deflater): Deflater {
  const before = deflater;
  deflater = other;
  return before;
}

export function deflate(bytes: Uint8Array, level: number): Promise<Deflated> {
  return deflater.deflate(bytes, level);
}

/** How many blocks may be in compression while more are made. */
export function maxPending(): number {
  return deflater.width;
}

/** Compresses with the runtime's zlib, which in Node has threads of its own, or in JavaScript. */
export function deflateHere(bytes: Uint8Array, level: number): Promise<Deflated> {
  const zlib = builtinModule<Zlib>("node:zlib");
  if (zlib === undefined) return Promise.resolve(deflateNow(bytes, level));
  const crc = (zlib.crc32 ?? crc32)(bytes);
  // Each time that its output is full, zlib waits for the main thread, which is busy making rows.
  const chunkSize = Math.max(bytes.length >> 1, 1024);
  return new Promise((resolve, reject) =>
    zlib.deflateRaw(
      bytes,
      { level, finishFlush: Z_SYNC_FLUSH, chunkSize },
      (error, data) => error ? reject(error) : resolve({ data, size: bytes.length, crc }),
    )
  );
}

export function deflateNow(bytes: Uint8Array, level = 6): Deflated {
  let data: Uint8Array = new Uint8Array(0);
  const stream = new Deflate({ level } as DeflateOptions, (chunk) => data = concat(data, chunk));
  stream.push(bytes);
  stream.flush(true);
  return { data, size: bytes.length, crc: crc32(bytes) };
}

/** The `size` bytes of a block that {@link deflate} made. */
export function inflate(data: Uint8Array, size: number): Uint8Array {
  const zlib = builtinModule<Zlib>("node:zlib");
  if (!zlib) return inflateSync(concat(data, LAST_BLOCK), { out: new Uint8Array(size) });
  const bytes = zlib.inflateRawSync(data, { finishFlush: Z_SYNC_FLUSH, chunkSize: size + 64 });
  // A plain view, because the scanners are compiled for one kind of array.
  return new Uint8Array(bytes.buffer, bytes.byteOffset, size);
}

export function joinDigests(first: Digest, second: Digest): Digest {
  return { size: first.size + second.size, crc: combineCrc32(first.crc, second.crc, second.size) };
}
