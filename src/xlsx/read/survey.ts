/**
 * The first of two passes over a sheet. It finds the table, and says where that is in the terms of
 * the options, so the second pass guesses nothing. One pass cannot do: a sheet lists its merged
 * cells after its rows, and its last row may be the first to fill a column.
 */
import { formatLineRanges } from "../../csv/line_ranges.ts";
import type { RowSummary } from "../../rows/regions/summary.ts";
import { findTables, mainTable, type Table, tableFrom } from "../../rows/regions/tables.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { CellRange } from "../cell_names.ts";
import { BodySurvey, type Dropped } from "./body_survey.ts";
import { asDeclared, type DeclaredTable, declaredTables } from "./declared_tables.ts";
import { LineSet } from "./line_set.ts";
import { headerNames, widenHeader } from "./merged_header.ts";
import type { SheetOptions } from "./options.ts";
import { Sample, type TextRow, toTextRow } from "./sample.ts";
import { scanSheet } from "./sheet_scanner.ts";
import type { StoredRow } from "./stored_row.ts";
import { withStyledHeader } from "./styled_header.ts";
import type { Sheet, Workbook } from "./workbook.ts";

/** A table in a sheet. Its lines are the numbers of the sheet's rows. */
export interface SheetTable {
  readonly sheet: Sheet;
  /** Its columns in the sheet, from 0, and what the header calls each. */
  readonly columns: readonly number[];
  readonly names: readonly string[] | undefined;
  /** The line at which it starts, that after its header and units, and that of its last record. */
  readonly top: number;
  readonly body: number;
  readonly last: number;
  readonly records: number;
  /** What a guess left out: rows above the header, rows of units, and rows further down. */
  readonly titles: readonly TextRow[];
  readonly units: readonly TextRow[];
  readonly dropped: readonly Dropped[];
  /** The other tables that start among the first rows of the sheet. */
  readonly others: readonly { readonly line: number; readonly options: SheetOptions }[];
  /** The options that read it with nothing guessed. */
  readonly options: SheetOptions;
}

/** Far more than a header has. */
const MAX_MERGES = 20_000;

export async function surveySheet(
  book: Workbook,
  sheet: Sheet,
  options: SheetOptions,
): Promise<SheetTable> {
  const survey = new Survey(sheet, options, await declaredTables(book, sheet));
  await scanSheet(book, sheet, (row) => survey.add(row), (range) => survey.addMerge(range));
  return survey.finish();
}

class Survey {
  readonly #sheet: Sheet;
  readonly #options: SheetOptions;
  readonly #declared: readonly DeclaredTable[];
  readonly #unwanted: LineSet;
  readonly #sample = new Sample();
  readonly #merges: CellRange[] = [];
  #summaries: RowSummary[] = [];
  #tables: Table[] = [];
  #chosen: Table | undefined;
  #head = { top: 0, units: 0, body: 0 };
  #body: BodySurvey | undefined;

  constructor(sheet: Sheet, options: SheetOptions, declared: readonly DeclaredTable[]) {
    this.#sheet = sheet;
    this.#declared = declared;
    this.#options = options;
    this.#unwanted = new LineSet(options.dropLines);
  }

