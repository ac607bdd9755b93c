/** Finds what stands above a table: a Markdown fence, a `sep=` line, a title, export details. */
import { RowstreamError } from "../../text/error.ts";
import type { InputWindow } from "../../text/window.ts";
import type { Dialect } from "../dialect.ts";
import type { SampleRow } from "./sample.ts";

/** A table starts within this many rows, and a fence within this many bytes. */
const MAX_TITLE_ROWS = 30;
const MAX_PROSE = 1024;
/** A fence at the start, or one that names its language after a few lines of prose. */
const FENCE = /^(?:\s*```[\w-]*|[^"`]*?[\r\n]```[ct]sv)[ \t]*(?:\r\n?|\n)/i;
const SEP_LINE = /^(?:sep=([^\r\n"])|"sep=([^\r\n"])")[,;\t]*(?:\r\n?|\n)/i;

const OTHER_FORMATS = /^\s*(?:((?:\[\s*)?\{\s*"[^"\n]*"\s*:)|<(?:!doctype |html|\?xml ))/i;

/** No header starts as JSON or a web page does, but almost any text can be read as CSV. */
export function refuseOtherFormats(window: InputWindow): void {
  const match = OTHER_FORMATS.exec(window.text(0, Math.min(window.length, 128)));
  if (match === null) return;
  throw new RowstreamError(
    "invalid-csv",
    `Input is ${match[1] ? "JSON" : "HTML or XML"}, not CSV`,
    { line: 1 },
    (option) => `Set ${option("delimiter")} if it is CSV after all`,
  );
}

/** What the lines that announce a table say. */
export function readAnnouncements(window: InputWindow): Partial<Dialect> {
  const start = window.text(0, Math.min(window.length, MAX_PROSE));
  const fence = start.includes("```") ? FENCE.exec(start)?.[0] ?? "" : "";
  const [line = "", bare, quoted] = SEP_LINE.exec(start.slice(fence.length)) ?? [];
  if (fence === "" && line === "") return {};
  const skipLines = (fence + line).match(/\r\n?|\n/g)!.length;
  return { skipLines, isFenced: fence !== "", ...line && { delimiter: bare ?? quoted } };
}

/**
 * The index of the header among the rows. Those above it have to be unlike the table, the header
 * has to be like a header, and something more has to speak for it: passing over the true header
 * would lose a row, while keeping a title ends in an error that says what to do.
 */
export function findHeader(rows: readonly SampleRow[]): number {
  const width = commonWidth(rows);
  const index = rows.findIndex((row, i) => !isUnlikeTable(row, width) && !isInComment(rows, i));
  if (width < 2 || index < 1 || index > MAX_TITLE_ROWS) return 0;
  const { cells, followsBlank } = rows[index];
  const above = rows.slice(0, index);
  const below = rows.slice(index + 1);
  if (above.filter(({ cells, filled }) => filled > 1 && cells[0].isTyped).length > 1) return 0;
  const isYear = (text: string) => /^(19|20)\d\d$/.test(text);
  if (below.length === 0 || cells.some(({ text, isTyped }) => isTyped && !isYear(text))) return 0;
  const hasTypedColumn = cells.some(({ isTyped }, column) =>
    !isTyped && isTypedColumn(below, column)
  );
  const areTitles = above.every((row, i) =>
    isLabelled(row) || isInComment(rows, i) ||
    (row.filled === 1 && (row.cells.length === 1 || row.cells[0].text.includes(" ")))
  );
  const isProse = cells.some(({ hasSpaceBefore }) => hasSpaceBefore);
  return followsBlank || hasTypedColumn || (areTitles && !isProse) ? index : 0;
}

/** Whether a column has cells, and all of them are typed. */
export function isTypedColumn(rows: readonly SampleRow[], column: number): boolean {
  const cells = rows.map(({ cells }) => cells[column]).filter((cell) => cell?.text);
  return cells.length > 0 && cells.every(({ isTyped }) => isTyped);
}

/** The number of cells that most rows have, less any that are empty in all of them. */
function commonWidth(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  // Weighing by width lets a short table outvote a long list of details.
  const [width = 0] = [...counts].sort(([a, m], [b, n]) => b * (n - 1) - a * (m - 1))[0] ?? [];
  return rows.reduce(
    (most, row) => row.cells.length === width ? Math.max(most, row.reach) : most,
    0,
  );
}

function isUnlikeTable(row: SampleRow, width: number): boolean {
  const { cells, filled, reach } = row;
  if (cells.length < width) return true;
  if (cells[0].text === "") return false;
  return (reach === filled && filled <= width / 2) || (isLabelled(row) && filled <= 2);
}

/** One row that starts with `#` may be a header, but not two. */
function isInComment(rows: readonly SampleRow[], index: number): boolean {
  const hasHash = (i: number) => rows[i]?.cells[0].text.startsWith("#");
  return /^#( |$)/.test(rows[index].cells[0].text) && (hasHash(index - 1) || hasHash(index + 1));
}

/** Whether a row is a comment, or reads `Key:,value`. */
function isLabelled({ cells: [first, second] }: SampleRow): boolean {
  return (first.text.endsWith(":") && !second?.text.endsWith(":")) ||
    (first.text.startsWith("# ") && !second?.text);
}
