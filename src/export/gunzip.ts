import type { Gunzip } from "node:zlib";
import { PIECE_SIZE } from "../text/buffer.ts";
import { RowstreamError } from "../text/error.ts";
import { builtinModule } from "./host.ts";
import { openSource } from "./source.ts";

interface Zlib {
  createGunzip(options: { chunkSize: number }): Gunzip;
}

/** Larger pieces wait for the collector long enough to double the memory in use. */
const STEP = PIECE_SIZE / 4;

export function isGzip(start: Uint8Array): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

/**
 * Inflates no further than it is read, with the runtime's zlib. Only a browser gets a
 * `DecompressionStream`, which inflates a whole chunk at once and refuses joined members.
 */
export async function* gunzip(
  compressed: AsyncIterable<Uint8Array>,
  zlib: Zlib | undefined = builtinModule("node:zlib"),
): AsyncGenerator<Uint8Array> {
  const inflater = zlib ? nativeInflater(zlib) : webInflater();
  let inputFault: unknown;
  let isOver = false;
  async function feed(): Promise<void> {
    for await (const chunk of compressed) {
      if (isOver) return;
      await inflater.write(chunk);
    }
    inflater.end();
  }
  feed().catch((error) => inflater.fail(inputFault = error));
  try {
    for await (const { buffer, byteOffset, length } of inflater.output) {
      // A plain view, because the scanners are compiled for one kind of array.
      yield new Uint8Array(buffer, byteOffset, length);
    }
  } catch (error) {
    const { message, code } = error as Error & { code?: string };
    if (inputFault) throw inputFault;
    throw code === "Z_BUF_ERROR"
      ? new RowstreamError("truncated", "The gzip data is cut off. Get the whole file")
      : new RowstreamError("invalid-encoding", `The gzip data is damaged (${message})`);
  } finally {
    isOver = true;
  }
}

interface Inflater {
  readonly output: AsyncIterable<Uint8Array>;
  write(chunk: Uint8Array): Promise<unknown>;
  end(): void;
  fail(reason: unknown): void;
}

function nativeInflater(zlib: Zlib): Inflater {
  const stream = zlib.createGunzip({ chunkSize: STEP });
  return {
    output: stream,
    write: (chunk) => new Promise((resolve) => stream.write(chunk, resolve)),
    end: () => stream.end(),
    fail: (reason) => stream.destroy(reason as Error),
  };
}

function webInflater(): Inflater {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  // The reader hears of each failure.
  const ignore = () => {};
  return {
    output: openSource<Uint8Array>(readable),
    async write(chunk) {
      for (let at = 0; at < chunk.length; at += STEP) {
        await writer.write(chunk.slice(at, at + STEP)).catch(ignore);
      }
    },
    end: () => writer.close().catch(ignore),
    fail: (reason) => writer.abort(reason).catch(ignore),
  };
}
