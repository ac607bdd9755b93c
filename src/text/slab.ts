/**
 * Small typed arrays are cut from a shared buffer, because a buffer of their own costs more than a
 * hundred records do. No part of it is used twice, and none is handed to a caller.
 */
const SLAB_SIZE = 128 * 1024;

let slab = new ArrayBuffer(0);
let used = 0;

/** Takes zeroed bytes from `slab`, and returns where they start. */
function take(size: number): number {
  if (used + size > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_SIZE);
    used = 0;
  }
  const start = used;
  used += size + 7 & ~7;
  return start;
}

export function newBytes(length: number): Uint8Array {
  if (length > SLAB_SIZE / 4) return new Uint8Array(length);
  const start = take(length);
  return new Uint8Array(slab, start, length);
}

export function newIntegers(length: number): Int32Array {
  if (length > SLAB_SIZE / 16) return new Int32Array(length);
  const start = take(4 * length);
  return new Int32Array(slab, start, length);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
