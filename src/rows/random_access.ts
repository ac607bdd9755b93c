/** Bytes that can be read from any offset, as a ZIP archive needs. */
export interface RandomAccess {
  readonly size: number;
  /** A chunk is valid until the next is asked for. */
  read(start: number, end: number): AsyncIterable<Uint8Array>;
}
