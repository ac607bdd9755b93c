/** What a spreadsheet can hold as a number or a date, and how its XML holds text. */
import { JSON_NUMBER, readNumber } from "../../json/values/numbers.ts";

/** Excel keeps this many digits of a number, and shows zeros for the rest. */
export const EXCEL_DIGITS = 15;
const LONG_INTEGER_PART = /^-?\d{16}/;
const SMALLEST_NORMAL = 2 ** -1022;

const DAY = 86_400_000;
/** Excel counts days from here, once past the 29 February 1900 that it believes in. */
const EPOCH = Date.UTC(1899, 11, 30);
const FIRST_DATE = Date.UTC(1900, 2, 1);
const END_OF_DATES = Date.UTC(10_000, 0, 1);
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:(T\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** Characters that XML lacks or changes, and the start of what would be read as their escape. */
const NEEDS_ESCAPE = /[&<>\ufffe\uffff]|[^\t\n -\u{10ffff}]|_(?=x[\da-fA-F]{4})/gu;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** False for a long ID, a decimal with more digits than a double has, NaN and the infinities. */
export function fitsNumberCell(text: string): boolean {
  if (!JSON_NUMBER.test(text) || LONG_INTEGER_PART.test(text)) return false;
  const value = readNumber(text, "text", () => {});
  return typeof value === "number" && (value === 0 || Math.abs(value) >= SMALLEST_NORMAL);
}

/**
 * The serial number of an ISO 8601 date, if Excel has one. A time with a zone is taken to UTC, and
 * one without a zone stays as it is, unless `needsZone`.
 */
export function dateSerial(text: string, needsZone: boolean): number | undefined {
  const [, day, clock, zone] = ISO_DATE.exec(text) ?? [];
  const isLocal = clock !== undefined && zone === undefined;
  if (day === undefined || (isLocal && needsZone)) return undefined;
  const time = Date.parse(isLocal ? `${text}Z` : text);
  if (!(time >= FIRST_DATE && time < END_OF_DATES)) return undefined;
  // `Date` would make 2 March of 30 February.
  return new Date(day).toISOString().startsWith(day) ? (time - EPOCH) / DAY : undefined;
}

export function escapeText(text: string): string {
  return text.replace(NEEDS_ESCAPE, (character) => {
    const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return ENTITIES[character] ?? `_x${code}_`;
  });
}
