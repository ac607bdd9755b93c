/** The forms of numbers that are read without `auto`. */
import type { DecimalMark } from "../rows/regions/amounts.ts";

export type { DecimalMark };

/** Whether the text has groups of thousands. A plus or a space suggests a phone number. */
export function isGrouped(text: string, mark: DecimalMark): boolean {
  return (mark === "."
    ? /^-?[1-9]\d{0,2}(?:,\d{3}){1,4}(?:\.\d+)?$/
    : /^-?[1-9]\d{0,2}(?:\.\d{3}){1,4}(?:,\d+)?$/)
    .test(text);
}

export function isBigInteger(text: string): boolean {
  return /^-?[1-9]\d{15,}$/.test(text);
}
