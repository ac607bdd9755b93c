import { fsync, rmSync, writeFile } from "node:fs";
import { Writable } from "node:stream";
import { promisify } from "node:util";
import { show } from "../text/error.ts";
import { fileError } from "./file_error.ts";
import { openOutputFile, type OutputFile } from "./output_file.ts";
import { absolutePath } from "./paths.ts";

/**
 * A file that is replaced in one step, once all of it is written. After a failure the old file is as
 * it was. It keeps its permissions, and a link to it stays a link.
 *
 * @param path The path of the file, or its `file:` URL. An export takes its format from the name.
 * @returns A stream for `pipeline`, `exportRecords` or `exportJson`. If the file cannot be written,
 * it fails with a `RowstreamError`.
 * @throws {RowstreamError} `invalid-value`, if `path` is none.
 *
 * @example
 * ```ts
 * import { pipeline } from "node:stream/promises";
 * import { exportRecords } from "@rowstream/core/export";
 * import { CsvStringifyTransform, fileDestination } from "@rowstream/core/node";
 *
 * const orders = [{ id: 1 }, { id: 2 }];
 * await pipeline(orders, new CsvStringifyTransform(), fileDestination("orders.csv"));
 *
 * const { format } = await exportRecords(orders, fileDestination("orders.xlsx"));
 * format; // => "xlsx"
 * ```
 */
export function fileDestination(path: string | URL): Writable & { readonly path: string } {
  const target = absolutePath(path);
  let file: OutputFile | undefined;
  /** The step in progress. The file must not be closed under it. */
  let pending: Promise<unknown> = Promise.resolve();

  /** The file is opened by the first step, so that a stream which is never used leaves nothing. */
  function step(work: (file: OutputFile) => Promise<void>, done: (error?: Error) => void): void {
    pending = (async () => await work(file ??= openOutputFile(target, false)))();
    pending.then(
      () => done(),
      (error) => done(fileError(`write ${show(String(path))}`, error) as Error),
    );
  }

  const stream: Writable = new Writable({
    highWaterMark: 256 * 1024,
    write: (bytes, _encoding, done) => step(({ fd }) => promisify(writeFile)(fd, bytes), done),
    final: (done) =>
      step(async ({ fd, isHidden, commit }) => {
        if (isHidden) await promisify(fsync)(fd);
        if (stream.destroyed) return;
        commit();
        file = undefined;
      }, done),
    destroy(error, done) {
      try {
        // At once: `pipeline` does not wait for the rest, and its error may end the process.
        if (file?.temporary) rmSync(file.temporary);
      } catch {
        // `undo` tries again.
      }
      // A device or a named pipe has nothing to undo, and is only closed.
      const undo = () => (file?.undo ?? file?.commit)?.();
      pending.then(undo, undo).then(() => done(error), (failure) => done(error ?? failure));
    },
  });
  return Object.assign(stream, { path: target });
}
