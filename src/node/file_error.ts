import { RowstreamError } from "../text/error.ts";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
};

/**
 * Words a failure of the system, which each runtime words in its own way, as "Cannot `action`:
 * reason". A closed pipe is no failure, and anything else is not the system's; both stay as they are.
 */
export function fileError(action: string, error: unknown, advice?: string): unknown {
  const { code, message } = Object(error) as NodeJS.ErrnoException;
  if (error instanceof RowstreamError || code === undefined || code === "EPIPE") return error;
  const found = `Cannot ${action}: ${REASONS[code] ?? message ?? code}`;
  const kind = code === "ENOENT" ? "not-found" : "storage";
  return new RowstreamError(kind, found, {}, advice === undefined ? undefined : () => advice);
}

/** Does something to a file, and words its failure with {@link fileError}. */
export function attempt<T>(action: string, work: () => T, advice?: string): T {
  try {
    return work();
  } catch (error) {
    throw fileError(action, error, advice);
  }
}
