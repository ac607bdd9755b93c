/** Cuts CSV text into rows of cells. */
import { looksNumber } from "./cell.ts";
import { RowstreamError } from "./error.ts";

const LF = 10;
const CR = 13;

/** In the order that breaks a tie. */
const DELIMITERS = [",", ";", "\t", "|"];
/** The rows that a delimiter is judged by. */
const SAMPLE_ROWS = 60;
/** A quote at an end, or a delimiter that is not punctuation: the cell was cut in the wrong place. */
const SCRAP = /"$|[;,|](?! )|\t/;

export interface Row {
  /** The cells as they are written, with their quotes. */
  cells: string[];
  /** Where the row starts in the text. */
  start: number;
}

export function isQuoted(cell: string): boolean {
  return cell.startsWith('"');
}

export function unquote(cell: string): string {
  return isQuoted(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}

/** Without the spaces and tabs around it. */
export function trimmed(cell: string): string {
  return cell === cell.trim() ? cell : /[^ \t](.*[^ \t])?/s.exec(cell)?.[0] ?? "";
}

/** How many cells there are up to the last that has more than spaces. */
export function reach({ cells }: Row): number {
  let count = cells.length;
  while (count > 0 && !trimmed(cells[count - 1])) count--;
  return count;
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

/** Reads RFC 4180, where LF or CR also ends a row and a quote inside a bare cell is text. */
export function* readRows(text: string, delimiter: string): Generator<Row> {
  const delimiterCode = delimiter.charCodeAt(0);
  let at = 0;

  function readBare(): string {
    let end = at;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === delimiterCode || code === LF || code === CR) break;
    }
    return text.slice(at, at = end);
  }

  function readQuoted(): string {
    const start = at;
    // A doubled quote closes the cell and opens it again.
    while (text[at] === '"') {
      at = text.indexOf('"', at + 1) + 1;
      if (at === 0) {
        throw new RowstreamError(
          "truncated",
          "A quoted cell is not closed",
          "Close the quote",
          lineAt(text, start),
        );
      }
    }
    const cell = text.slice(start, at);
    if (!trimmed(readBare())) return cell;
    const found = "Text follows a quoted cell";
    throw new RowstreamError("invalid-csv", found, "Write a quote in it twice", lineAt(text, at));
  }

  while (at < text.length) {
    const row: Row = { cells: [], start: at };
    do {
      row.cells.push(text[at] === '"' ? readQuoted() : readBare());
    } while (text[at++] === delimiter);
    if (text[at - 1] === "\r" && text[at] === "\n") at++;
    yield row;
  }
}

/** The delimiter that cuts the header. Where several do, the first rows decide. */
export function detectDelimiter(text: string): string {
  const rivals = DELIMITERS.filter((delimiter) => sample(text, delimiter, 1)[0]?.cells.length > 1);
  if (rivals.length < 2) return rivals[0] ?? ",";
  const scores = rivals.map((delimiter) => score(sample(text, delimiter, SAMPLE_ROWS)));
  return rivals[scores.indexOf(Math.max(...scores))];
}

/** The first rows that are not blank. */
function sample(text: string, delimiter: string, count: number): Row[] {
  const rows: Row[] = [];
  try {
    for (const row of readRows(text, delimiter)) {
      if (reach(row) && rows.push(row) === count) break;
    }
  } catch {
    // A quote is broken with this delimiter, which scores nothing for the rows from there on.
  }
  return rows;
}

/** How many rows fit the header, times how many of the cells look like whole values. */
function score(rows: Row[]): number {
  const width = rows[0].cells.length;
  const fit = (row: Row) => reach(row) > width ? 0 : row.cells.length < width ? 0.5 : 1;
  const isWhole = (cell: string) => isQuoted(cell) || looksNumber(cell) || !SCRAP.test(cell);
  const cells = rows.flatMap((row) => row.cells).filter(Boolean);
  const wholeShare = cells.filter(isWhole).length / cells.length;
  return rows.reduce((sum, row) => sum + fit(row), 0) * (0.55 + 0.45 * wholeShare);
}
