import type { Column } from "../data/records.ts";

/**
 * JSON text to CSV text with `@json2csv/plainjs`. Its synchronous parser is the one that its
 * documentation calls fastest, and only nested data pays for the `flatten` transform.
 */
export async function json2csv(
  columns: Column[],
  unwindPath?: string,
): Promise<(json: string) => string> {
  const { Parser } = await import("@json2csv/plainjs");
  const { flatten, unwind } = await import("@json2csv/transforms");
  const transforms = [
    ...unwindPath ? [unwind({ paths: [unwindPath] })] : [],
    ...columns.some(({ keys }) => keys.length > 1) ? [flatten()] : [],
  ];
  // A parser keeps the columns of its first input, so each call needs a new one.
  return (json) => new Parser({ transforms: transforms as [] }).parse(JSON.parse(json));
}
