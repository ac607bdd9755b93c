import { mkdtempSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";

/** Opens a file in `parent` that has lost its name. It goes with the process, however that ends. */
export function openNameless(parent: string): number {
  const folder = mkdtempSync(join(parent, "rowstream-"));
  try {
    return openSync(join(folder, "input"), "wx+");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
