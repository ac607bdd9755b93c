/** Decides which sheet of a workbook is read, and names those that are not. */
import { RowstreamError, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import { scanSheet } from "./sheet_scanner.ts";
import type { Sheet, Workbook } from "./workbook.ts";

/** A message names no more sheets than this. */
const MAX_NAMED = 20;
/** A sheet with more XML than this is taken to have cells, which spares reading it. */
const SURELY_FILLED = 256 * 1024;

/** A cover has no more rows than this, with at least this many words in each on average. */
const COVER = { rows: 30, words: 3 };

type Content = "nothing" | "cover" | "data";

/** The sheets that have cells: the visible ones first, and of those the covers last. */
export async function filledSheets(book: Workbook): Promise<Sheet[]> {
  const ranked: [Sheet, number][] = [];
  for (const sheet of book.sheets) {
    const content = await contentOf(book, sheet);
    if (content !== "nothing") {
      ranked.push([sheet, sheet.isHidden ? 2 : Number(content === "cover")]);
    }
  }
  return ranked.sort(([, a], [, b]) => a - b).map(([sheet]) => sheet);
}

/** A cover is one cell or a few lines of prose, and no row of it has two cells. */
async function contentOf(book: Workbook, sheet: Sheet): Promise<Content> {
  if (sheet.path === undefined) return "nothing";
  if ((book.archive.sizeOf(sheet.path) ?? Infinity) > SURELY_FILLED) return "data";
  let [rows, words, mayBeCover] = [0, 0, true];
  try {
    await scanSheet(book, sheet, (row) => {
      words += row.cell(row.columns[0]).text().trim().split(/\s+/, 2 * COVER.words).length;
      return mayBeCover = ++rows <= COVER.rows && row.count === 1;
    });
  } catch (error) {
    if (!(error instanceof RowstreamError)) throw error;
    // The fault is told of if that sheet is read.
    return "data";
  }
  if (rows === 0) return "nothing";
  return mayBeCover && (rows === 1 || words >= COVER.words * rows) ? "cover" : "data";
}

/** A name comes before a number, so that the text `"2024"` finds the sheet of that name. */
export function sheetCalled({ sheets }: Workbook, wanted: string | number): Sheet {
  const name = typeof wanted === "string" ? wanted : undefined;
  const folded = (text?: string) => text?.trim().normalize().toLowerCase();
  const sheet = sheets.find((sheet) => sheet.name === name) ??
    sheets.find((sheet) => folded(sheet.name) === folded(name)) ??
    sheets.find((sheet) => String(sheet.number) === String(wanted)) ??
    sheets.find((sheet) => sheet.name === String(wanted));
  if (sheet?.path !== undefined) return sheet;
  const found = sheet
    ? `The sheet ${show(sheet.name)} is a chart or a dialog, and has no cells`
    : `The workbook has no sheet ${show(wanted)}`;
  const others = list(sheets.filter(({ path }) => path !== undefined));
  throw new RowstreamError(
    "not-found",
    found,
    {},
    (as) => `Set ${as("sheet")} to one of ${others}`,
  );
}

export function warnOfOtherSheets(read: Sheet, others: readonly Sheet[], warnings: Warnings): void {
  if (others.length === 0) return;
  warnings.send(
    "skipped",
    `Read the sheet ${show(read.name)}, and left out ${list(others)}`,
    {},
    (option) => `To read another, set ${option("sheet", others[0].name)}`,
  );
}

function list(sheets: readonly Sheet[]): string {
  const names = sheets.slice(0, MAX_NAMED)
    .map(({ name, isHidden }) => show(name) + (isHidden ? " (hidden)" : ""));
  return names.join(", ") +
    (sheets.length > MAX_NAMED ? ` and ${sheets.length - MAX_NAMED} more` : "");
}
