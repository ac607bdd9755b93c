import { withoutGuard } from "./cell.ts";
import { lacking, RowstreamError, show } from "./error.ts";
import { builderOf, choose, shapeOf, uniqueNames } from "./nest.ts";
import { checkOptions, PARSE_CHECKS, type ParseCsvOptions } from "./options.ts";
import {
  detectDelimiter,
  isQuoted,
  lineAt,
  reach,
  readRows,
  type Row,
  trimmed,
  unquote,
} from "./rows.ts";
import { readersFor, valueText } from "./typing.ts";

/** Excel's first line, which names the delimiter. */
const ANNOUNCEMENT = /^sep=([^"\r\n])(?=[\r\n])/i;

/** Reads CSV text without a header as an array for each row. */
export function parseCsv<T = unknown[]>(
  text: string,
  options: ParseCsvOptions & { header: false },
): T[];
/**
 * Reads CSV text as records. Columns such as `geo.x` nest, and a column is typed only if no cell
 * in it would be damaged.
 *
 * @example
 * ```ts
 * import { parseCsv } from "@rowstream/core/lite";
 *
 * parseCsv("zip;price\n00501;2,50\n"); // => [{ zip: "00501", price: 2.5 }]
 * ```
 *
 * @param text The whole file.
 * @param options What is not to be detected, and the columns to keep.
 * @returns A record for each row.
 * @throws {RowstreamError} With the `line`, for a broken quote or a row longer than the header.
 */
export function parseCsv<T = Record<string, unknown>>(text: string, options?: ParseCsvOptions): T[];
export function parseCsv(text: string, options: ParseCsvOptions = {}): unknown[] {
  checkOptions(options, PARSE_CHECKS);
  const { header = true, columns, types = "auto", formulas = "escape" } = options;
  if (typeof text !== "string") throw lacking("invalid-value", "a value that is not a string");
  if (!header && columns) throw lacking("invalid-option", '"columns" for arrays');

  text = text.replace(/^\ufeff/, "");
  const announced = ANNOUNCEMENT.exec(text)?.[1];
  const delimiter = options.delimiter ?? announced ?? detectDelimiter(text);
  const lines = [...readRows(text, delimiter)].slice(announced ? 1 : 0);
  // Quotes mark a cell as text, except in a file that puts them around every cell.
  const quotesAll = lines.every(({ cells }) => cells.every((cell) => !cell || isQuoted(cell)));

  let given = typeof header === "object" ? [...header] : [];
  if (header === true) {
    const headerRow = lines.splice(0, lines.findIndex(reach) + 1).pop();
    if (!headerRow) return [];
    given = headerRow.cells.map((cell) => {
      const name = withoutGuard(unquote(cell), formulas);
      return isQuoted(cell) ? name : name.trim();
    });
  }
  const width = header
    ? given.length
    : lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const rows = withoutBlanks(lines, width);
  // Where most rows leave the last cell empty, one that fills it and goes on is shifted.
  const open = rows.filter(({ cells }) => cells.length === width && !cells.at(-1)).length;
  const most = width - +(2 * open > rows.length && width > 1 && !!given.at(-1));
  const long = rows.find((row) => row.cells.length > width && reach(row) > most);
  if (long) {
    const found = `Row has ${long.cells.length} cells but the header has ${width}`;
    const advice = `Quote cells that contain ${show(delimiter)}. ` +
      'To skip rows, use "@rowstream/core"';
    const surplus = long.start + long.cells.slice(0, width).join(delimiter).length;
    throw new RowstreamError("row-too-long", found, advice, lineAt(text, surplus));
  }

  // Each column's cells that are not empty, which decide its type.
  const table = Array.from({ length: width }, (): string[] => []);
  for (const { cells } of rows) {
    for (let i = 0; i < cells.length; i++) if (cells[i]) table[i]?.push(cells[i]);
  }
  // A delimiter at the end of every line makes no column.
  while (given.length > 1 && !given.at(-1) && !table[given.length - 1].some(trimmed)) given.pop();
  const names = header ? uniqueNames(given) : table.map((_, i) => `${i}`);
  const readers = readersFor(table, delimiter, quotesAll);
  const staysText = names.map((name) =>
    (typeof types === "string" ? types : types[Object.hasOwn(types, name) ? name : "*"]) ===
      "string"
  );

  function valuesOf({ cells }: Row): unknown[] {
    const values = [];
    for (let i = 0; i < (header ? names : cells).length; i++) {
      const cell = cells[i] ?? "";
      const read = staysText[i] ? undefined : readers[i];
      const text = read ? valueText(cell) : withoutGuard(unquote(cell), formulas);
      if (text !== "") values.push(read ? read(text) : text);
      // An empty cell is null, unless its column or its quotes say that it is text.
      else values.push(staysText[i] || (isQuoted(cell) && !(read && quotesAll)) ? "" : null);
    }
    return values;
  }
  if (!header) return rows.map(valuesOf);
  const build = builderOf(shapeOf(choose(names, columns)));
  return rows.map((row) => build(valuesOf(row)));
}

/** In a table of one column, a blank line before the last row is an empty cell. */
function withoutBlanks(rows: Row[], width: number): Row[] {
  if (width !== 1) return rows.filter(reach);
  const end = rows.findLastIndex(reach);
  return rows.flatMap((row, i) => {
    if (reach(row)) return row;
    return row.cells.length === 1 && i < end ? { ...row, cells: [""] } : [];
  });
}
