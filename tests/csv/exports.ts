/** Made-up exports: a table of known records, with the clutter that real ones have around it. */
import { fc } from "../core/deps.ts";

const one = (...values) => fc.constantFrom(...values);
const pad = (n) => String(n).padStart(2, "0");
const grouped = (n, locale) => n.toLocaleString(locale, { minimumFractionDigits: 2 });

/** Ways to write an amount, and a day of January 2024 after the 12th. */
const AMOUNTS = [
  (n) => n.toFixed(2),
  (n) => grouped(n, "en-US"),
  (n) => grouped(n, "de-DE"),
  (n) => n < 0 ? `($${grouped(-n, "en-US")})` : `$${grouped(n, "en-US")}`,
  (n) => `${grouped(Math.abs(n), "de-DE")}${n < 0 ? "-" : ""}`,
];
const DATES = [(d) => `2024-01-${pad(d)}`, (d) => `${d}.01.2024`, (d) => `1/${d}/2024`];
const TITLES = [["Statement"], ["Account:", "12 345"], [], ["", "Made on a Monday"], ["# v2"]];
const FOOTERS = [["Printed by the bank, without liability"], [], ["*** END ***"], ["Page 1 of 1"]];

const record = fc.record({
  day: fc.integer({ min: 13, max: 31 }),
  party: one("Ann", "Total", "Lee, Bo", 'a 5" nail', "two\nlines", "", "Page 1"),
  cents: fc.integer({ min: -999999, max: 999999 }).filter((n) => n !== 0),
});

export const exportsOf = (maxLength) =>
  fc.record({
    records: fc.array(record, { minLength: 2, maxLength }),
    amount: one(...AMOUNTS),
    date: one(...DATES),
    delimiter: one(",", ";", "\t"),
    eol: one("\n", "\r\n"),
    titles: fc.array(one(...TITLES), { maxLength: 4 }),
    footers: fc.array(one(...FOOTERS), { maxLength: 3 }),
    hasTotal: fc.boolean(),
    isPadded: fc.boolean(),
  }).map(({ records, amount, date, delimiter, eol, titles, footers, hasTotal, isPadded }) => {
    const sum = records.reduce((sum, { cents }) => sum + cents, 0) / 100;
    const rows = [
      ...titles,
      ["Date", "Party", "Amount"],
      ...records.map(({ day, party, cents }) => [date(day), party, amount(cents / 100)]),
      ...hasTotal ? [["Total", "", amount(sum)]] : [],
      ...footers,
    ];
    const quoted = (cell) =>
      cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
    const lines = rows.map((row) => isPadded ? [...row, "", "", ""].slice(0, 3) : row);
    return {
      csv: lines.map((row) => row.map(quoted).join(delimiter) + eol).join(""),
      expected: records.map(({ day, party, cents }) => ({
        Date: `2024-01-${pad(day)}`,
        Party: party || null,
        Amount: cents / 100,
      })),
    };
  });

// deno-fmt-ignore
const CELLS = [
  "", "", "", "a", "name", "b c", "1", "2", "3", "2.5", "1,5", "1.234", "$4", "n/a", "2023", "2024", "01/02/2024",
  "13/02/2024", "Total", "Page 2", "Note: x", "---", "[kg]", "007", "true", '"q"', '""', '"x"y', '="1"', " 5", "# c", "\\N",
];

/** Rows of any width and content, each of which is one line. */
export const jumble = fc.tuple(
  fc.array(fc.tuple(fc.array(one(...CELLS), { maxLength: 4 }), one(1, 1, 2, 3)), { maxLength: 8 }),
  one(",", ";", "\t"),
).map(([runs, delimiter]) =>
  runs.flatMap(([cells, times]) => Array(times).fill(cells.join(delimiter) + "\n")).join("")
);
