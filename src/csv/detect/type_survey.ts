import { JsonValidator } from "../../json/scan/validator.ts";
import { uniqueNames } from "../../rows/unique_names.ts";
import * as ascii from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import type { InputWindow } from "../../text/window.ts";
import { Cell } from "../read/cell.ts";
import * as cellTypes from "../cell_type.ts";
import * as scanned from "../read/cells.ts";
import { type CsvInputOptions, givenType } from "../read/options.ts";
import { Forms } from "./forms.ts";
import type { Layout } from "./layout.ts";
import { RowReader } from "../read/rows.ts";
import { Tally } from "./typing.ts";

const { endOfDigits } = ascii;
const { isPlainNumber } = cellTypes;
const { CELL_SIZE, END, FLAGS, QUOTED, START } = scanned;

/** Without `auto`, amounts and dates only lead to a warning, for which this many cells are enough. */
const HINT_CELLS = 50;

/** A silent first reading of the look-ahead. A fault only ends it: the second reading reports it. */
export class TypeSurvey {
  readonly tallies: Tally[] = [];
  /** Whether the window reached past the header and one row, or as far as anything can be read. */
  isEnough = true;
  hasHeader = false;
  /** Whether every row fitted the header, so that there is no reason to doubt the dialect. */
  isEven = false;
  /** Whether every cell with text in it is quoted, so that quotes say nothing of its type. */
  quotesAll = true;
  /** Whether that holds below the header. */
  quotesBody = true;
  /** For each column whose amounts and dates matter. */
  readonly forms: (Forms | undefined)[] = [];
  /** Whether most rows have as many cells as the header, and leave the last of them empty. */
  endsEmpty = false;
  /** How many cells there are up to the last that has text or quotes in any row. */
  reach = 0;
  readonly #options: CsvInputOptions;
  readonly #isHeard: boolean;

  /** `isHeard` says whether anybody listens to warnings. */
  constructor(window: InputWindow, layout: Layout, isHeard: boolean, limits: Required<Limits>) {
    const options = this.#options = layout.options;
    this.#isHeard = isHeard;
    const silent = new Warnings();
    const rows = new RowReader(window, layout, limits, silent);
    try {
      const names = rows.readHeader();
      if (names) {
        this.hasHeader = true;
        rows.width = rows.headerCount = names.length;
        for (const name of uniqueNames(names, !!options.exact, silent)) this.#addColumn(name);
        this.quotesAll = isAllQuoted(rows.scanner.cells, rows.scanner.count);
        this.#read(rows, layout.isHeadless, new JsonValidator(limits));
      }
      this.isEnough = window.closed ||
        (names !== undefined && (rows.record > 0 || !!options.exact));
      this.isEven = !rows.isUneven && !rows.isOver;
    } catch (error) {
      if (!(error instanceof RowstreamError)) throw error;
    }
  }

  #addColumn(name: string): void {
    const options = this.#options;
    const type = options.exact ? "string" : givenType(options, name);
    const tally = new Tally();
    // A column of a given type may still show the decimal mark of the others.
    tally.isIdle = !!options.exact || (type !== "auto" && givenType(options, "*") !== "auto");
    const needsForms = type === "auto"
      ? options.auto || this.#isHeard
      : type === "number"
      ? !options.decimal
      : type === "date" && !options.dateOrder;
    this.tallies.push(tally);
    this.forms.push(
      needsForms
        ? new Forms(
          options,
          type !== "auto",
          type === "auto" && !options.auto ? HINT_CELLS : Infinity,
        )
        : undefined,
    );
  }

  #read(rows: RowReader, isHeadless: boolean | undefined, validator: JsonValidator): void {
    const { tallies, forms } = this;
    const options = this.#options;
    const { window: { view }, dialect } = rows.scanner;
    const cell = new Cell(rows, options);
    const hasNullText = options.nullText !== undefined;
    let endingEmpty = 0;
    while (rows.next()) {
      const { cells, count } = rows;
      while (options.header === false && tallies.length < count) {
        this.#addColumn(isHeadless ? `column_${tallies.length + 1}` : `${tallies.length}`);
        rows.width = tallies.length;
      }
      if (this.quotesBody && !isAllQuoted(cells, count)) this.quotesAll = this.quotesBody = false;
      if (rows.endsEmpty) endingEmpty++;
      this.endsEmpty = 2 * endingEmpty > rows.record;
      const width = Math.min(count, tallies.length);
      for (let column = 0, at = 0; column < width; column++, at += CELL_SIZE) {
        const tally = tallies[column];
        const form = forms[column];
        const start = cells[at + START];
        const end = cells[at + END];
        if (column >= this.reach && (start < end || cells[at + FLAGS] !== 0)) {
          this.reach = column + 1;
        }
        if (start === end) continue;
        if (tally.isIdle) tally.isSettled = true;
        const isOpen = form !== undefined && form.isOpen;
        if (tally.isSettled && !isOpen) continue;
        // Once a dot is known to mark decimals, a plain number has nothing more to tell.
        const isPlain = (cells[at + FLAGS] & QUOTED) === 0 && !hasNullText &&
          isPlainNumber(view, start, end) &&
          (((tally.isSettled || tally.proves["."]) && (!isOpen || form.ownMark === ".")) ||
            endOfDigits(view, start + 1) === end);
        if (isPlain) {
          tally.numbers++;
          if (form) form.plain++;
          continue;
        }
        cell.load(column);
        if (!cell.isQuoted) cell.trim();
        const isNull = (hasNullText || dialect.sqlText) && cell.isNullText() &&
          (!cell.isQuoted || this.quotesAll);
        if (cell.isEmpty || isNull) continue;
        if (isOpen) form.add(cell);
        if (cell.isExcelText) tally.isSettled = true;
        if (!tally.isSettled) tally.add(cell, options, validator);
      }
    }
  }
}

function isAllQuoted(cells: Int32Array, count: number): boolean {
  for (let at = 0; at < count * CELL_SIZE; at += CELL_SIZE) {
    if ((cells[at + FLAGS] & QUOTED) === 0 && cells[at + END] > cells[at + START]) return false;
  }
  return true;
}
