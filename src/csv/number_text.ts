/** Numbers as people write them, brought to JSON. */
export type DecimalMark = "." | ",";

const WRITTEN: Record<DecimalMark, RegExp> = {
  ".": /^([+-]?)([1-9]\d{0,2}(?:[,' \xa0\u202f]\d{3})+|\d*)(?:\.(\d*))?([eE][+-]?\d+)?$/,
  ",": /^([+-]?)([1-9]\d{0,2}(?:[.' \xa0\u202f]\d{3})+|\d*)(?:,(\d*))?([eE][+-]?\d+)?$/,
};

/** The JSON text of a number that may have a plus, leading zeros, or groups of thousands. */
export function toJsonNumber(text: string, mark: DecimalMark): string | undefined {
  const [, sign, whole, fraction, exponent = ""] = WRITTEN[mark].exec(text) ?? [];
  if (!whole && !fraction) return undefined;
  const digits = whole.replace(/\D/g, "").replace(/^0+/, "") || "0";
  return (sign === "-" ? sign : "") + digits + (fraction ? `.${fraction}` : "") + exponent;
}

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
