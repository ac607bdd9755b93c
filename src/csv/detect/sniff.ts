/**
 * Detects a dialect by reading the first rows in each plausible one, and scoring what comes out:
 * how well the rows fit the header, times how many cells look like whole values. It is the idea of
 * van den Burg, Nazábal and Sutton, "Wrangling messy CSV files" (2019). A decimal comma counts
 * for the dialect that leaves it in a number, and so against the comma.
 */
import { APOSTROPHE, COLON, SPACE } from "../../text/bytes.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { InputWindow } from "../../text/window.ts";
import { CELL_SIZE, END, FLAGS, QUOTED, START } from "../read/cells.ts";
import { type Dialect, givenDialect } from "../dialect.ts";
import { findHeader, isTypedColumn, readAnnouncements, refuseOtherFormats } from "./preamble.ts";
import type { CsvInputOptions } from "../read/options.ts";
import { type SampleCell, type SampleRow, sampleRows } from "./sample.ts";
import { CsvScanner } from "../read/scanner.ts";

/** In the order that breaks a tie. */
const COMMON = [",", ";", "\t", "|"];
const RARE = ["\x1f", "\x01", "^", "~", "||", "::", ":", " "];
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
  /** Whether every row fits the header. */
  readonly isEven?: boolean;
  /** Whether every quoted cell has a line break, as when two stray apostrophes pair up. */
  readonly onlyJoinsLines?: boolean;
}

/** The dialect of the text in `window`. What the options give is not questioned. */
export function sniff(
  window: InputWindow,
  options: CsvInputOptions,
  maxRows: number,
  limits: Required<Limits>,
): Dialect {
  const given = givenDialect(options);
  if (options.exact) return given;
  const announced = options.skipLines === undefined ? readAnnouncements(window) : {};
  if (options.delimiter === undefined && (options.header ?? true) === true) {
    refuseOtherFormats(window);
  }
  const delimiter = options.delimiter ?? announced.delimiter;
  const base = { ...given, ...announced, delimiter: delimiter ?? "," };
  if (maxRows === FIRST_ROWS && isPlainTable(window, base, limits)) return base;

  const text = window.text(0, Math.min(window.length, maxRows * 1024, MAX_TEXT));
  const judge = (dialect: Dialect) =>
    score(sampleRows(window, dialect, maxRows, limits), dialect, options, delimiter === undefined);
  let best: Reading = { dialect: base, score: 0 };
  const tryAll = (delimiters: string[]) => {
    for (const delimiter of delimiters.filter((delimiter) => text.includes(delimiter))) {
      const readings = variants({ ...base, delimiter }, options, text).map(judge);
      for (const reading of readings) {
        const swallowsRows = reading.dialect.quote !== base.quote && reading.onlyJoinsLines &&
          readings[0].isEven;
        if (reading.score > best.score && !swallowsRows) best = reading;
      }
    }
  };
  const unclaimed = (marks: string[]) =>
    marks.filter((mark) => ![base.quote, base.escape, base.eol].some((m) => m?.includes(mark)));
  tryAll(delimiter === undefined ? unclaimed(COMMON) : [delimiter]);
  if (delimiter === undefined && best.score < 1) tryAll(unclaimed(RARE));
  if (best.score > 0 || delimiter !== undefined) return best.dialect;
  return oneColumn(window, base, text, maxRows, limits);
}

/** Tells of each way in which the dialect that was found is not the one that was given. */
export function warnOfDialect(
  found: Dialect,
  options: CsvInputOptions,
  window: InputWindow,
  warnings: Warnings,
): void {
  const given = givenDialect(options);
  for (const name of ["delimiter", "quote", "escape"] as const) {
    if (found[name] === given[name]) continue;
    const text = found.isOneColumn
      ? "Input was read as one column, with its commas as text"
      : `Input was read with the ${name} ${show(found[name]!)}`;
    warnings.send("dialect", text, {}, (option) => `Set ${option(name)} if that is wrong`);
  }
  if (found.trimStart && !given.trimStart) {
    const text = "Spaces beside the delimiters were dropped";
    warnings.send("dialect", text, {}, (option) => `Set ${option("trim", false)} to keep them`);
  }
  if (found.skipLines > given.skipLines) {
    const lines = found.skipLines === 1 ? "Line 1 was" : `Lines 1 to ${found.skipLines} were`;
    const [first] = window.text(0, Math.min(window.length, 400)).trimStart().split(/[\r\n]/);
    const text = `${lines} passed over, as standing above the table: ${show(first)}`;
    warnings.send("skipped", text, {}, (option) => `Set ${option("skipLines")} if that is wrong`);
  }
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
  if (options.quote === undefined && text.includes("'") && !delimiter.includes("'")) {
    add({ quote: "'" });
  }
  if (options.escape === undefined && /\\["',;|\t]/.test(text)) add({ escape: "\\" });
  if (options.trim === undefined && delimiter !== " " && text.includes(`${delimiter} `)) {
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
  const findsTitle = options.skipLines === undefined && (options.header ?? true) === true;
  const titles = findsTitle ? findHeader(sample) : 0;
  const rows = sample.slice(titles);
  const width = rows[0]?.cells.length ?? 0;
  if (width < 2) return { dialect, score: 0 };
  const fits = rows.map(({ cells, reach, isBroken }): number =>
    isBroken || reach > width ? 0 : cells.length < width ? 0.5 : 1
  );
  const fit = (fits.reduce((sum, fit) => sum + fit) + 0.6 * titles) / sample.length;
  const cells = rows.flatMap(({ cells, reach }, row) =>
    cells.slice(0, reach).filter(({ text }) => text !== "" || row === 0)
  );
  const whole = cells.filter(isWhole).length / cells.length;
  let weight = dialect.quote === "'" ? 0.97 : 1;
  if (isGuess && RARE.includes(dialect.delimiter) && !isClearlyCut(rows, fit, dialect.delimiter)) {
    weight = 0;
  }

  let found = titles > 0 ? { ...dialect, skipLines: rows[0].line - 1 } : dialect;
  if (dialect.trimStart && options.trim === undefined) {
    const isSpaced = ({ cells }: SampleRow, row: number) =>
      cells.slice(1).every(({ text, isQuoted, hasSpaceBefore }) =>
        hasSpaceBefore || text === "" || (isQuoted && row > 0)
      );
    weight *= rows.every(isSpaced) ? 1.01 : 0.99;
    found = { ...found, trim: rows[0].cells[0].hasSpaceAfter };
  }
  return {
    dialect: found,
    score: weight * fit * (0.55 + 0.45 * whole),
    isEven: fit === 1,
    onlyJoinsLines: cells.every(({ isQuoted, hasLineBreak }) => !isQuoted || hasLineBreak),
  };
}

function isWhole({ text, isQuoted, isTyped }: SampleCell): boolean {
  return text !== "" && (isQuoted || isTyped || !SCRAP.test(text));
}

/** A rare delimiter has to cut every row evenly. Colons and spaces need columns of numbers too. */
function isClearlyCut([header, ...rows]: SampleRow[], fit: number, delimiter: string): boolean {
  if (fit < 1 || rows.length === 0) return false;
  if (delimiter !== ":" && delimiter !== " ") return true;
  if (header.cells.every(({ isQuoted }) => isQuoted)) return true;
  const typed = header.cells.filter((_, column) => isTypedColumn(rows, column)).length;
  return header.cells.every(({ isTyped }) => !isTyped) &&
    (typed === header.cells.length ||
      (typed > 0 && (header.cells.length > 2 || delimiter === ":")));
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
