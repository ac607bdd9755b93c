/**
 * Detects a dialect by reading the first rows in each plausible one, and scoring what comes out:
 * how well the rows fit the header, times how many cells look like whole values. It is the idea of
 * van den Burg, Nazábal and Sutton, "Wrangling messy CSV files" (2019). A decimal comma counts
 * for the dialect that leaves it in a number, and so against the comma.
 */
import { splitAmount } from "../../rows/regions/amounts.ts";
import { countOf, NUMBER } from "../../rows/regions/summary.ts";
import { findTables, mainTable, type Table } from "../../rows/regions/tables.ts";
import { APOSTROPHE, COLON, SPACE } from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { InputWindow } from "../../text/window.ts";
import { CELL_SIZE, END, FLAGS, QUOTED, START } from "../read/cells.ts";
import { type Dialect, givenDialect } from "../dialect.ts";
import { readAnnouncements, refuseOtherFormats } from "./announcements.ts";
import { literalStart } from "./layout.ts";
import { type CsvInputOptions, findsRegions } from "../read/options.ts";
import { type SampleCell, type SampleRow, sampleRows, summariesOf } from "./sample.ts";
import { CsvScanner } from "../read/scanner.ts";

/** In the order that breaks a tie. */
const COMMON = [",", ";", "\t", "|"];
const RARE = ["\x1f", "\x01", "^", "~", "||", "::", ":", " "];
/** Only with `auto`. */
const RAREST = ["#", "¦", "§", "!", "*"];
/** What a row outside the table counts for, beside 1 for a row that fits. */
const OUTSIDE = 0.6;
/** Rows to judge by at first, and to be sure of a plain table. */
export const FIRST_ROWS = 60;
const PLAIN_ROWS = 8;
/** How much of the text is searched for marks. */
const MAX_TEXT = 1024 * 1024;

/** A quote at an end, or a delimiter that is not punctuation: the cell was cut in the wrong place. */
const SCRAP = /^"|"$|^'.*'$|[;,|](?! )|\t/;

interface Reading {
  readonly dialect: Dialect;
  readonly score: number;
  /** Whether every row is as wide as the header, whatever its quotes are like. */
  readonly isEven?: boolean;
  /** Whether the first row is a whole header for all the others. */
  readonly isPlain?: boolean;
  /** Whether a header has names where the rows below it have values. */
  readonly isCertain?: boolean;
  /** Whether every quoted cell has a line break, as when two stray apostrophes pair up. */
  readonly onlyJoinsLines?: boolean;
}

/**
 * The dialect of the text in `window`, and whether it plainly starts with its header. What the
 * options give is not questioned.
 */
export function sniff(
  window: InputWindow,
  options: CsvInputOptions,
  maxRows: number,
  limits: Required<Limits>,
): [dialect: Dialect, isPlain: boolean] {
  const given = givenDialect(options);
  if (options.exact) return [given, true];
  const announced = options.skipLines === undefined ? readAnnouncements(window) : {};
  if (options.delimiter === undefined && (options.header ?? true) === true) {
    refuseOtherFormats(window);
  }
  const delimiter = given.aligned || given.sqlText
    ? given.delimiter
    : options.delimiter ?? announced.delimiter;
  const base = { ...given, ...announced, delimiter: delimiter ?? "," };
  if (maxRows === FIRST_ROWS && isPlainTable(window, base, limits)) return [base, true];

  const text = window.text(0, Math.min(window.length, maxRows * 1024, MAX_TEXT));
  const judge = (dialect: Dialect) =>
    score(sampleRows(window, dialect, maxRows, limits), dialect, options, delimiter === undefined);
  let best: Reading = { dialect: base, score: 0 };
  const tryAll = (delimiters: string[], change?: Partial<Dialect>) => {
    for (const delimiter of delimiters.filter((delimiter) => text.includes(delimiter))) {
      const readings = variants({ ...base, delimiter, ...change }, options, text).map(judge);
      for (const reading of readings) {
        const swallowsRows = reading.dialect.quote === "'" && base.quote !== "'" &&
          reading.onlyJoinsLines && readings[0].isEven;
        const isWeaker = reading.dialect.aligned && best.isCertain && !reading.isCertain;
        if (reading.score > best.score && !swallowsRows && !isWeaker) best = reading;
      }
    }
  };
  const unclaimed = (marks: string[]) =>
    marks.filter((mark) =>
      ![base.quote, base.escape, base.eol, base.comment].some((m) => m?.includes(mark))
    );
  tryAll(delimiter === undefined ? unclaimed(COMMON) : [delimiter]);
  if (delimiter === undefined && best.score < 1) {
    tryAll(unclaimed(options.auto ? [...RARE, ...RAREST] : RARE));
    if (options.auto && options.aligned === undefined) {
      tryAll([" ", "  "], { aligned: true, trim: true, trimStart: true });
    }
  }
  const { dialect } = best;
  if (options.auto && options.sqlText === undefined && isSqlText(dialect, options, text)) {
    return [{ ...dialect, sqlText: true, quote: "", escape: "\\" }, false];
  }
  if (best.score > 0 || delimiter !== undefined) return [dialect, best.isPlain ?? false];
  return [oneColumn(window, base, text, maxRows, limits), false];
}

