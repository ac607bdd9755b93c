import * as ascii from "./bytes.ts";
import { RowstreamError } from "./error.ts";
import { newBytes, viewOf } from "./slab.ts";

const { copy, decode, encodeInto, PADDING } = ascii;

const MAX_EXPANSION = 4;

/** Up to this many characters or bytes, a loop beats a call into the runtime. */
const SHORT = 48;

/** Output is handed on in pieces of about this many bytes. */
export const PIECE_SIZE = 64 * 1024;

/** A growing run of UTF-8. Hot loops write to `bytes` or `view` directly, after `reserve`. */
export class ByteBuffer {
  bytes: Uint8Array;
  view: DataView;
  length = 0;
  readonly #recordSize: number;

  /** A buffer for output gets the `recordSize` limit, because little input can make a huge row. */
  constructor(capacity = 48, recordSize = Infinity) {
    this.#recordSize = recordSize;
    this.bytes = newBytes(capacity + PADDING);
    this.view = viewOf(this.bytes);
  }

  /** Makes room for `count` more bytes. It may replace `bytes` and `view`. */
  reserve(count: number): void {
    if (this.length + count + PADDING > this.bytes.length) this.#grow(count);
  }

  #grow(count: number): void {
    if (this.length > MAX_EXPANSION * this.#recordSize + PIECE_SIZE) {
      const found = `One row of output is over ${MAX_EXPANSION} times as large as a record may be`;
      throw new RowstreamError("limit", found, {}, (as) => `Raise ${as("limits.recordSize")}`);
    }
    const bytes = newBytes(Math.max(this.length * 2 + count, 4096) + PADDING);
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  writeByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  write(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    if (bytes.length === 1) this.bytes[this.length] = bytes[0];
    else if (bytes.length > SHORT) this.bytes.set(bytes, this.length);
    else for (let i = 0; i < bytes.length; i++) this.bytes[this.length + i] = bytes[i];
    this.length += bytes.length;
  }

  writeSpan(from: ByteBuffer, start: number, end: number): void {
    if (end - start > 8 * SHORT) return this.write(from.bytes.subarray(start, end));
    this.reserve(end - start);
    this.length = copy(from.view, start, end, this.view, this.length);
  }

  /** Writes `text`, and says whether it was all ASCII. */
  writeText(text: string): boolean {
    const { length } = text;
    const start = this.length;
    if (length <= 2 * SHORT && this.#writeShort(text)) return this.length - start === length;
    // Most text is ASCII, so room for three bytes each is made only for what does not fit.
    this.reserve(length);
    const read = this.#encode(text);
    if (read < length) {
      this.reserve(3 * (length - read));
      this.#encode(text.slice(read));
    }
    return this.length - start === length;
  }

  /** False, with nothing written, if the text holds a surrogate. */
  #writeShort(text: string): boolean {
    this.reserve(3 * text.length);
    const { bytes } = this;
    let at = this.length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x80) bytes[at++] = code;
      else if ((code & 0xf800) === 0xd800) return false;
      else {
        if (code >= 0x800) bytes[at++] = 0xe0 | code >> 12;
        bytes[at++] = code >= 0x800 ? 0x80 | code >> 6 & 0x3f : 0xc0 | code >> 6;
        bytes[at++] = 0x80 | code & 0x3f;
      }
    }
    this.length = at;
    return true;
  }

  /** Writes as much as fits, and returns how much that was. */
  #encode(text: string): number {
    const { read, written } = encodeInto(text, this.bytes.subarray(this.length, -PADDING));
    this.length += written;
    return read;
  }

  text(start = 0, end: number = this.length): string {
    return decode(this.bytes, start, end);
  }

  /** Empties the buffer. What it held stays valid until the next write. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }
}
