/** Dates as people write them, brought to ISO 8601. */
import type { DateOrder } from "./read/options.ts";

/** How the names of the months start in English, German, Dutch and the Romance languages. */
const MONTHS =
  "j[aä]n|ene|gen f[eé][bv] m[aä]r|mrt|maa a[pbv]r ma[yig]|mei jun|juin|giu jul|juil|lug au|ago|aoû se[pt] o[ckut]t nov d[eéi][cz]";
const MONTH = "(\\d\\d?|\\p{L}{3,10})";
const GAP = "(?:[-/.,年月] ?|\\.? )";
const TIME =
  "(?:(?:T|,? +)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(\\.\\d+)?)? ?([AP]M)? ?(Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?)?)?";
const WRITTEN = /* @__PURE__ */ new RegExp(
  `^(\\d{4}|\\d\\d?|\\p{L}{3,10})${GAP}${MONTH}${GAP}(\\d{4}|\\d\\d?)[日.]?${TIME}$`,
  "iu",
);
/** A year of two digits is before 2000 from this one on, as in POSIX. */
const PIVOT = 69;

/**
 * The date, or date and time, in ISO 8601. `order` decides only what the text leaves open: with a
 * year of four digits at the start, or a month's name, there is no choice.
 */
export function toIsoDate(text: string, order: DateOrder | undefined): string | undefined {
  const match = WRITTEN.exec(text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3"));
  if (!match) return undefined;
  const [, a, b, c, hours, minutes, seconds = "00", fraction = "", half, zone = ""] = match;
  if (+a >= 0 && a.length === 4) order = "ymd";
  else if (isNaN(+a)) order = "mdy";
  else if (isNaN(+b) && (order !== "ymd" || c.length === 4)) order = "dmy";
  if (!order) return undefined;
  const [y, m, d] = [..."ymd"].map((part) => [a, b, c][order.indexOf(part)]);
  const year = y.length === 2 ? +y + (+y < PIVOT ? 2000 : 1900) : +y;
  const month = +m || monthOf(m);
  const hour = half ? +hours % 12 + (/p/i.test(half) ? 12 : 0) : +(hours ?? 0);
  const date = new Date(Date.UTC(year, month - 1, +d));
  if (year < 1000 || date.getUTCMonth() !== month - 1 || date.getUTCDate() !== +d) return undefined;
  if (hour > 23 || (half && +hours > 12) || +minutes > 59 || +seconds > 59) return undefined;
  const day = date.toISOString().slice(0, 10);
  const offset = /\d/.test(zone)
    ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}`
    : zone && "Z";
  return hours
    ? `${day}T${`${hour}`.padStart(2, "0")}:${minutes}:${seconds}${fraction}${offset}`
    : day;
}

let months: RegExp[] | undefined;

/** From 1, or 0. A long word has to end as a month does, so that `Market` is none. */
function monthOf(name: string): number {
  months ??= MONTHS.split(" ").map((starts) =>
    new RegExp(`^(?:${starts})(?:\\p{L}?|\\p{L}*(?:[yrloeinz]|ch|st|let|art|tus))$`, "iu")
  );
  return months.findIndex((month) => month.test(name)) + 1;
}
