/** A table as a spreadsheet takes it from the clipboard. */
import { needsGuard } from "../../../../csv/formula_guard.ts";
import { encode } from "../../../../text/bytes.ts";
import type { Value } from "../messages.ts";

/** Tells Excel, LibreOffice and Google Sheets not to make a number or a date of a cell. */
const AS_TEXT = ` class="text" sdnum="1033;0;@" data-sheets-numberformat='{"1":1}'`;
const STYLE = `<style>.text{mso-number-format:"\\@"}br{mso-data-placement:same-cell}</style>`;

/** A spreadsheet keeps 15 digits, and shows an integer of 12 or more with an exponent. */
const SAFE_NUMBER = /^-?\d{1,11}(?:\.\d+)?(?:e[+-]?\d{1,2})?$/i;

/** HTML, which says what is text, and tab-separated values for whatever takes no HTML. */
export function clipboardData(rows: readonly (readonly Value[])[]): Record<string, string> {
  const html = rows.map((row) => `<tr>${row.map(htmlCell).join("")}</tr>`).join("\n");
  return {
    "text/html":
      `<html><head><meta charset="utf-8">${STYLE}</head><body><table>${html}</table></body></html>`,
    "text/plain": rows.map((row) => `${row.map(plainCell).join("\t")}\n`).join(""),
  };
}

function htmlCell(value: Value): string {
  const [type, text] = value;
  const isTyped = type === "number"
    ? SAFE_NUMBER.test(text)
    : type === "null" || type === "boolean" || type === "date";
  const escaped = guarded(value).replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/\r\n?|\n/g, "<br>");
  return `<td${isTyped ? "" : AS_TEXT}>${escaped}</td>`;
}

function plainCell(value: Value): string {
  const text = guarded(value);
  return /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function guarded([type, text]: Value): string {
  if (type === "number" || /^[\w[{]|^$/.test(text)) return text;
  const bytes = encode(text);
  return needsGuard(bytes, 0, bytes.length, false) ? `'${text}` : text;
}
