import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FILE_CASES } from "./file_cases.js";
import { TRANSFORM_CASES } from "./transform_cases.js";

/** Each case as its name and a function that runs it in a folder of its own. */
export const CASES = Object.entries({ ...TRANSFORM_CASES, ...FILE_CASES }).map(([name, run]) => [
  name,
  async () => {
    const folder = mkdtempSync(join(tmpdir(), "rowstream-"));
    try {
      await run((file) => join(folder, file));
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
]);
