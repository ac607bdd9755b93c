/**
 * What becomes of a number that a double cannot hold: an integer past 2^53, more than 17 digits,
 * or an exponent out of range. `"number"` rounds it and warns. `"bigint"` makes integers bigints,
 * and rounds the others with a warning. `"text"` gives its text as a string.
 */
export type BigNumbers = "number" | "bigint" | "text";

/**
 * `"lossless"` is for values that will be written again: a bigint or a {@link NumberText}.
 * `"verbatim"` also keeps the spelling of every other number, such as `1.50`.
 */
export type NumberMode = BigNumbers | "lossless" | "verbatim";

/**
 * A number that a double cannot hold. It is written as its text, and computes as a double.
 *
 * @example
 * ```ts
 * import { NumberText, stringifyCsv } from "@rowstream/core";
 *
 * stringifyCsv([{ price: new NumberText("0.10000000000000000001") }]);
 * // => "price\n0.10000000000000000001\n"
 * ```
 */
export class NumberText {
  /** The number, as JSON would write it. */
  readonly text: string;

  /**
   * Wraps the text of a number.
   *
   * @param text The number, as JSON would write it.
   * @throws {TypeError} Unless `text` is a JSON number.
   */
  constructor(text: string) {
    if (!JSON_NUMBER.test(text)) throw new TypeError(`${JSON.stringify(text)} is not a number`);
    this.text = text;
  }

  /** The nearest double. */
  valueOf(): number {
    return Number(this.text);
  }

  /** All of its digits. */
  toString(): string {
    return this.text;
  }

  /** `JSON.stringify` cannot write it as a number, and so gets a string. */
  toJSON(): string {
    return this.text;
  }
}

export const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const INTEGER = /^-?\d+$/;
/** 17 digits name a double exactly, and are how programs print one. */
const MAX_DIGITS = 17;
/** Converting between text and bigint takes more than linear time. */
const MAX_BIGINT_DIGITS = 10_000;

/** Matches all JSON text that holds a number too big for a double, and little else. */
export const MAY_HOLD_BIG_NUMBER = /\d(?:[\d.]{15}|[eE][+-]?\d\d\d)/;

/** The value of a JSON number. `onRounded` hears of digits that were lost. */
export function readNumber(
  text: string,
  mode: NumberMode,
  onRounded: (text: string) => void,
): number | bigint | string | NumberText {
  const value = Number(text);
  if (mode === "verbatim") return String(value) === text ? value : new NumberText(text);
  if (!MAY_HOLD_BIG_NUMBER.test(text)) return value;
  const isInteger = INTEGER.test(text);
  if (isInteger ? Number.isSafeInteger(value) : fitsDouble(text, value)) return value;
  if (mode === "text") return text;
  const prints = String(value) === text;
  if (mode === "lossless" && prints) return value;
  if (mode !== "number" && isInteger && text.length <= MAX_BIGINT_DIGITS) return BigInt(text);
  if (mode === "lossless") return new NumberText(text);
  if (!prints) onRounded(text);
  return value;
}

function fitsDouble(text: string, value: number): boolean {
  const digits = text.split(/[eE]/)[0].replace(/[-.]/g, "");
  const first = digits.search(/[1-9]/);
  if (first < 0) return true;
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end - first <= MAX_DIGITS && value !== 0 && Number.isFinite(value);
}
