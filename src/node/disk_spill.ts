import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { fileSpill, type OpenSpill } from "../export/spill.ts";
import { show } from "../text/error.ts";
import { attempt } from "./file_error.ts";
import { absolutePath } from "./paths.ts";

/**
 * A place on disk for a source that `convert` can read only once, such as an upload or a cursor. It
 * takes what does not fit `limits.spoolSize`, in a file that goes with the conversion or the process.
 *
 * @param folder Where to put the file. By default, the system's folder for temporary files.
 * @returns A value for the option `spill`. Any number of conversions can share it. One that cannot
 * write to the folder fails with a `RowstreamError`.
 * @throws {RowstreamError} `invalid-value`, if `folder` is no path.
 *
 * @example
 * ```ts
 * import { convert } from "@rowstream/core/convert";
 * import { diskSpill } from "@rowstream/core/node";
 *
 * async function* cursor() {
 *   yield { id: 1 };
 *   yield { id: 2, note: "late" };
 * }
 * const response = await convert(cursor(), { spill: diskSpill(".") });
 * await response.text(); // => "id,note\n1,\n2,late\n"
 * ```
 */
export function diskSpill(folder: string | URL = tmpdir()): OpenSpill {
  const path = absolutePath(folder);
  const action = `keep a copy of the input in ${show(String(folder))}`;
  return () => attempt(action, () => fileSpill(fs, path));
}
