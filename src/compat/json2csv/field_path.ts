import { QUOTED, unquote } from "../../path/dot/parser.ts";
import { nestedProperty, property } from "../common.ts";

/** A quoted key in brackets, a bare key, or the empty key beside a stray dot or in `[]`. */
const KEY = new RegExp(
  String.raw`\[(${QUOTED.source})\]|[^.[\]]+|(?<=^|\.)(?=\.|$)|(?<=\[)(?=\])`,
  "gs",
);

/** Whether a path may be more than one key. */
export function isNested(path: string): boolean {
  return /[.[]/.test(path);
}

/** Reads a path in lodash's syntax, which has no wildcards. A key that spells all of it wins. */
export function fieldReader(path: string): (row: unknown) => unknown {
  const whole = property(path);
  if (!/\.|\[[^[\]]*\]/.test(path)) return whole;
  const keys = Array.from(path.matchAll(KEY), ([key, quoted]) => quoted ? unquote(quoted) : key);
  const nested = nestedProperty(keys);
  return (row) => path in Object(row) ? whole(row) : nested(row);
}
