/** Brings all that `convert` takes to two things: files that can be read again, and records. */
import type { BlockStore } from "../export/block_store.ts";
import { gunzip, isGzip } from "../export/gunzip.ts";
import {
  bytesInput,
  bytesOf,
  fileInput,
  type FileLike,
  type Input,
  spooledInput,
  textBytes,
} from "../export/input.ts";
import { isAsync, openSource } from "../export/source.ts";
import { untilAborted } from "../export/waiting.ts";
import { ByteBuffer } from "../text/buffer.ts";
import { typeName } from "../text/builtins.ts";
import { asBytes, type Chunk } from "../text/decoder.ts";
import { RowstreamError } from "../text/error.ts";
import type { InspectOptions } from "./options.ts";

/**
 * Text, bytes, a file or several, a request or response, a stream of bytes or text, or records. A
 * string is the content itself: no path is opened, and no URL is fetched.
 */
export type ConvertSource =
  | string
  | ArrayBuffer
  | ArrayBufferView
  | FileLike
  | Iterable<FileLike>
  | Request
  | Response
  | ReadableStream<unknown>
  | AsyncIterable<unknown>
  | Iterable<unknown>;

/** The type of the records of a source, if it has records and not text. */
export type RecordOf<Source> = Source extends string | ArrayBufferView ? unknown
  : Source extends Iterable<infer T> | AsyncIterable<infer T> | ReadableStream<infer T>
    ? T extends string | ArrayBufferView | FileLike ? unknown : T
  : unknown;

export type Opened =
  | { readonly inputs: readonly Input[] }
  | {
    readonly records: Iterable<unknown> | AsyncIterable<unknown>;
    close?(reason?: unknown): void;
  };

/** The start of a file from which its format is recognised. */
const HEAD_SIZE = 64 * 1024;

export async function openInputs(
  source: ConvertSource,
  { from, signal }: InspectOptions,
  store: BlockStore,
): Promise<Opened> {
  if (typeof source === "string") return { inputs: [bytesInput(textBytes(source))] };
  if (isBinary(source)) return { inputs: [bytesInput(asBytes(source))] };
  if (typeof source !== "object" || source === null) throw notASource();
  if (isFile(source)) return { inputs: [fileInput(source)] };
  if ("bodyUsed" in source) return { inputs: [bodyInput(source, store)] };
  if (isAsync<unknown>(source)) return await openStream(source, from, signal, store);
  if (!(Symbol.iterator in source)) throw notASource();
  const isList = Array.isArray(source) || typeName(source) === "FileList";
  const items = isList ? Array.isArray(source) ? source : [...source] : [];
  return items.length > 0 && items.every(isFile)
    ? { inputs: items.map(fileInput) }
    : { records: source };
}

function bodyInput(message: Request | Response, store: BlockStore): Input {
  if (message.bodyUsed) throw new RowstreamError("invalid-value", "The body has been read already");
  if ("ok" in message && !message.ok) {
    throw new RowstreamError(
      "invalid-value",
      `The response has the status ${message.status}, so its body is not the data. Pass its body to convert it all the same`,
    );
  }
  return message.body
    ? streamInput(openSource(message.body), store)
    : bytesInput(new Uint8Array(0));
}

/** The first item shows whether a stream has bytes or records. */
async function openStream(
  source: AsyncIterable<unknown> | ReadableStream<unknown>,
  from: InspectOptions["from"],
  signal: AbortSignal | undefined,
  store: BlockStore,
): Promise<Opened> {
  const items = openSource(source, signal);
  const first = await untilAborted(items[Symbol.asyncIterator]().next(), signal).catch((error) => {
    items.cancel(error);
    throw error;
  });
  async function* all(): AsyncGenerator<unknown> {
    if (first.done) return;
    yield first.value;
    yield* items;
  }
  const isText = from === undefined
    ? typeof first.value === "string" || isBinary(first.value)
    : from !== "records";
  const rest = { [Symbol.asyncIterator]: all, cancel: items.cancel };
  return isText ? { inputs: [streamInput(rest, store)] } : { records: rest, close: items.cancel };
}

function streamInput(
  chunks: AsyncIterable<unknown> & { cancel(reason: unknown): void },
  store: BlockStore,
): Input {
  return { ...spooledInput(bytesOf(chunks as AsyncIterable<Chunk>), store), close: chunks.cancel };
}

function isBinary(value: unknown): value is ArrayBuffer | ArrayBufferView {
  return ArrayBuffer.isView(value) || typeName(value) === "ArrayBuffer";
}

function isFile(value: unknown): value is FileLike {
  const { stream, slice } = (value ?? {}) as Partial<FileLike>;
  return typeof stream === "function" && typeof slice === "function";
}

function notASource(): RowstreamError {
  const found = "The source must be text, bytes, a file, a response, a stream or a list of records";
  return new RowstreamError(
    "invalid-value",
    `${found}. Await a promise first, and give a parsed document as JSON.stringify(document)`,
  );
}

/** The input with progress and the signal, unzipped if it is gzip, and the start of its content. */
export async function prepare(
  given: Input,
  { signal, onProgress }: InspectOptions,
  store: BlockStore,
): Promise<{ input: Input; head: Uint8Array }> {
  const { name, size } = given;
  const input: Input = !signal && !onProgress ? given : {
    name,
    size,
    random: given.random,
    async *chunks(pass) {
      let bytes = 0;
      signal?.throwIfAborted();
      for await (const chunk of given.chunks(pass)) {
        yield chunk;
        signal?.throwIfAborted();
        onProgress?.({ activity: pass.activity, name, bytes: bytes += chunk.length, size });
      }
    },
  };
  const head = await headOf(given);
  if (!isGzip(head)) return { input, head };
  // zlib reads ahead on its own, so a source that comes only once is spooled after it, not before.
  const unzipped: Input = given.random
    ? { name, chunks: (pass) => gunzip(input.chunks(pass)) }
    : spooledInput(gunzip(input.chunks({ activity: "Reading", isLast: true })), store, name);
  return { input: unzipped, head: await headOf(unzipped) };
}

async function headOf(input: Input): Promise<Uint8Array> {
  const head = new ByteBuffer();
  for await (const chunk of input.chunks({ activity: "Reading" })) {
    head.write(chunk.subarray(0, HEAD_SIZE - head.length));
    if (head.length === HEAD_SIZE) break;
  }
  return head.take();
}
