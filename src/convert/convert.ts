import { attachment } from "../export/attachment.ts";
import { type OptionsFor, untyped } from "../options/record_types.ts";
import { Conversion } from "./conversion.ts";
import type { ConvertOptions } from "./options.ts";
import type { ConvertSource, RecordOf } from "./source.ts";

/**
 * Converts JSON, CSV or XLSX to any of those. It recognises the format, finds the table that was
 * meant, and writes every column, however late a key comes.
 *
 * @example
 * ```ts
 * import { convert } from "@rowstream/core/convert";
 *
 * const response = await convert('{"page":1,"items":[{"id":1},{"id":2}]}');
 * await response.text(); // => "id\n1\n2\n"
 * ```
 *
 * @param source A file or several, text, bytes, a request or response, a stream, or records.
 * @param options The output's format, and whatever is not to be guessed.
 * @returns A response with the content type set. Its body streams, and has to be read or cancelled.
 * @throws {RowstreamError} For a bad option or input. A fault late in a table errors the body instead.
 */
export async function convert<
  Source extends ConvertSource,
  Given extends keyof ConvertOptions = never,
>(
  source: Source,
  options?: OptionsFor<RecordOf<Source>, ConvertOptions, Given>,
): Promise<Response> {
  const conversion = await Conversion.open(source, untyped(options));
  await conversion.guarded(conversion.survey());
  return await respond(conversion);
}

/** The output as a response. Its first bytes are made first, so that an early fault rejects. */
export async function respond(
  conversion: Conversion,
  output?: AsyncIterable<Uint8Array>,
): Promise<Response> {
  const start = async () => {
    const chunks = (output ?? conversion.write())[Symbol.asyncIterator]();
    return [chunks, await chunks.next()] as const;
  };
  const [chunks, first] = await conversion.guarded(start());
  let next: IteratorResult<Uint8Array> | undefined = first;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = next ?? await conversion.guarded(chunks.next());
      next = undefined;
      if (!done) return controller.enqueue(new Uint8Array(value));
      await conversion.close();
      controller.close();
    },
    async cancel(reason) {
      await conversion.close(reason);
      chunks.return?.().catch(() => {});
    },
  }, { highWaterMark: 0 });
  const { filename } = conversion.plan.options;
  const headers = new Headers({ "content-type": conversion.output.contentType });
  if (filename !== undefined) headers.set("content-disposition", attachment(filename));
  return new Response(body, { headers });
}
