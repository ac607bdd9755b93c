/** A scanned row: three numbers for each cell, and the tables that give the third. */
import { BACKSLASH, QUOTE, SPACE } from "../../text/bytes.ts";

/** The span of a quoted cell leaves out its quotes. */
export const START = 0;
export const END = 1;
export const FLAGS = 2;
export const CELL_SIZE = 3;

/** What a cell holds. A flag may be set in vain, but is never missing. */
export const NON_ASCII = 1;
/** A character that a JSON string has to escape. */
export const UNSAFE = 2;
export const QUOTED = 4;
/** Doubled quotes or escapes, so that the span is not yet the text. */
export const ESCAPED = 8;
/** In a table of bytes: the scanner has to take a closer look. */
export const STOP = 16;

/** The flags that each byte gives a cell. */
export const BYTE_FLAGS: Uint8Array = /* @__PURE__ */ (() => {
  const table = new Uint8Array(256).fill(UNSAFE, 0, SPACE).fill(NON_ASCII, 0x80);
  table[QUOTE] = table[BACKSLASH] = UNSAFE;
  return table;
})();

/** {@link BYTE_FLAGS}, stopping at the end of the window and at the first byte of each mark. */
export function stoppingAt(...marks: Uint8Array[]): Uint8Array {
  const table = BYTE_FLAGS.slice();
  table[0] |= STOP;
  for (const mark of marks) if (mark.length > 0) table[mark[0]] |= STOP;
  return table;
}
