/** File access. `node:fs` is imported on first use, so that a browser or a Worker never needs it. */
import { RowstreamError } from "../text/error.ts";
import { hasCode } from "./io.ts";

export async function fileSystem(): Promise<typeof import("node:fs/promises")> {
  try {
    return await import("node:fs/promises");
  } catch {
    const advice = () => "Keep the tree in another store";
    throw new RowstreamError("storage", "This runtime has no file system", {}, advice);
  }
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

/** The real path of a file, or the path as it is if it leads to none. */
export async function resolveLinks(file: string): Promise<string> {
  return await (await fileSystem()).realpath(file).catch(unlessMissing) ?? file;
}
