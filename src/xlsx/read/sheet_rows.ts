import type { RowSink } from "../../rows/sink.ts";
import { uniqueNames } from "../../rows/unique_names.ts";
import type { Plan } from "../../shape/plan.ts";
import { RowstreamError, show } from "../../text/error.ts";
import { pastLimit } from "../../text/limits.ts";
import { EXCEL_LIMITS } from "../cell_names.ts";
import { LineSet } from "./line_set.ts";
import type { SheetOptions } from "./options.ts";
import { SheetRow } from "./sheet_row.ts";
import { SheetScanner } from "./sheet_scanner.ts";
import type { SheetTable } from "./survey.ts";
import type { Workbook } from "./workbook.ts";

/**
 * A table of a sheet as a source of rows: the second pass, which does as the survey says. It yields
 * whenever the sink has to be drained.
 */
export async function* sheetRows(
  book: Workbook,
  table: SheetTable,
  sink: RowSink,
  plan: Plan<SheetOptions>,
): AsyncGenerator<void> {
  const pusher = new RowPusher(book, table, sink, plan);
  for await (const chunk of book.archive.read(table.sheet.path!)) {
    for (const _ of pusher.scanner.write(chunk)) while (pusher.push()) yield;
    if (pusher.isDone) return;
  }
  for (const _ of pusher.scanner.end()) while (pusher.push()) yield;
}

class RowPusher {
  readonly scanner: SheetScanner;
  readonly #sink: RowSink;
  readonly #row: SheetRow;
  readonly #body: number;
  readonly #dropped: LineSet;
  /** The same lines, for the gaps, which lag behind the scanner. */
  readonly #droppedGaps: LineSet;
  /** The number of the last record to push. */
  readonly #limit: number;
  readonly #keepsGaps: boolean;
  /** The last line that was dealt with. */
  #line: number;
  /** Whether the scanner's row is a record that was not pushed yet. */
  #isWaiting = false;

  constructor(book: Workbook, table: SheetTable, sink: RowSink, plan: Plan<SheetOptions>) {
    const { limit = Infinity, emptyRecords, header } = plan.options;
    const names = namesOf(table, plan);
    this.scanner = new SheetScanner(book, table.sheet.path!);
    this.#sink = sink;
    this.#row = new SheetRow(this.scanner.row, table.columns, names, plan);
    this.#body = table.body;
    this.#line = table.body - 1;
    this.#dropped = new LineSet(table.options.dropLines);
    this.#droppedGaps = new LineSet(table.options.dropLines);
    this.#keepsGaps = emptyRecords === "keep";
    this.#limit = this.#keepsGaps ? limit : Math.min(limit, table.records);
    sink.start(names, header !== false && names.length > 0);
  }

  get isDone(): boolean {
    return this.#row.record >= this.#limit;
  }

  /** Pushes rows until the sink is full, and says whether it is. */
  push(): boolean {
    const row = this.#row;
    const stored = this.scanner.row;
    while (!this.isDone && (this.#isWaiting || this.scanner.next())) {
      this.#isWaiting = stored.number >= this.#body && !this.#dropped.has(stored.number);
      if (!this.#isWaiting) continue;
      row.isGap = this.#keepsGaps && this.#nextGap(Math.min(stored.number, EXCEL_LIMITS.rows));
      if (!row.isGap) {
        this.#isWaiting = false;
        this.#line = Math.max(this.#line, stored.number);
      }
      row.record++;
      this.#sink.row(row);
      if (this.#sink.isFull) return true;
    }
    return false;
  }

  /** Moves to the next line before `end` that has no cell, if there is one. */
  #nextGap(end: number): boolean {
    while (this.#line + 1 < end) if (!this.#droppedGaps.has(++this.#line)) return true;
    return false;
  }
}

function namesOf(table: SheetTable, { options, limits, warnings }: Plan<SheetOptions>): string[] {
  const { columns, names, sheet } = table;
  const given = Array.isArray(table.options.header) ? table.options.header : undefined;
  if (columns.length > limits.columns) throw pastLimit("columns", limits.columns);
  if (options.header === false) return columns.map((_, i) => String(i));
  if (given && given.length < columns.length) {
    throw new RowstreamError(
      "row-too-long",
      `The sheet ${
        show(sheet.name)
      } has ${columns.length} columns, but the header has ${given.length}`,
      {},
      (option) => `Give more names in ${option("header")}`,
    );
  }
  return uniqueNames(given ?? names ?? [], false, warnings);
}