/** A null or an end mark shows it, or else line breaks and tabs whose backslashes are all escapes. */
function isSqlText({ delimiter }: Dialect, options: CsvInputOptions, text: string): boolean {
  if (delimiter !== "\t" || options.quote || (options.escape ?? "\\") !== "\\") return false;
  const rest = text.replace(/\\[\\ntr0\t\n]|(?<=^|\t)\\N(?=\t|$)|^\\\.$/gm, "");
  return !rest.includes("\\") && !/\b[a-z]:\\[^\\]/i.test(text) &&
    // A name such as `geo\time` alone is no evidence.
    (/\\[N.]/.test(text) || /\\[nt]/.test(text.slice(text.indexOf("\n"))));
}

/** The common case, without a string: even rows under a header that no other dialect could cut. */
function isPlainTable(window: InputWindow, dialect: Dialect, limits: Required<Limits>): boolean {
  const scanner = new CsvScanner(window, dialect, limits, true);
  const { bytes } = window;
  try {
    for (let row = 0, width = 0; row < PLAIN_ROWS && scanner.next(); row++) {
      const { cells, count, fault, rowStart, rowEnd } = scanner;
      if (fault || count < 2 || count !== (width ||= count)) return false;
      for (let cell = 0; cell < count * CELL_SIZE; cell += CELL_SIZE) {
        const [start, end] = [cells[cell + START], cells[cell + END]];
        if (row === 0 && (start === end || bytes[end - 1] === COLON)) return false;
        const first = (cells[cell + FLAGS] & QUOTED) === 0 ? bytes[start] : 0;
        if (first === SPACE || first === APOSTROPHE) return false;
      }
      if (row > 0) continue;
      const header = window.text(rowStart, rowEnd);
      if (COMMON.some((mark) => mark !== dialect.delimiter && header.includes(mark))) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof RowstreamError) return true;
    throw error;
  }
}

