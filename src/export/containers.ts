/** The bytes that go around deflated data to make it a ZIP archive or a gzip file. */
import { Zip, type ZipInputFile } from "fflate/browser";
import type { Digest } from "./deflate.ts";

/** Deflated bytes, or a stand-in for some that lie elsewhere. Only its length is looked at. */
export interface Sized {
  readonly length: number;
}

/** Takes one file after the other, and hands its own bytes and their data on in order. */
export interface Container {
  open(name: string): void;
  write(data: Sized): void;
  close(digest: Digest): void;
  end(): void;
}

type Emit = (data: Sized) => void;

const DEFLATE = 8;
const UNIX = 3;
/** A regular file, rw-r--r--, in the upper half of the attributes. */
const FILE_MODE = 0o100644 * 2 ** 16;

/** Sizes follow the data of each file, and become ZIP64 where they pass 4 GB. */
export function zipContainer(emit: Emit, modified: Date): Container {
  const zip = new Zip((error, data) => {
    if (error) throw error;
    if (data.length > 0) emit(data);
  });
  let file: ZipInputFile;
  return {
    open(filename) {
      const facts = { compression: DEFLATE, os: UNIX, attrs: FILE_MODE, mtime: modified };
      zip.add(file = { filename, size: 0, crc: 0, ...facts });
    },
    write: (data) => file.ondata!(null, data as Uint8Array<ArrayBuffer>, false),
    close({ size, crc }) {
      Object.assign(file, { size, crc }).ondata!(null, new Uint8Array(0), true);
    },
    end: () => zip.end(),
  };
}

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
