import { framingOf, indentOf, ListWriter } from "../json/write/list_writer.ts";
import { isMissing } from "../json/values/normalize.ts";
import { stringifyJson } from "../json/write/stringify.ts";
import { RowstreamError } from "../text/error.ts";
import { type Core, draining } from "../rows/core.ts";
import { copying, CoreStream, takingValues } from "./core_stream.ts";
import type { JsonStringifyOptions } from "../options/types.ts";
import { checkIterable } from "./record_sources.ts";
import type { Bytes } from "./types.ts";
import { JSON_STRINGIFY } from "../options/schemas.ts";
import { resolveOptions } from "../options/resolve.ts";

/** Batches of values in, JSON text out. */
export function jsonStringifyCore(
  given: JsonStringifyOptions,
): Core<Iterable<unknown>, Uint8Array> {
  const { options, limits } = resolveOptions(given, JSON_STRINGIFY);
  const { output = "array" } = options;
  const indent = indentOf(options);
  const usual = framingOf(output, indent);
  const { open = usual.open, close = usual.close, separator = usual.separator } = options;
  const isFramed = options.open !== undefined || options.close !== undefined;
  const empty = isFramed ? open + close : usual.empty;
  const list = new ListWriter({ ...usual, open, separator, close, empty }, limits);
  let record = 0;

  function* write(values: Iterable<unknown>): Generator<void> {
    checkIterable(values);
    for (let value of values) {
      let text = "";
      record++;
      if (output === "object") {
        text = keyOf(value, record) + (indent ? ": " : ":");
        value = (value as unknown[])[1];
        if (isMissing(value)) continue;
      }
      text += stringifyJson(value, limits.depth, indent, { record });
      list.begin();
      list.out.writeText(indent ? text.replaceAll("\n", `\n${indent}`) : text);
      list.finish();
      if (list.isFull) yield;
    }
  }
  return draining({ write, end: () => [] }, list);
}

function keyOf(entry: unknown, record: number): string {
  const key = Array.isArray(entry) && entry.length === 2 ? entry[0] : undefined;
  if (typeof key === "string" || typeof key === "number") return JSON.stringify(String(key));
  throw new RowstreamError("invalid-value", "An object is made of [key, value] entries", {
    record,
  });
}

/**
 * Writes a stream of values as one JSON array, as NDJSON, or as an object. Unlike
 * `JSON.stringify`, it writes a bigint as its digits, and a Map or Set as what it holds.
 *
 * @example
 * ```ts
 * import { JsonStringifyStream } from "@rowstream/core";
 *
 * const values = ReadableStream.from([{ id: 1n }, { id: 2n }]);
 * const response = new Response(values.pipeThrough(new JsonStringifyStream({ output: "ndjson" })));
 * console.log(await response.text());
 * // => {"id":1}
 * //    {"id":2}
 * ```
 */
export class JsonStringifyStream extends CoreStream<unknown, Bytes> {
  /**
   * Makes the stream. A fault in the input errors both of its ends with a `RowstreamError`.
   *
   * @param options How to read and write. Later changes to the object change nothing.
   * @throws {RowstreamError} At once, if an option is unknown, has the wrong type or contradicts another.
   */
  constructor(options: JsonStringifyOptions = {}) {
    super(copying(takingValues(jsonStringifyCore(options), options.batch)));
  }
}
