/** Numbers as people write them: `(1,234.50)`, `1.234,56 €`, `274 000`, `12.30-`. */
export type DecimalMark = "." | ",";

/** An amount, taken apart. */
export interface Amount {
  readonly sign: "" | "+" | "-";
  /** With their separators and exponent. */
  readonly digits: string;
  /** Its sign or code, or `""`. */
  readonly currency: string;
}

/** Japanese and Korean code pages have their currency's sign where ASCII has the backslash. */
const CURRENCY =
  "((?:[A-Z]{1,3} ?)?\\p{Sc}|\\\\|[Kk]r\\.?|zł|Kč|Ft|Fr\\.|Rs\\.?|руб\\.?|[元円원]|" +
  "USD|EUR|GBP|CHF|JPY|CNY|[ACNHST][UAZKGW]D|[SND][EOK]K|PLN|CZK|HUF|RU[BR]|INR|BRL|MXN|ZAR|KRW|TRY|UAH|RON|BTC|ETH)?";
const AMOUNT = /* @__PURE__ */ new RegExp(
  `^([(+−–-]?) ?${CURRENCY}\\s?([(+−–-]?)([.,]?\\d(?:[\\d.,'’\\s]*\\d)?\\.?(?:[eE][+-]?\\d+)?)` +
    `(\\)?)\\s?${CURRENCY}([)+-]| ?[CD][Rr])?$`,
  "u",
);

/** Thousands are grouped by one separator throughout. India groups the higher ones in pairs. */
const DIGITS: Record<DecimalMark, RegExp> = {
  ".":
    /^([1-9]\d{0,2}([,'’ \xa0\u202f])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}|\d*)(?:\.(\d*))?([eE].+)?$/,
  ",": /^([1-9]\d{0,2}([.'’ \xa0\u202f])\d{3}(?:\2\d{3})*|\d*)(?:,(\d*))?([eE].+)?$/,
};

/** Takes apart text without spaces around it. Undefined if it is no amount. */
export function splitAmount(text: string): Amount | undefined {
  // In `5,-` the dash stands for no cents.
  const match = AMOUNT.exec(text.replace(/(?<=\d)([.,])[-–]{1,2}(?!\d)/, "$0100"));
  if (!match) return undefined;
  const [, outer, before = "", inner, digits, close, after = "", last = ""] = match;
  const signs = outer + inner + close + last.trim().toUpperCase();
  // A sign may be explained by a code: `$5.00 USD`.
  const isTwice = before && after && !(before.length === 1 && after.length === 3);
  if (isTwice || !/^(?:[+−–-]?|\(\)|[CD]R)$/.test(signs)) return undefined;
  const sign = signs === "" ? "" : signs === "+" || signs === "CR" ? "+" : "-";
  return { sign, digits, currency: before + after };
}

/** The JSON text of an amount, or undefined if its separators do not suit the decimal mark. */
export function toJsonNumber({ sign, digits }: Amount, mark: DecimalMark): string | undefined {
  const [, whole, , fraction, exponent = ""] = DIGITS[mark].exec(digits) ?? [];
  if (!whole && !fraction) return undefined;
  const integer = whole.replace(/\D/g, "").replace(/^0+/, "") || "0";
  return (sign === "-" ? sign : "") + integer + (fraction ? `.${fraction}` : "") + exponent;
}

/** Whether the text stands for a number or date that is not there: `n/a`, `--`, `#DIV/0!`. */
export function isMissingMark(text: string): boolean {
  return /^(?:[-–—.…*?:]+|\p{Sc} *-+|- *\p{Sc}|n[/.]?a\.?|nan|null|none|\\N|#(?:n\/a|div\/0!|value!|ref!|num!))$/iu
    .test(text);
}
