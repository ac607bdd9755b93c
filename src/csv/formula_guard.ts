/**
 * A spreadsheet runs a cell that starts like a formula, unless an apostrophe stands before it.
 * Reading takes one apostrophe off again, so text that already has some gets one more.
 */
import { APOSTROPHE, decode } from "../text/bytes.ts";

/** How strings that start like a formula are written, and whether reading removes the guard. */
export type Formulas = "escape" | "strict" | "keep";

/** The ASCII triggers that OWASP lists. */
export const TRIGGERS = "=+-@\t\r\n\0";
const IS_TRIGGER = /* @__PURE__ */ Uint8Array.from(
  { length: 256 },
  (_, byte) => +TRIGGERS.includes(String.fromCharCode(byte)),
);
/** The first byte of the full-width `＝ ＋ － ＠`, which are EF BC and then one of these. */
export const FULL_WIDTH = 0xef;
const FULL_WIDTH_TRIGGERS = [0x9d, 0x8b, 0x8d, 0xa0];

/** A lone sign, a signed number or phone number, or an `@word` that is not the name of a cell. */
const HARMLESS =
  /^(?:[=+@-]|[+-][\d ().,/-]+(?:[eE][+-]?\d+|%)?|@(?![a-z]{1,3}\d+$|r\d*c\d*$)\w+)$/i;

/** Whether the text is a trigger after any number of apostrophes. */
function startsLikeFormula(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && bytes[at] === APOSTROPHE) at++;
  if (at === end) return false;
  if (bytes[at] !== FULL_WIDTH) return IS_TRIGGER[bytes[at]] === 1;
  return bytes[at + 1] === 0xbc && FULL_WIDTH_TRIGGERS.includes(bytes[at + 2]);
}

export function needsGuard(
  bytes: Uint8Array,
  start: number,
  end: number,
  strict: boolean,
): boolean {
  return startsLikeFormula(bytes, start, end) &&
    (strict || !HARMLESS.test(decode(bytes, start, end)));
}

export function isGuarded(bytes: Uint8Array, start = 0, end: number = bytes.length): boolean {
  return bytes[start] === APOSTROPHE && startsLikeFormula(bytes, start, end);
}
