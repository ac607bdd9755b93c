/**
 * Inflates no further than it is read. `DecompressionStream` cannot do that: in workerd and Deno it
 * inflates a whole chunk at once, to a thousand times its size.
 */
import { Inflate } from "fflate/browser";
import { PIECE_SIZE } from "../../text/buffer.ts";
import { nativeZlib, type Zlib } from "./native_zlib.ts";

/** fflate has no way to pause, so it gets input that can make at most 8 MB. */
const SLICE = 8 * 1024;

type Chunks = AsyncIterable<Uint8Array>;

/** `fault` makes the error for data that is no deflate stream. Errors of the input pass as they are. */
export function inflate(input: Chunks, fault: () => Error): Chunks {
  const zlib = nativeZlib();
  return zlib ? inflateNatively(zlib, input, fault) : inflateInScript(input, fault);
}

async function* inflateNatively(zlib: Zlib, input: Chunks, fault: () => Error): Chunks {
  const inflater = zlib.createInflateRaw({ chunkSize: PIECE_SIZE });
  let inputFault: unknown;
  async function feed(): Promise<void> {
    for await (const chunk of input) {
      if (inflater.destroyed) return;
      await Promise.race([new Promise((resolve) => inflater.write(chunk, resolve)), stopped]);
    }
    inflater.end();
  }
  // A write that is under way when the reader leaves may never be answered.
  let stop!: () => void;
  const stopped = new Promise<void>((resolve) => stop = resolve);
  const feeding = feed().catch((error) => inflater.destroy(inputFault = error));
  try {
    yield* inflater;
  } catch {
    throw inputFault ?? fault();
  } finally {
    inflater.destroy();
    stop();
    await feeding;
  }
}

async function* inflateInScript(input: Chunks, fault: () => Error): Chunks {
  const output: Uint8Array[] = [];
  const inflater = new Inflate((bytes) => output.push(bytes));
  for await (const chunk of input) {
    for (let at = 0; at < chunk.length; at += SLICE) {
      try {
        // A copy, because fflate keeps what it has not used, and the source may reuse its chunk.
        inflater.push(new Uint8Array(chunk.subarray(at, at + SLICE)));
      } catch {
        throw fault();
      }
      yield* output.splice(0);
    }
  }
}
