/** The bytes that go around deflated data to make it a ZIP archive or a gzip file. */
import type { Digest } from "./deflate.ts";

/** Deflated bytes, or a stand-in for some that lie elsewhere. Only its length is looked at. */
export interface Sized {
  readonly length: number;
}

/** Takes one file after the other, and hands its own bytes and their data on in order. */
export interface Container {
  /** `isLarge` says that the file has more than {@link MAX_PLAIN_SIZE} bytes. */
  open(name: string, isLarge: boolean): void;
  write(data: Sized): void;
  close(digest: Digest): void;
  end(): void;
}

export type Emit = (data: Sized) => void;

export const DEFLATE = 8;
export const UNIX = 3;

/**
 * The most bytes of rows in a file of a ZIP archive without ZIP64, with room to spare. The header
 * of a larger file has to announce that, or Excel and readers of a pipe call the archive damaged.
 */
export const MAX_PLAIN_SIZE = 4e9;

/** RFC 1952, with no name or time in the header. */
export function gzipContainer(emit: Emit): Container {
  return {
    open: () => emit(Uint8Array.of(0x1f, 0x8b, DEFLATE, 0, 0, 0, 0, 0, 0, UNIX)),
    write: emit,
    close({ size, crc }) {
      const trailer = new DataView(new ArrayBuffer(8));
      trailer.setUint32(0, crc, true);
      trailer.setUint32(4, size % 2 ** 32, true);
      emit(new Uint8Array(trailer.buffer));
    },
    end() {},
  };
}
