import { JsonValidator } from "../../json/scan/validator.ts";
import * as ascii from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import type { InputWindow } from "../../text/window.ts";
import { Cell } from "../read/cell.ts";
import * as cellTypes from "../cell_type.ts";
import * as scanned from "../read/cells.ts";
import type { Dialect } from "../dialect.ts";
import type { CsvInputOptions } from "../read/options.ts";
import { RowReader } from "../read/rows.ts";
import { Tally } from "./typing.ts";

const { endOfDigits } = ascii;
const { isPlainNumber } = cellTypes;
const { CELL_SIZE, END, FLAGS, QUOTED, START } = scanned;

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

  /** `needsRows` is false if the caller has given every type. */
  constructor(
    window: InputWindow,
    dialect: Dialect,
    options: CsvInputOptions,
    needsRows: boolean,
    limits: Required<Limits>,
  ) {
    const rows = new RowReader(window, dialect, options, limits, new Warnings());
    try {
      const names = rows.readHeader();
      if (names) {
        this.hasHeader = true;
        rows.width = names.length;
        while (this.tallies.length < rows.width) this.tallies.push(new Tally());
        this.#noteQuotes(rows.scanner.cells, rows.scanner.count);
        this.#read(rows, options, needsRows, new JsonValidator(limits));
      }
      this.isEnough = window.closed || (names !== undefined && (rows.record > 0 || !needsRows));
      this.isEven = !rows.isUneven;
    } catch (error) {
      if (!(error instanceof RowstreamError)) throw error;
    }
  }

  #read(rows: RowReader, options: CsvInputOptions, types: boolean, validator: JsonValidator): void {
    const { tallies } = this;
    const { view } = rows.scanner.window;
    const cell = new Cell(rows, options);
    const hasNullText = options.nullText !== undefined;
    while (rows.next()) {
      const { cells, count } = rows;
      if (options.header === false) {
        while (tallies.length < count) rows.width = tallies.push(new Tally());
      }
      if (this.quotesAll) this.#noteQuotes(cells, count);
      const width = Math.min(count, tallies.length);
      for (let column = 0, at = 0; column < width; column++, at += CELL_SIZE) {
        const tally = tallies[column];
        const start = cells[at + START];
        const end = cells[at + END];
        if (tally.isSettled || start === end) continue;
        // Once a dot is known to mark decimals, a plain number has nothing more to tell.
        const isPlain = (cells[at + FLAGS] & QUOTED) === 0 && !hasNullText &&
          isPlainNumber(view, start, end) &&
          (tally.proves["."] || endOfDigits(view, start + 1) === end);
        if (!types) tally.isSettled = true;
        else if (isPlain) tally.numbers++;
        else {
          cell.load(column);
          if (!cell.isQuoted) cell.trim();
          const isNull = cell.isNullText() && (!cell.isQuoted || this.quotesAll);
          if (!cell.isEmpty && !isNull) tally.add(cell, options, validator);
        }
      }
    }
  }

  #noteQuotes(cells: Int32Array, count: number): void {
    for (let at = 0; at < count * CELL_SIZE; at += CELL_SIZE) {
      if ((cells[at + FLAGS] & QUOTED) === 0 && cells[at + END] > cells[at + START]) {
        this.quotesAll = false;
      }
    }
  }
}
