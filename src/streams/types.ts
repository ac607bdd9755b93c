/** What the public streams and functions take and give. */
import type { TextInput } from "../text/decoder.ts";

/** A row of a file that has a header. */
export type CsvRecord = Record<string, unknown>;

/**
 * A chunk of output, which fits `new Blob(chunks)`. It is `Uint8Array<ArrayBuffer>`, spelled so that
 * TypeScript before 5.7 reads it too.
 */
export type Bytes = ReturnType<Uint8Array["slice"]>;

/** All of a text. No File is one: it is named so that the compiler's error says what to do. */
export type WholeText =
  | TextInput
  | Blob & { "Give a File to convert(file), or pipe file.stream() through a stream": never };

/**
 * The chunks of a stream of values: `Valid` if a schema gives that, or else `T`. With `batch: true`
 * they are arrays, unless `T` says so already.
 */
export type Parsed<T, Batch, Valid = unknown> = unknown extends Valid
  ? [Batch] extends [true] ? T extends readonly unknown[] ? T : T[] & T : T
  : [Batch] extends [true] ? Valid[]
  : Valid;
