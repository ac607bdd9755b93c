import { isAbsolute, sep } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { typeName } from "../text/builtins.ts";
import { RowstreamError } from "../text/error.ts";

export function isPath(value: unknown): value is string | URL {
  return typeof value === "string" || typeName(value) === "URL";
}

/** The path as text that means the same after a change of the working folder. */
export function absolutePath(path: string | URL): string {
  if (!isPath(path) || path === "" || (typeof path !== "string" && path.protocol !== "file:")) {
    throw new RowstreamError("invalid-value", "A file is named by a path or a file: URL");
  }
  if (typeof path !== "string") return fileURLToPath(path.href);
  // Not `resolve`, which would cancel a `..` against a folder that is itself a link.
  return isAbsolute(path) ? path : process.cwd() + sep + path;
}
