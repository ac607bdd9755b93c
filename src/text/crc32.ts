/** The checksum of ZIP and gzip. A polynomial has its lowest power in the top bit. */

const POLYNOMIAL = 0xedb88320;
const ONE = 0x80000000;

function timesX(a: number): number {
  return a & 1 ? (a >>> 1) ^ POLYNOMIAL : a >>> 1;
}

function multiply(a: number, b: number): number {
  let product = 0;
  for (; a !== 0; a <<= 1, b = timesX(b)) if (a & ONE) product ^= b;
  return product;
}

const BY_BYTE: Int32Array = /* @__PURE__ */ Int32Array.from(
  { length: 256 },
  (_, byte) => multiply(ONE >>> 8, byte),
);

/** The checksum of `bytes`, continued from that of the bytes `before` them. */
export function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = BY_BYTE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/**
 * The checksum of two runs of bytes in a row, from the checksum of each. Appending a byte
 * multiplies the first checksum by x^8, so appending `secondSize` takes that power, by squaring.
 */
export function combineCrc32(first: number, second: number, secondSize: number): number {
  let power = ONE >>> 8;
  for (let rest = secondSize; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) first = multiply(power, first);
    power = multiply(power, power);
  }
  return (first ^ second) >>> 0;
}