  add(row: StoredRow): true {
    if (row.number <= (this.#options.skipLines ?? 0) || this.#unwanted.has(row.number)) return true;
    if (this.#body) this.#body.add(row);
    else {
      this.#sample.add(toTextRow(row));
      if (this.#sample.isFull) this.#body = this.#findTable();
    }
    return true;
  }

  addMerge(range: CellRange): void {
    const { rows } = this.#sample;
    // Only those near the header count, and that is known by now unless the sheet is short.
    const last = (this.#body ? rows[this.#head.body + 10] : undefined) ?? rows.at(-1);
    if (last && range.top <= last.line && this.#merges.length < MAX_MERGES) {
      this.#merges.push(range);
    }
  }

  finish(): SheetTable {
    const body = this.#body ?? this.#findTable();
    body.finish();
    const options = this.#options;
    const { rows } = this.#sample;
    const found = this.#head;
    const head = this.#withMerges();
    const header = rows.slice(head.top, head.units);
    const lineAt = (index: number) =>
      rows[index]?.line ?? (rows.at(-1)?.line ?? options.skipLines ?? 0) + 1;
    const bodyLine = head.body > head.top ? lineAt(head.body - 1) + 1 : lineAt(head.top);
    const dropped = body.dropped.filter(({ last }) => last >= bodyLine);
    const isRecord = ({ line }: TextRow) =>
      !body.dropped.some(({ first, last }) => line >= first && line <= last);

    const { filled } = body;
    for (const { cells } of header) {
      for (const [column, text] of cells) if (text.trim()) filled[column] = 1;
    }
    const columns = [...filled.keys()].filter((column) => filled[column] === 1);
    const hasHeader = header.length > 0;
    const madeUp = options.header ?? columns.map((_, i) => `column_${i + 1}`);
    const others = this.#tables
      .map(({ top }, i) => ({
        line: lineAt(top),
        options: { skipLines: options.skipLines, table: i + 1 },
      }))
      .filter(({ line }, i) =>
        this.#tables[i] !== this.#chosen && (line < lineAt(head.top) || line > body.lastRecord)
      );
    return {
      sheet: this.#sheet,
      columns,
      names: hasHeader ? headerNames(header, columns, this.#merges) : undefined,
      top: lineAt(head.top),
      body: bodyLine,
      last: body.lastRecord,
      records: body.records - rows.slice(found.body, head.body).filter(isRecord).length,
      titles: rows.slice(0, head.top),
      units: options.unitRows === undefined ? rows.slice(head.units, head.body) : [],
      dropped,
      others,
      options: {
        sheet: this.#sheet.name,
        skipLines: lineAt(head.top) - 1,
        header: hasHeader || madeUp,
        ...hasHeader && { headerRows: header.length },
        ...head.body > head.top && { unitRows: head.body - head.units },
        dropLines: options.dropLines ??
          formatLineRanges(dropped.map(({ first, last }) => [first, last])),
      },
    };
  }

  /** Decides on the table from the sample, and starts on its body. */
  #findTable(): BodySurvey {
    const { auto = true, skipLines, header, headerRows, unitRows, dropLines } = this.#options;
    const rows = this.#summaries = this.#sample.close();
    if (rows.length === 0) return new BodySurvey(this.#sample);
    const isSought = (auto && skipLines === undefined) || this.#options.table !== undefined;
    this.#tables = auto || isSought ? findTables(rows) : [];
    // Below a line that was given, a table may still have groups and units.
    this.#chosen = isSought ? this.#chooseTable() : this.#tables.find(({ top }) => top === 0);
    const marked = this.#chosen &&
      withStyledHeader(asDeclared(this.#chosen, rows, this.#declared), this.#sample.rows, rows);
    const guess = isSought || marked?.top === 0 ? marked : this.#chosen;
    const top = guess?.top ?? 0;
    // The finder calls the top of a single column its header, but no name is a number or a date.
    const isValue = rows[top].filled === 1 && rows[top].values === 1 && guess?.units === top + 1 &&
      !this.#declaredAt(top);
    const guessedNames = !guess ? 1 : isValue ? 0 : guess.units - top;
    const names = header === false || Array.isArray(header)
      ? 0
      : headerRows ?? (header || !isSought ? guessedNames || 1 : guessedNames);
    const isAsGuessed = guess !== undefined && names === guessedNames;
    const units = Math.min(top + names, rows.length);
    const unitCount = unitRows ?? (isAsGuessed ? guess.body - guess.units : 0);
    const start = Math.min(units + unitCount, rows.length);
    this.#head = { top, units, body: start };

    const findsEnd = (auto || isSought) && dropLines === undefined;
    const table = () => guess?.body === start ? guess : tableFrom(rows, top, start - top);
    const body = new BodySurvey(
      this.#sample,
      findsEnd ? table() : undefined,
      this.#declaredAt(units - 1),
    );
    for (let at = start; at < rows.length; at++) body.addText(this.#sample.rows[at], rows[at]);
    return body;
  }

  /** The declared table whose header is this row of the sample. */
  #declaredAt(index: number): DeclaredTable | undefined {
    return this.#declared.find(({ top }) => top === this.#sample.rows[index]?.line);
  }

  #chooseTable(): Table {
    const tables = this.#tables;
    const { table } = this.#options;
    if (table === undefined) return mainTable(tables);
    if (table >= 1 && table <= tables.length) return tables[table - 1];
    const found = `The sheet ${show(this.#sheet.name)} has no table ${table}`;
    const advice = `to a number from 1 to ${tables.length}`;
    throw new RowstreamError(
      "not-found",
      found,
      {},
      (option) => `Set ${option("table")} ${advice}`,
    );
  }

  /** The head, once the merged cells are known. What the options say of it stays. */
  #withMerges(): { top: number; units: number; body: number } {
    const { auto = true, headerRows } = this.#options;
    const { top, units, body } = this.#head;
    const isDeclared = this.#declaredAt(units - 1)?.isFilter === false;
    if (!auto || headerRows !== undefined || units === top || isDeclared) return this.#head;
    const wide = widenHeader({ top, end: units }, this.#sample.rows, this.#summaries, this.#merges);
    const start = Math.max(wide.end + (this.#options.unitRows ?? 0), body);
    return { top: wide.top, units: wide.end, body: start };
  }
}
