/** The program of a thread that compresses blocks, to the same bytes as `deflateHere` does. */
import * as zlib from "node:zlib";
import { crc32 } from "../../text/crc32.ts";
import type { Deflated } from "../../export/deflate.ts";
import { listen } from "./thread.ts";

export interface Block {
  readonly bytes: Uint8Array;
  readonly level: number;
}

await listen<Block, Deflated>(({ bytes, level }, parent) => {
  const size = bytes.length;
  const options = { level, finishFlush: zlib.constants.Z_SYNC_FLUSH, chunkSize: size + 1024 };
  // A copy, because zlib's result is a view of a far larger buffer.
  const data = new Uint8Array(zlib.deflateRawSync(bytes, options));
  parent.postMessage({ data, size, crc: (zlib.crc32 ?? crc32)(bytes) }, [data.buffer]);
});
