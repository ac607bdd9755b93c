import { RowstreamError } from "../text/error.ts";
import type { Warning } from "../text/warnings.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import { IN_MEMORY } from "../options/resolve.ts";

const FIRST_TRY = 64 * 1024;

/**
 * Gives what `convert` gives with all of the records as its look-ahead. Holding them costs as much
 * as writing them, and the first few mostly have every key. So it tries with those, and starts again
 * if that fails. The caller's functions are never run twice.
 */
export function withAllColumns<Options extends JsonToCsvOptions>(
  options: Options,
  convert: (options: Options, lookahead: number) => string,
): string {
  const { auto, table, lookahead, lateColumns, transforms, formatters, columns, sort, onWarning } =
    options ??
      {};
  if (
    (auto ?? table ?? lookahead ?? lateColumns ?? transforms ?? formatters ?? columns ?? sort) !==
      undefined || typeof options?.rename === "function"
  ) {
    return convert(options, IN_MEMORY);
  }
  const warnings: Warning[] = [];
  const held = typeof onWarning === "function"
    ? { ...options, onWarning: (warning: Warning) => void warnings.push(warning) }
    : options;
  let text: string;
  try {
    text = convert(held, FIRST_TRY);
  } catch (error) {
    if (error instanceof RowstreamError) return convert(options, IN_MEMORY);
    throw error;
  }
  for (const warning of warnings) onWarning!(warning);
  return text;
}
