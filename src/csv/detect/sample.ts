/** The first rows of a file as one dialect reads them, for the detectors to judge. */
import { type RowSummary, summarize } from "../../rows/regions/summary.ts";
import { isDigit, SPACE } from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { InputWindow } from "../../text/window.ts";
import { classify, TEXT } from "../cell_type.ts";
import { CELL_SIZE, END, FLAGS, QUOTED, START } from "../read/cells.ts";
import type { Dialect } from "../dialect.ts";
import { CsvScanner } from "../read/scanner.ts";

export interface SampleCell {
  /** Without the spaces around it. */
  readonly text: string;
  readonly isQuoted: boolean;
  readonly hasLineBreak: boolean;
  /** Whether it is a number, a boolean or JSON. */
  readonly isTyped: boolean;
  /** Whether a space follows the delimiter before it, and whether one comes before the next. */
  readonly hasSpaceBefore: boolean;
  readonly hasSpaceAfter: boolean;
}

/** A row that is not blank. */
export interface SampleRow {
  readonly cells: SampleCell[];
  /** How many cells there are up to the last that has text. */
  readonly reach: number;
  readonly line: number;
  readonly followsBlank: boolean;
  readonly isBroken: boolean;
  /** How many rows it stands for: itself, and those after it that only continue a long run. */
  weight: number;
}

/** No more than this is read, however much the look-ahead holds. */
const MAX_BYTES = 1024 * 1024;
const MAX_ROWS = 3000;
/** After this many rows, a run of like rows is only counted, from its so-manieth row on. */
const ALL_ROWS = 300;
const RUN = 50;

export function summariesOf(rows: readonly SampleRow[]): RowSummary[] {
  return rows.map(({ cells, line, followsBlank, weight }) => ({
    ...summarize(cells.map(({ text }) => text), line, followsBlank),
    weight,
  }));
}

export function sampleRows(
  window: InputWindow,
  dialect: Dialect,
  maxRows: number,
  limits: Required<Limits>,
  maxBytes = MAX_BYTES,
): SampleRow[] {
  const scanner = new CsvScanner(window, dialect, limits, true);
  const rows: SampleRow[] = [];
  let followsBlank = false;
  try {
    let run = 0;
    let kind = 0;
    while (
      rows.length < Math.min(maxRows, MAX_ROWS) && scanner.rowEnd < maxBytes && scanner.next()
    ) {
      const first = window.bytes[scanner.cells[START]];
      const hasText = scanner.rowEnd - scanner.rowStart >= scanner.count;
      const before = kind;
      kind = hasText && !scanner.fault ? 2 * scanner.count + +isDigit(first) : -1;
      run = kind > 0 && kind === before && !followsBlank ? run + 1 : 0;
      if (run > RUN && rows.length > ALL_ROWS) {
        rows.at(-1)!.weight++;
        continue;
      }
      const cells = Array.from({ length: scanner.count }, (_, i) => sampleCell(scanner, i));
      if (dialect.isFenced && cells[0].text === "```") break;
      const reach = cells.findLastIndex(({ text }) => text !== "") + 1;
      const { rowLine: line, fault } = scanner;
      if (reach > 0) {
        rows.push({ cells, reach, line, followsBlank, isBroken: !!fault, weight: 1 });
      }
      followsBlank = reach === 0;
    }
  } catch (error) {
    // The rows before a limit are evidence enough, and the conversion will report it.
    if (!(error instanceof RowstreamError)) throw error;
  }
  return rows;
}

function sampleCell(scanner: CsvScanner, column: number): SampleCell {
  const { cells, window: { bytes } } = scanner;
  const cell = column * CELL_SIZE;
  const isQuoted = (cells[cell + FLAGS] & QUOTED) !== 0;
  const quote = isQuoted ? scanner.marks.quote.length : 0;
  let start = cells[cell + START];
  let end = cells[cell + END];
  const hasSpaceBefore = bytes[start - quote - 1] === SPACE ||
    (!isQuoted && bytes[start] === SPACE);
  const hasSpaceAfter = bytes[isQuoted ? end + quote : end - 1] === SPACE;
  while (start < end && bytes[start] === SPACE) start++;
  while (start < end && bytes[end - 1] === SPACE) end--;
  const isTyped = classify(bytes, start, end) !== TEXT;
  const text = scanner.text(column);
  const hasLineBreak = isQuoted && /[\r\n]/.test(text);
  return { text: text.trim(), isQuoted, hasLineBreak, isTyped, hasSpaceBefore, hasSpaceAfter };
}
