/** The part of `node:zlib` that reading a workbook uses, where the runtime has it. */
import { crc32 } from "../../text/crc32.ts";

export interface Inflater extends AsyncIterable<Uint8Array> {
  readonly destroyed: boolean;
  write(bytes: Uint8Array, done: (error?: unknown) => void): void;
  end(): void;
  destroy(error?: unknown): void;
}

export interface Zlib {
  crc32?(bytes: Uint8Array, before: number): number;
  createInflateRaw(options: { chunkSize: number }): Inflater;
}

/** Asking for it, where an import would demand it, lets this module load in a browser. */
export function nativeZlib(): Zlib | undefined {
  const host = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return host.process?.getBuiltinModule?.("node:zlib") as Zlib | undefined;
}

/** The checksum of `bytes`, continued from that of the bytes `before` them. */
export function checksum(bytes: Uint8Array, before = 0): number {
  return (nativeZlib()?.crc32 ?? crc32)(bytes, before);
}
