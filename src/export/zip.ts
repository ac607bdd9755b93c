/**
 * The records of a ZIP archive (PKWARE APPNOTE 6.3.10), around data that is deflated elsewhere.
 * fflate's writer cannot announce ZIP64 in a local header, which readers of a pipe depend on.
 */
import { encode } from "../text/bytes.ts";
import { type Container, DEFLATE, type Emit, UNIX } from "./containers.ts";

/** The value of a 32-bit field whose real value is in a ZIP64 record. */
const IN_ZIP64 = 0xffffffff;
const MANY_FILES = 0xffff;
const VERSION = { deflate: 20, zip64: 45 };
const FLAG = { sizesFollow: 0x8, utf8: 0x800 };
/** A regular file, rw-r--r--, in the upper half of the attributes. */
const FILE_MODE = 0o100644 * 2 ** 16;

const u16 = (value: number) => [value & 0xff, value >>> 8 & 0xff];
const u32 = (value: number) => [...u16(value), ...u16(value >>> 16)];
const u64 = (value: number) => [...u32(value % 2 ** 32), ...u32(Math.floor(value / 2 ** 32))];

/** The checksum and sizes of each file follow its data, so nothing has to be held back. */
export function zipContainer(emit: Emit, modified: Date): Container {
  const directory: Uint8Array[] = [];
  let position = 0;
  let file: { name: Uint8Array; isLarge: boolean; offset: number; dataStart: number };

  const write: Emit = (data) => {
    position += data.length;
    emit(data);
  };
  /** The fields that a local header and its entry in the directory have in common. */
  const describe = (name: Uint8Array, crc: number, sizes: number[], extra: number[]) => [
    u16(extra.length > 0 ? VERSION.zip64 : VERSION.deflate),
    u16(FLAG.sizesFollow | (name.some((byte) => byte > 0x7f) ? FLAG.utf8 : 0)),
    u16(DEFLATE),
    u32(dosTime(modified)),
    ...[crc, ...sizes].map(u32),
    u16(name.length),
    u16(extra.length),
  ];

  return {
    open(path, isLarge) {
      const name = encode(path);
      const offset = position;
      const extra = zip64Field(isLarge ? [0, 0] : []);
      const sizes = isLarge ? [IN_ZIP64, IN_ZIP64] : [0, 0];
      write(record(0x04034b50, ...describe(name, 0, sizes, extra), name, extra));
      file = { name, isLarge, offset, dataStart: position };
    },
    write,
    close({ size, crc }) {
      const { name, isLarge, offset, dataStart } = file;
      const stored = position - dataStart;
      // 4.3.9.2: these sizes have 8 bytes if, and only if, the local header has a ZIP64 field.
      write(record(0x08074b50, u32(crc), ...[stored, size].map(isLarge ? u64 : u32)));
      const extra = zip64Field([
        ...isLarge ? [size, stored] : [],
        ...offset >= IN_ZIP64 ? [offset] : [],
      ]);
      directory.push(record(
        0x02014b50,
        [extra.length > 0 ? VERSION.zip64 : VERSION.deflate, UNIX],
        ...describe(name, crc, isLarge ? [IN_ZIP64, IN_ZIP64] : [stored, size], extra),
        // No comment, the first disk, and no internal attributes.
        ...[0, 0, 0].map(u16),
        u32(FILE_MODE),
        u32(Math.min(offset, IN_ZIP64)),
        name,
        extra,
      ));
    },
    end() {
      const size = directory.reduce((sum, entry) => sum + entry.length, 0);
      write(join([...directory, ...endRecords(directory.length, position, size)]));
    },
  };
}

/** What follows a directory of `count` files and `size` bytes, which starts at `offset`. */
function endRecords(count: number, offset: number, size: number): Uint8Array[] {
  const files = u16(Math.min(count, MANY_FILES));
  const place = [size, offset].map((value) => u32(Math.min(value, IN_ZIP64)));
  const end = record(0x06054b50, u16(0), u16(0), files, files, ...place, u16(0));
  if (count < MANY_FILES && offset < IN_ZIP64) return [end];
  const versions = [VERSION.zip64, UNIX, ...u16(VERSION.zip64)];
  const totals = [count, count, size, offset].map(u64);
  return [
    record(0x06064b50, u64(44), versions, u32(0), u32(0), ...totals),
    record(0x07064b50, u32(0), u64(offset + size), u32(1)),
    end,
  ];
}

function zip64Field(values: number[]): number[] {
  return values.length === 0 ? [] : [...u16(1), ...u16(8 * values.length), ...values.flatMap(u64)];
}

/** Local time, in steps of two seconds, from 1980 on. */
function dosTime(date: Date): number {
  const year = Math.max(date.getFullYear() - 1980, 0);
  return year << 25 | date.getMonth() + 1 << 21 | date.getDate() << 16 |
    date.getHours() << 11 | date.getMinutes() << 5 | date.getSeconds() >> 1;
}

function record(signature: number, ...fields: ArrayLike<number>[]): Uint8Array {
  return join([u32(signature), ...fields]);
}

function join(runs: ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(runs.reduce((sum, run) => sum + run.length, 0));
  let at = 0;
  for (const run of runs) {
    bytes.set(run, at);
    at += run.length;
  }
  return bytes;
}
