import { RowstreamError } from "../text/error.ts";

/** Words the failure of a file system or a client as ours, and keeps it as the `cause`. */
export function storageFailure(action: string, cause: unknown): RowstreamError {
  if (cause instanceof RowstreamError) return cause;
  const reason = cause instanceof Error ? cause.message || cause.name : String(cause);
  const error = new RowstreamError("storage", `Could not ${action}: ${reason}`);
  error.cause = cause;
  return error;
}

/** Whether a file system or a client failed with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code?: string } | undefined)?.code ?? "");
}

/** For clean-up whose failure must not hide the outcome of the work itself. */
export function ignore(): undefined {
  return undefined;
}

/** Sixteen random hexadecimal digits. `randomUUID` is missing from pages served over plain HTTP. */
export function randomId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(16).padStart(16, "0");
}
