import type { Dataset } from "../data/generate.ts";
import { readStream, writeStream } from "../harness/io.ts";
import type { Contender } from "../harness/suite.ts";

/** A text-to-text stream with default options, fed chunks of `chunkSize` bytes (64 KiB). */
export function rowstream(
  stream: "JsonToCsvStream" | "CsvToJsonStream",
  name = "Rowstream",
  chunkSize?: number,
): Contender<Dataset> {
  return {
    name,
    async prepare({ data: { lookahead }, input }) {
      const Converter = (await import("@rowstream/core"))[stream];
      const options = lookahead ? { lookahead } : {};
      return (output) =>
        writeStream(output, readStream(input.path, chunkSize).pipeThrough(new Converter(options)));
    },
  };
}
