/** What the format of a cell says that its number is (ECMA-376-1, 18.8.30 and 18.8.31). */

export type NumberFormat =
  | { readonly kind: "number" | "date" | "time" | "dateTime" | "duration" }
  /** Digits with leading zeros, as in `00000-0000`. `literals` has what goes before each zero. */
  | { readonly kind: "code"; readonly literals: readonly string[] };

export const NUMBER: NumberFormat = { kind: "number" };

const between = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** The formats that a workbook uses without stating them. From 27 on they are Asian ones. */
export const BUILT_IN: ReadonlyMap<number, NumberFormat> = new Map(([
  ["date", [
    ...between(14, 17),
    ...between(27, 31),
    36,
    ...between(50, 58),
    ...between(71, 74),
    81,
  ]],
  ["time", [...between(18, 21), ...between(32, 35), 45, 47, 75, 76, 78, 80]],
  ["dateTime", [22, 77]],
  ["duration", [46, 79]],
] as const).flatMap(([kind, ids]) => ids.map((id) => [id, { kind }] as const)));

/** Quoted or escaped text, padding, something in brackets, a word of the format, or a character. */
const TOKEN = /"[^"]*"?|[\\_*].?|\[[^\]]*\]?|General|AM\/PM|A\/P|E[+-]|./gis;
/** Excel's own limit. */
const MAX_CODE_LENGTH = 255;

/** Reads a format such as `dd/mm/yyyy` or `#,##0.00 "days"`. */
export function parseFormat(code: string): NumberFormat {
  const all: string[] = code.slice(0, MAX_CODE_LENGTH).match(TOKEN) ?? [];
  const end = all.indexOf(";");
  const tokens = all.slice(0, end < 0 ? undefined : end);
  const has = (pattern: RegExp) => tokens.some((token) => pattern.test(token));
  if (has(/^\[(?:h+|m+|s+)\]$/i)) return { kind: "duration" };
  const hasTime = has(/^(?:[hs]|AM\/PM|A\/P)$/i);
  // Beside hours or seconds an m is minutes, and else a month.
  const hasDate = has(/^[dy]$/i) || (!hasTime && has(/^m$/i));
  // Some writers leave a unit unquoted, as in `0.0 m`. Only the fraction of a second has digits.
  const hasDigits = /[0#?]/.test(
    tokens.filter((t) => t.length === 1).join("").replace(/s[.,]0+/i, ""),
  );
  if (!hasDigits && (hasDate || hasTime)) {
    return { kind: hasDate && hasTime ? "dateTime" : hasDate ? "date" : "time" };
  }
  return parseCode(tokens) ?? NUMBER;
}

/** A format that pads with zeros and ends in one, with no sign of an amount. */
function parseCode(tokens: readonly string[]): NumberFormat | undefined {
  const literals = [""];
  for (const token of tokens) {
    if (token === "0") literals.push("");
    else if (/^[#?.,%/@]$|^E[+-]$|^General$|^\[[<>=]|\p{Sc}(?!-)/iu.test(token)) return undefined;
    else if (!/^[[_*]/.test(token)) {
      literals[literals.length - 1] += token.replace(/^\\|^"|"$/g, "");
    }
  }
  const suffix = literals.pop()!;
  return literals.length > 1 && suffix.trim() === "" ? { kind: "code", literals } : undefined;
}
