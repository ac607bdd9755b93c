import { readStream, writeStream } from "../harness/io.ts";
import type { Contender } from "../harness/suite.ts";

/** A text-to-text stream with default options, fed chunks of `chunkSize` bytes (64 KiB). */
export function rowstream(
  stream: "JsonToCsvStream" | "CsvToJsonStream",
  name = "Rowstream",
  chunkSize?: number,
): Contender {
  return {
    name,
    async prepare({ input }) {
      const Converter = (await import("@rowstream/core"))[stream];
      return (output) =>
        writeStream(output, readStream(input.path, chunkSize).pipeThrough(new Converter()));
    },
  };
}