/** The dialects with one delimiter that the text gives any hint of, the plainest first. */
function variants(plain: Dialect, options: CsvInputOptions, text: string): Dialect[] {
  const { delimiter } = plain;
  let dialects = [plain];
  const add = (change: Partial<Dialect>) =>
    dialects = [...dialects, ...dialects.map((dialect) => ({ ...dialect, ...change }))];
  if (
    options.quote === undefined && !plain.sqlText && text.includes("'") && !delimiter.includes("'")
  ) {
    add({ quote: "'" });
  }
  // Much text between tabs is written without any quoting.
  if (
    options.quote === undefined && delimiter === "\t" && !plain.keepsStrayQuotes &&
    /(?:^|\t)"[^"\t\n]*"[^"\t\r\n]/m.test(text) && !/(?:^|\t)"[^"]*"(?:\t|$)/m.test(text)
  ) {
    dialects.push({ ...plain, quote: "" });
  }
  if (options.escape === undefined && /\\["',;|\t]/.test(text)) add({ escape: "\\" });
  if (
    (options.trim ?? options.trimStart) === undefined && delimiter[0] !== " " &&
    text.includes(`${delimiter} `)
  ) {
    add({ trimStart: true });
  }
  return dialects;
}

function score(
  sample: SampleRow[],
  dialect: Dialect,
  options: CsvInputOptions,
  isGuess: boolean,
): Reading {
  const isPlain = sample.length > 0 && sample[0].cells.length > 1 &&
    sample[0].cells.every(({ text }) => text && !/^#|[:：]$/.test(text)) &&
    sample.every(({ cells }) => cells.length === sample[0].cells.length);
  const isRare = isGuess && !COMMON.includes(dialect.delimiter);
  const [rows, table] = isPlain && !dialect.aligned || (isRare && !dialect.aligned)
    ? [sample]
    : tableIn(sample, options);
  const header = rows[0]?.cells.length ?? 0;
  const width = findsRegions(options) && table ? Math.max(header, table.profile.count) : header;
  // Below one name, commas with spaces after them are prose.
  const isProse = rows[0] !== sample[0] && !table?.isCertain && !rows[0]?.followsBlank &&
    !dialect.aligned && sample[0].cells.length === 1 && rows[0]?.cells[1]?.hasSpaceBefore;
  const isOneName = header < 2 && (dialect.delimiter === "," || !table?.profile.typed);
  if (width < 2 || isProse || isOneName) return { dialect, score: 0 };
  const sum = (of: SampleRow[], value: (row: SampleRow) => number) =>
    of.reduce((sum, row) => sum + row.weight * value(row), 0);
  const fitOf = ({ cells, reach }: SampleRow) => reach > width ? 0 : cells.length < width ? 0.5 : 1;
  const [all, inside] = [sample, rows].map((of) => sum(of, () => 1));
  const fitting = sum(
    rows,
    (row) => fitOf(row) * (!row.isBroken ? 1 : dialect.keepsStrayQuotes ? 0.4 : 0),
  );
  const fit = (fitting + OUTSIDE * (all - inside)) / all;
  const cells = rows.flatMap(({ cells, reach }, row) =>
    cells.slice(0, reach).filter(({ text }) => text !== "" || row === 0)
  );
  const whole =
    countOf(cells, (cell) => isWhole(cell) || (options.auto && splitAmount(cell.text))) /
    cells.length;
  let weight = dialect.quote === "'" ? 0.97 : 1;
  const isClear = dialect.aligned
    ? table && fitting >= 0.75 * inside && isAligned(table, rows, sample, dialect.delimiter)
    : isClearlyCut(rows, fit, dialect.delimiter);
  if (isRare && !isClear) weight = 0;
  // A few rows among many can fit each other by chance, but seldom with values in them.
  if (inside < all && table?.profile.typed === 0) weight *= 0.9;

  let found = dialect;
  if (dialect.trimStart && (options.trim ?? options.trimStart) === undefined && !dialect.aligned) {
    const isSpaced = ({ cells }: SampleRow, row: number) =>
      cells.slice(1).every(({ text, isQuoted, hasSpaceBefore }) =>
        hasSpaceBefore || text === "" || (isQuoted && row > 0)
      );
    weight *= rows.every(isSpaced) ? 1.01 : 0.99;
    found = { ...found, trim: rows[0].cells.find(({ text }) => text)!.hasSpaceAfter };
  }
  return {
    dialect: found,
    score: weight * fit * (0.55 + 0.45 * whole),
    isEven: rows.every((row) => fitOf(row) === 1) && inside === all,
    isPlain,
    isCertain: table?.isCertain,
    onlyJoinsLines: cells.every(({ isQuoted, hasLineBreak }) => !isQuoted || hasLineBreak),
  };
}

/** The rows that would be read, from the header on, and the table that they are. */
function tableIn(sample: SampleRow[], options: CsvInputOptions): [SampleRow[], Table?] {
  const isAuto = findsRegions(options);
  const findsTitle = options.skipLines === undefined && (options.header ?? true) === true;
  if (sample.length === 0 || !(isAuto || findsTitle)) return [sample];
  const summaries = summariesOf(sample);
  const tables = findTables(summaries);
  if (!isAuto) {
    const [table, header] = literalStart(summaries, tables);
    return [sample.slice(header), table];
  }
  const table = mainTable(tables);
  const { header, body, roles, names } = table;
  return [sample.filter((_, i) => (names && i === header) || roles[i - body] === "record"), table];
}

function isWhole({ text, isQuoted, isTyped }: SampleCell): boolean {
  return text !== "" && (isQuoted || isTyped || !SCRAP.test(text));
}

/** A rare delimiter has to cut every row evenly. Those that prose has need columns of numbers too. */
function isClearlyCut([header, ...rows]: SampleRow[], fit: number, delimiter: string): boolean {
  if (fit < 1 || rows.length === 0) return false;
  const { cells } = header;
  const typed = countOf(cells, (_, column) => isTypedColumn(rows, column));
  if (RAREST.includes(delimiter)) return cells[0].text !== "" && (cells.length > 2 || typed > 0);
  if (delimiter !== ":" && delimiter !== " ") return true;
  if (cells.every(({ isQuoted }) => isQuoted)) return true;
  return cells.every(({ isTyped }) => !isTyped) &&
    (typed === cells.length || (typed > 0 && (cells.length > 2 || delimiter === ":")));
}

/** Whether a column has cells, and all of them are typed. */
function isTypedColumn(rows: readonly SampleRow[], column: number): boolean {
  const cells = rows.map(({ cells }) => cells[column]).filter((cell) => cell?.text);
  return cells.length > 0 && cells.every(({ isTyped }) => isTyped);
}

/** Runs of spaces have to part mostly numbers, or stand between all cells of a header and its rows. */
function isAligned(table: Table, rows: SampleRow[], sample: SampleRow[], gap: string): boolean {
  const { profile: { columns, count }, names, records } = table;
  const numbers = countOf(columns, ({ look }) => look === NUMBER);
  if (gap.length > 1) {
    return records > 0 && names?.cells.length === count && (records > 1 || numbers > 0);
  }
  // One word above phone numbers or amounts with spaces in them is their header.
  const isOneColumn = !names && sample.length === rows.length + 1 && sample[0].cells.length < count;
  return records > 1 && numbers > 1 && 2 * numbers >= count && !isOneColumn;
}

/** Commas under a header that has none are text if each is in a number or in prose. */
function oneColumn(
  window: InputWindow,
  base: Dialect,
  text: string,
  maxRows: number,
  limits: Required<Limits>,
): Dialect {
  const delimiter = [...COMMON, RARE[0]].find((mark) => !text.includes(mark)) ?? ",";
  const isCut = sampleRows(window, base, maxRows, limits).some(({ cells }) => cells.length > 1);
  if (!isCut) return base;
  const dialect = { ...base, delimiter, isOneColumn: true };
  const rows = sampleRows(window, dialect, maxRows, limits);
  return rows.every(({ cells, isBroken }) => !isBroken && isWhole(cells[0])) ? dialect : base;
}
