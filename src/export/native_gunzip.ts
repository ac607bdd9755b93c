import * as zlib from "node:zlib";
import { gunzip as gunzipWith } from "./gunzip.ts";

/** Imports zlib, for the runtimes that have it but cannot be asked for it: workerd, and older Node. */
export function gunzip(compressed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  return gunzipWith(compressed, zlib);
}
