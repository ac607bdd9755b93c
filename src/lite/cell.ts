/** What the text of a cell looks like. The reader types by it, and the writer quotes by it. */

const BOOLEAN = /^(true|True|TRUE|false|False|FALSE)$/;
const BRACKETED = /^(\[.*\]|\{.*\})$/s;
/** `-12`, `1.5`, `1,5` or `1e-7`, but not `007`, `+1` or `12e3`, which are likely to be codes. */
const NUMBER = /^-?(?:0|[1-9]\d*)(?:[.,]\d+(?:e[+-]?\d+)?|e[+-]\d+)?$/i;
/** A trigger that OWASP lists, after any number of guards. */
const FORMULA = /^'*[=+\-@\t\r\n\0＝＋－＠]/;
/** A lone sign, a signed number or phone number, or an `@word` that is not the name of a cell. */
const HARMLESS = /^([=+@-]|[+-][\d ().,/-]+(e[+-]?\d+|%)?|@(?![a-z]{1,3}\d+$|r\d*c\d*$)\w+)$/i;

export function looksBoolean(text: string): boolean {
  return BOOLEAN.test(text);
}

export function looksJson(text: string): boolean {
  return BRACKETED.test(text);
}

/** An integer past 2^53 is no number, because a double would change its digits. */
export function looksNumber(text: string): boolean {
  if (!NUMBER.test(text) || text.length > 300) return false;
  if (Math.abs(+text) < 2 ** 53) return true;
  return /^-?\d+$/.test(text) ? text.replace("-", "") === `${2 ** 53}` : isFinite(toNumber(text));
}

export function toNumber(text: string): number {
  return +text.replace(",", ".");
}

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe stands before it. */
export function needsGuard(text: string, formulas: string): boolean {
  return formulas !== "keep" && FORMULA.test(text) &&
    (formulas === "strict" || !HARMLESS.test(text));
}

export function withoutGuard(text: string, formulas: string): string {
  return text[0] === "'" && formulas !== "keep" && FORMULA.test(text) ? text.slice(1) : text;
}
