/** The ZIP archive that a workbook is, and the files in it. */
import {
  type Entry as ZipEntry,
  type Reader,
  ZipReader,
} from "@zip.js/zip.js/lib/zip-core-reader.js";
import type { RandomAccess } from "../../rows/random_access.ts";
import { RowstreamError, show } from "../../text/error.ts";
import { type Limits, pastLimit } from "../../text/limits.ts";
import { checksum } from "./native_zlib.ts";
import { damaged, otherFormat } from "./faults.ts";
import { inflate } from "./inflate.ts";

const STORED = 0;
const DEFLATED = 8;
const LOCAL_HEADER = { size: 30, signature: 0x04034b50, nameLength: 26, extraLength: 28 };
/** A workbook has a few files for each sheet, and one for each picture. */
const FILES = { least: 2000, most: 100_000 };
/** What a file may take in the directory, which is read whole. */
const BYTES_PER_FILE = 256;

/** What is kept of an entry. A whole one takes several kilobytes. */
const FIELDS = [
  "offset",
  "compressedSize",
  "uncompressedSize",
  "compressionMethod",
  "encrypted",
  "crc32",
] as const;
type Entry = Pick<ZipEntry, typeof FIELDS[number]>;

/** Some writers use backslashes, and names in a package have no case (ECMA-376-2, 6.2.2.3). */
function keyOf(path: string): string {
  return path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
}

/** The bytes from `start` up to `end`, or up to the end of the file if that comes first. */
export async function readRange(
  file: RandomAccess,
  start: number,
  end: number,
): Promise<Uint8Array> {
  const bytes = new Uint8Array(Math.max(Math.min(end, file.size) - start, 0));
  if (bytes.length === 0) return bytes;
  let at = 0;
  for await (const chunk of file.read(start, start + bytes.length)) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** Reads the files of an archive in any order, each as a stream, and checks their checksums. */
export class Package {
  readonly limits: Required<Limits>;
  readonly #file: RandomAccess;
  readonly #entries = new Map<string, Entry>();
  /** The files that have been read, and their sizes together. */
  readonly #counted = new Set<Entry>();
  #inflated = 0;

  private constructor(file: RandomAccess, limits: Required<Limits>) {
    this.#file = file;
    this.limits = limits;
  }

  static async open(file: RandomAccess, limits: Required<Limits>): Promise<Package> {
    const opened = new Package(file, limits);
    const fitting = Math.floor(limits.recordSize / BYTES_PER_FILE);
    const most = Math.min(Math.max(fitting, FILES.least), FILES.most);
    const tooMany = () => new RowstreamError("limit", `The archive has over ${most} files`);
    let ownFault: unknown;
    async function readUint8Array(start: number, length: number): Promise<Uint8Array> {
      if (Math.min(length, file.size) > most * BYTES_PER_FILE) throw ownFault = tooMany();
      return await readRange(file, start, start + length).catch((error) => {
        throw ownFault = error;
      });
    }
    const reader = { size: file.size, readUint8Array } as Reader<unknown>;
    // No name is ever used as a path, so none is unsafe.
    const zip = new ZipReader(reader, { strictness: "tolerant" });
    try {
      let count = 0;
      for await (const entry of zip.getEntriesGenerator({ filenameValidation: "tolerant" })) {
        if (++count > most) throw ownFault = tooMany();
        const kept = Object.fromEntries(FIELDS.map((field) => [field, entry[field]]));
        opened.#entries.set(keyOf(entry.filename), kept as Entry);
      }
    } catch {
      const found = "The workbook is cut off or damaged: it lacks the list of its parts at its end";
      throw ownFault ?? new RowstreamError("truncated", found, {}, () => "Get the whole file");
    }
    return opened;
  }

  /** The inflated size of a file, or undefined if there is none of that name. */
  sizeOf(path: string): number | undefined {
    return this.#entries.get(keyOf(path))?.uncompressedSize;
  }

  /** A file never gives more bytes than its size, so the limit can be applied before any is read. */
  async *read(path: string): AsyncGenerator<Uint8Array> {
    const entry = this.#entries.get(keyOf(path));
    if (entry === undefined) throw damaged(`${show(path)} is missing`);
    this.#count(entry);
    if (entry.encrypted) {
      throw otherFormat("an encrypted ZIP archive", "Unpack it with its password");
    }
    const method = entry.compressionMethod;
    if (method !== STORED && method !== DEFLATED) {
      throw damaged(`${show(path)} is compressed by method ${method}, and not by deflate`);
    }
    const fault = () => damaged(`the data of ${show(path)} is not what was saved`);
    const start = await this.#dataStart(entry);
    const end = start + entry.compressedSize;
    if (!(end <= this.#file.size)) throw fault();
    const stored = this.#file.read(start, end);
    let size = 0;
    let crc = 0;
    for await (const chunk of method === STORED ? stored : inflate(stored, fault)) {
      size += chunk.length;
      if (size > entry.uncompressedSize) throw fault();
      if (chunk.length > 0) crc = checksum(chunk, crc);
      yield chunk;
    }
    if (size !== entry.uncompressedSize || crc !== entry.crc32) throw fault();
  }

  #count(entry: Entry): void {
    if (this.#counted.has(entry)) return;
    const { inflatedSize } = this.limits;
    if (this.#inflated + entry.uncompressedSize > inflatedSize) {
      throw pastLimit("inflatedSize", inflatedSize);
    }
    this.#inflated += entry.uncompressedSize;
    this.#counted.add(entry);
  }

  /** NaN if there is no header where the directory says. */
  async #dataStart({ offset }: Entry): Promise<number> {
    const { size, signature, nameLength, extraLength } = LOCAL_HEADER;
    const header = new DataView((await readRange(this.#file, offset, offset + size)).buffer);
    if (header.byteLength < size || header.getUint32(0, true) !== signature) return NaN;
    return offset + size + header.getUint16(nameLength, true) + header.getUint16(extraLength, true);
  }
}
