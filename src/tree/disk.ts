/** File access. `node:fs` is imported on first use, so that a browser or a Worker never needs it. */
import { RowstreamError } from "../text/error.ts";
import { ignore, randomId } from "./io.ts";

const PERMISSION_BITS = 0o777;

export async function fileSystem(): Promise<typeof import("node:fs/promises")> {
  try {
    return await import("node:fs/promises");
  } catch {
    const advice = () => "Keep the tree in another store";
    throw new RowstreamError("storage", "This runtime has no file system", {}, advice);
  }
}

/** Whether a file operation failed with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code?: string } | undefined)?.code ?? "");
}

/** For `catch`: turns "no such file" into `undefined`. */
export function unlessMissing(error: unknown): undefined {
  if (!hasCode(error, "ENOENT")) throw error;
}

/** Creates a file, and waits until its text is on the disk. */
export async function createFile(file: string, text: string, mode?: number): Promise<void> {
  const handle = await (await fileSystem()).open(file, "wx", mode);
  try {
    // The umask has been taken off the mode that `open` was given.
    if (mode !== undefined) await handle.chmod(mode);
    await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Replaces a file in one step. It keeps its permissions, and a link to it stays a link. */
export async function replaceFile(file: string, text: string): Promise<void> {
  const fs = await fileSystem();
  const target = await fs.realpath(file).catch(unlessMissing) ?? file;
  const old = await fs.stat(target).catch(unlessMissing);
  if (old && !old.isFile()) throw new Error("it is not a regular file");
  const draft = `${target}.${randomId()}.tmp`;
  try {
    await createFile(draft, text, old && old.mode & PERMISSION_BITS);
    await fs.rename(draft, target);
  } catch (error) {
    await fs.unlink(draft).catch(ignore);
    throw error;
  }
}
