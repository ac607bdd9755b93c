/** The text of `dropLines`, such as `"7,12-14,40-"`. */
import { RowstreamError, show } from "../text/error.ts";

/** Its first and last line. The last may be Infinity. */
export type LineRange = [first: number, last: number];

/** The ranges, sorted by their first lines. */
export function parseLineRanges(text: string): LineRange[] {
  return text.split(",").filter((part) => part.trim()).map((part): LineRange => {
    const [, first, dash, last] = /^\s*([1-9]\d*)(-?)(\d*)\s*$/.exec(part) ?? [];
    const end = dash ? +(last || Infinity) : +first;
    if (end >= +first) return [+first, end];
    const found = `${show(part)} is no line or range of lines`;
    throw new RowstreamError(
      "invalid-option",
      found,
      {},
      (option) => `For example, set ${option("dropLines", "7,12-14,40-")}`,
    );
  }).sort((a, b) => a[0] - b[0]);
}

export function formatLineRanges(ranges: readonly LineRange[]): string {
  return ranges.map(([first, last]) =>
    first === last ? first : `${first}-${last < Infinity ? last : ""}`
  ).join();
}

/** `Line 7 was` or `Lines 7 to 9 were`. */
export function linesWere(first: number, last: number): string {
  return first === last
    ? `Line ${first} was`
    : `Lines ${first} to ${last < Infinity ? last : "the end"} were`;
}
