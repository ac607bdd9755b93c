import { builtinModule, hasOnlyMemory, isBrowser } from "./host.ts";

/** Keeps numbered blocks of bytes outside the memory, for as long as one conversion lasts. */
export interface Spill {
  /** Blocks come in the order of their numbers, from 0. `bytes` is the spill's to keep. */
  write(index: number, bytes: Uint8Array): Promise<void> | void;
  /** A block may be asked for several times. */
  read(index: number): Promise<Uint8Array> | Uint8Array;
  /** Called once, when the conversion has ended or failed. */
  discard(): Promise<void> | void;
}

/** Makes a spill, the first time that memory runs out. */
export type OpenSpill = () => Promise<Spill> | Spill;

interface Files {
  mkdtempSync(prefix: string): string;
  openSync(path: string, flags: string, mode: number): number;
  writeSync(
    file: number,
    bytes: Uint8Array,
    start: number,
    length: number,
    position: number,
  ): number;
  readSync(
    file: number,
    bytes: Uint8Array,
    start: number,
    length: number,
    position: number,
  ): number;
  closeSync(file: number): void;
  rmSync(path: string, options: { recursive: true; force: true }): void;
}

/** A temporary file where there is a disk, and Blobs in a browser, which moves those to its disk. */
export function runtimeSpill(): OpenSpill | undefined {
  if (isBrowser()) return blobSpill;
  const files = hasOnlyMemory() ? undefined : builtinModule<Files>("node:fs");
  return files &&
    (() => fileSpill(files, builtinModule<{ tmpdir(): string }>("node:os")!.tmpdir()));
}

function blobSpill(): Spill {
  const blobs: Blob[] = [];
  return {
    write: (index, bytes) => void (blobs[index] = new Blob([bytes as Uint8Array<ArrayBuffer>])),
    read: async (index) => new Uint8Array(await blobs[index].arrayBuffer()),
    discard: () => void blobs.splice(0),
  };
}

/** A spill in a file of its own in `folder`. The file loses its name at once, so no crash leaves it. */
export function fileSpill(files: Files, folder: string): Spill {
  const own = files.mkdtempSync(`${folder}/rowstream-`);
  const file = files.openSync(`${own}/spill`, "wx+", 0o600);
  const remove = () => files.rmSync(own, { recursive: true, force: true });
  try {
    remove();
  } catch {
    // Windows keeps the name of an open file.
  }
  const ends = [0];
  const transfer = (how: "readSync" | "writeSync", bytes: Uint8Array, index: number) => {
    for (let done = 0, more; done < bytes.length; done += more) {
      more = files[how](file, bytes, done, bytes.length - done, ends[index] + done);
      if (more === 0) throw new Error("The temporary file is shorter than what was written to it");
    }
    return bytes;
  };
  return {
    write: (index, bytes) =>
      void (ends[index + 1] = ends[index] + transfer("writeSync", bytes, index).length),
    read: (index) => transfer("readSync", new Uint8Array(ends[index + 1] - ends[index]), index),
    discard() {
      files.closeSync(file);
      remove();
    },
  };
}
