/** Reads and writes on file descriptors, which another program may have left non-blocking. */
import { constants, read, readFileSync, writeSync } from "node:fs";
import process from "node:process";
import { encode } from "../text/bytes.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const LONGEST_WAIT_MS = 16;
/** A pipe takes a write of this size whole or not at all. */
const PIPE_BUF = process.platform === "linux" ? 4096 : 512;
/**
 * When a non-blocking pipe takes part of a write, Deno throws without saying how much it took, so
 * that writing again would repeat bytes. Such a pipe gets writes that cannot be taken in part.
 */
const LOSES_COUNT = "deno" in process.versions;

const nonBlocking: boolean[] = [];

/** Only Linux tells. Elsewhere a write that is taken in part is an error. */
function isNonBlocking(fd: number): boolean {
  try {
    const [, flags] = /^flags:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${fd}`, "utf8"))!;
    return (parseInt(flags, 8) & constants.O_NONBLOCK) !== 0;
  } catch {
    return false;
  }
}

function isBusy(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EAGAIN" || code === "EINTR";
}

/** Waits a little longer each time. There is no portable way to poll a descriptor. */
function backOff(tries: number): number {
  return Math.min(2 ** tries / 16, LONGEST_WAIT_MS);
}

/** Returns when all of `bytes` is written, so the caller may use them again. */
export function writeAll(fd: number, bytes: Uint8Array): void {
  const isRisky = LOSES_COUNT && bytes.length > PIPE_BUF;
  const step = isRisky && (nonBlocking[fd] ??= isNonBlocking(fd)) ? PIPE_BUF : Infinity;
  for (let done = 0, tries = 0; done < bytes.length;) {
    try {
      done += writeSync(fd, bytes, done, Math.min(bytes.length - done, step));
      tries = 0;
    } catch (error) {
      if (!isBusy(error) || (isRisky && step > PIPE_BUF)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, backOff(tries++));
    }
  }
}

export function writeText(fd: number, text: string): void {
  writeAll(fd, encode(text));
}

/** Reads from a pipe or a terminal, which may take for ever, without holding up signals. */
export async function readSome(fd: number, buffer: Uint8Array): Promise<number> {
  for (let tries = 0;; tries++) {
    try {
      return await new Promise((resolve, reject) =>
        read(fd, buffer, 0, buffer.length, null, (error, n) => error ? reject(error) : resolve(n))
      );
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if ((error as NodeJS.ErrnoException).code === "EOF") return 0;
      if (!isBusy(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, backOff(tries)));
    }
  }
}
