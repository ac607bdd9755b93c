/** Places outside memory for a large body, from which it can be read more than once. */
import { MIB } from "./options.ts";
import { type Bytes, READ_SIZE, readerOf } from "./upload.ts";

export interface Spill {
  write(body: Bytes): Promise<void>;
  read(): AsyncIterable<Uint8Array>;
  /** Also after a `write` that failed. */
  remove(): Promise<void>;
}

/** The part of an R2 binding that is used here. */
interface Bucket {
  createMultipartUpload(key: string): Promise<MultipartUpload>;
  get(key: string): Promise<{ body: ReadableStream<Uint8Array> } | null>;
  delete(key: string): Promise<void>;
}

interface MultipartUpload {
  uploadPart(number: number, bytes: Uint8Array): Promise<unknown>;
  complete(parts: unknown[]): Promise<unknown>;
  abort(): Promise<void>;
}

/** The least that R2 takes. All parts but the last have to be of one size. */
const PART_SIZE = 5 * MIB;

/** The place that this runtime has, if any. A Worker's own files are in its memory. */
export function findSpill(bindings?: { SPILL?: Bucket }): Spill | undefined {
  if (bindings?.SPILL) return bucketSpill(bindings.SPILL);
  return globalThis.navigator?.userAgent === "Cloudflare-Workers" ? undefined : fileSpill();
}

/** It goes up in parts, because R2 takes no stream of unknown length. */
function bucketSpill(bucket: Bucket): Spill {
  const key = `spill/${crypto.randomUUID()}`;
  let unfinished: MultipartUpload | undefined;
  return {
    async write(body) {
      const upload = unfinished = await bucket.createMultipartUpload(key);
      const parts = [];
      for await (const part of inParts(body)) {
        parts.push(await upload.uploadPart(parts.length + 1, part));
      }
      await upload.complete(parts);
      unfinished = undefined;
    },
    async *read() {
      const read = readerOf((await bucket.get(key))!.body);
      for (let chunk; (chunk = (await read()).value);) yield chunk;
    },
    remove: () => unfinished ? unfinished.abort() : bucket.delete(key),
  };
}

/** Each part is valid until the next is asked for. */
async function* inParts(body: Bytes): AsyncGenerator<Uint8Array> {
  const part = new Uint8Array(PART_SIZE);
  let length = 0;
  for await (let chunk of body) {
    while (length + chunk.length > PART_SIZE) {
      part.set(chunk.subarray(0, PART_SIZE - length), length);
      chunk = chunk.subarray(PART_SIZE - length);
      length = 0;
      yield part;
    }
    part.set(chunk, length);
    length += chunk.length;
  }
  yield part.subarray(0, length);
}

/** The file loses its name as soon as it is open, so not even a crash leaves it behind. */
function fileSpill(): Spill {
  let file: import("node:fs/promises").FileHandle | undefined;
  return {
    async write(body) {
      const { open, unlink } = await import("node:fs/promises");
      const { tmpdir } = await import("node:os");
      const path = `${tmpdir()}/rowstream-${crypto.randomUUID()}`;
      file = await open(path, "wx+", 0o600);
      await unlink(path);
      for await (const chunk of body) {
        for (let at = 0; at < chunk.length;) at += (await file.write(chunk, at)).bytesWritten;
      }
    },
    async *read() {
      for (let at = 0;;) {
        const { buffer, bytesRead } = await file!.read(new Uint8Array(READ_SIZE), 0, READ_SIZE, at);
        if (bytesRead === 0) return;
        at += bytesRead;
        yield buffer.subarray(0, bytesRead);
      }
    },
    remove: async () => await file?.close(),
  };
}
