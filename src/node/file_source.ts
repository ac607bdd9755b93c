import { type Stats, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename } from "node:path";
import type { FileLike } from "../export/input.ts";
import { RowstreamError, show } from "../text/error.ts";
import { attempt, fileError } from "./file_error.ts";
import { absolutePath } from "./paths.ts";

const CHUNK_SIZE = 256 * 1024;

/**
 * A file on disk as a source for `convert` and `inspect`. They read it as often as they need, so
 * nothing is copied. It is open only while it is read.
 *
 * @param path The path of the file, or its `file:` URL.
 * @returns Something like a `File`. Reading it fails if the file has changed since this call.
 * @throws {RowstreamError} `not-found` if there is no such file, and `storage` for a folder or pipe.
 *
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { convert } from "@rowstream/core/convert";
 * import { fileSource } from "@rowstream/core/node";
 *
 * writeFileSync("orders.json", '[{"id":1},{"id":2,"note":"late"}]');
 * const response = await convert(fileSource("orders.json"), { to: "csv" });
 * await response.text(); // => "id,note\n1,\n2,late\n"
 * ```
 */
export function fileSource(path: string | URL): FileLike {
  const file = absolutePath(path);
  const action = `read ${show(String(path))}`;
  const stats = attempt(action, () => statSync(file));
  if (!stats.isFile()) {
    const reason = stats.isDirectory()
      ? "it is a folder"
      : "it can be read only once. Give createReadStream(path) in its place";
    throw new RowstreamError("storage", `Cannot ${action}: ${reason}`);
  }

  async function* read(start: number, end: number): AsyncGenerator<Uint8Array> {
    const changed = () => new RowstreamError("storage", `Cannot ${action}: it has changed`);
    const handle = await open(file);
    try {
      if (!isSame(await handle.stat(), stats)) throw changed();
      for (let at = start; at < end;) {
        const bytes = new Uint8Array(Math.min(CHUNK_SIZE, end - at));
        const { bytesRead } = await handle.read(bytes, 0, bytes.length, at);
        if (bytesRead === 0) throw changed();
        at += bytesRead;
        yield bytes.subarray(0, bytesRead);
      }
      if (!isSame(await handle.stat(), stats)) throw changed();
    } finally {
      await handle.close();
    }
  }

  function part(start: number, size: number): FileLike {
    const within = (at: number) => at < 0 ? Math.max(size + at, 0) : Math.min(at, size);
    return {
      name: basename(file),
      size,
      slice: (from = 0, to = size) =>
        part(start + within(from), Math.max(within(to) - within(from), 0)),
      stream: () => toStream(read(start, start + size), action),
    };
  }
  return part(0, stats.size);
}

function isSame(now: Stats, before: Stats): boolean {
  return now.ino === before.ino && now.size === before.size && now.mtimeMs === before.mtimeMs;
}

function toStream(chunks: AsyncGenerator<Uint8Array>, action: string): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next().catch((error) => {
        throw fileError(action, error);
      });
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void await chunks.return(undefined),
  }, { highWaterMark: 0 });
}
