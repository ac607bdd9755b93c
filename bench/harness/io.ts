// The one way in and out for every JavaScript contender. It is synchronous, so that the figures
// hold the cost of conversion and not that of the runtime's thread pool.

const READ_SIZE = 64 * 1024;

/** The file's bytes in chunks. Reads are 64 KiB whatever `size` is, so system calls cost alike. */
export function* readChunks(path: string, size = READ_SIZE): Generator<Uint8Array> {
  using file = Deno.openSync(path);
  while (true) {
    const buffer = new Uint8Array(READ_SIZE);
    const length = file.readSync(buffer);
    if (length === null) return;
    for (let at = 0; at < length; at += size) {
      yield buffer.subarray(at, Math.min(at + size, length));
    }
  }
}

/** The file as a stream of chunks of `size` bytes. */
export function readStream(path: string, size?: number): ReadableStream<Uint8Array> {
  const chunks = readChunks(path, size);
  return new ReadableStream({
    pull(controller) {
      const { done, value } = chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel() {
      chunks.return(undefined);
    },
  });
}

/** The whole file, decoded. */
export function readText(path: string): string {
  return new TextDecoder().decode(Deno.readFileSync(path));
}

/** Drains `stream` into a file. */
export async function writeStream(path: string, stream: ReadableStream<Uint8Array>): Promise<void> {
  using file = Deno.createSync(path);
  for await (const chunk of stream) writeAll(file, chunk);
}

/** Encodes `text` into a file. */
export function writeText(path: string, text: string): void {
  using file = Deno.createSync(path);
  writeAll(file, new TextEncoder().encode(text));
}

/** Writes every byte, however many calls that takes. */
export function writeAll(file: Deno.FsFile, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
}
