import { isContainer } from "../../path/own.ts";
import type { Untyped } from "../common.ts";
import { Conversion } from "./conversion.ts";
import type { ParserOptions } from "./options.ts";

/**
 * Version 4's promise of the CSV of records, of one record, or of a stream. A stream holds JSON
 * text, unless `objectMode` is set.
 */
export async function parseAsync<Raw = Untyped>(
  data: readonly Raw[] | Raw | AsyncIterable<unknown> | ReadableStream<unknown>,
  options?: ParserOptions<Raw, Untyped>,
  streamOptions?: { objectMode?: boolean; highWaterMark?: number },
): Promise<string> {
  const isWebStream = data instanceof ReadableStream;
  const isStream = isWebStream || (isContainer(data) && Symbol.asyncIterator in data);
  const takesRecords = !isStream || streamOptions?.objectMode;
  let csv = "";
  const conversion = new Conversion(options, 4, takesRecords, {
    onData: (text) => csv += text,
  });
  if (isWebStream) {
    await data.pipeTo(new WritableStream({ write: (chunk) => conversion.write(chunk) }));
  } else if (isStream) {
    for await (const chunk of data as AsyncIterable<unknown>) conversion.write(chunk);
  } else {
    for (const record of Array.isArray(data) ? data : [data]) {
      if (record !== null && record !== undefined) conversion.write(record);
    }
  }
  conversion.end();
  return csv;
}
