import * as taped from "../../json/scan/tape.ts";
import { JsonValidator } from "../../json/scan/validator.ts";
import * as ascii from "../../text/bytes.ts";
import { show } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import { Cell } from "./cell.ts";
import * as cellTypes from "../cell_type.ts";
import { isGuarded } from "../formula_guard.ts";
import { isMissingMark, splitAmount, toJsonNumber } from "../../rows/regions/amounts.ts";
import { toIsoDate } from "../date_text.ts";
import { type DecimalMark, isBigInteger, isGrouped } from "../number_text.ts";
import { type CellParser, type CsvInputOptions, type DateOrder, givenType } from "./options.ts";
import type { RowReader } from "./rows.ts";
import type { FoundType, TypingOptions } from "../detect/typing.ts";

const { BOOLEAN, DATE, JSON_TEXT, NULL, NUMBER, STRING } = taped;
const { APOSTROPHE } = ascii;
const { BOOLEAN_WORD, BRACKETED, classify, CODE, COMMA_DECIMAL, DECIMAL, INTEGER, TEXT } =
  cellTypes;

export interface ReadColumn {
  readonly name: string;
  readonly type: FoundType | "date" | "exact" | CellParser;
  /** Whether the caller chose the type. Then quotes do not make text, and `007` is a number. */
  readonly isGiven: boolean;
  /** Whether `auto` chose it, and not the caller. Then `007` stays text after all. */
  readonly isGuessed?: boolean;
  readonly mark: DecimalMark;
  readonly order?: DateOrder;
}

/** Kinds beside those of a tape: the key is left out, or a function has made `value`. */
export const MISSING = -1;
export const COMPUTED = -2;

/** What an emitter may do by itself with a cell of a column, if the cell is plain. */
export const NO_SHORTCUT = 0;
export const AS_TEXT = 1;
export const AS_NUMBER = 2;
export const AS_BOOLEAN = 3;

const TRUTHS = /^(?:(true|yes|1)|false|no|0)$/i;

/** Reads any one cell by all the rules. The emitters' fast paths are shortcuts through it. */
export class CellReader {
  readonly rows: RowReader;
  readonly columns: readonly ReadColumn[];
  /** After `read`: the text of a string, or the JSON text of any other kind. */
  readonly cell: Cell;
  value: unknown = undefined;
  /**
   * Set while a cell is read whose row may yet prove bad. A reading that would warn, or teach the
   * reader something, then only sets `isUnsure`.
   */
  isTentative = false;
  isUnsure = false;
  readonly shortcuts: Uint8Array;
  /** Whether a quoted number in a column of numbers is one. */
  readonly quotesAll: boolean;
  /** Whether any cell can be {@link MISSING}. */
  readonly omits: boolean;
  /** Whether an empty cell without quotes is null, unless a function reads it. */
  readonly isEmptyNull: boolean;
  /** For the cells of a row beyond the columns. */
  readonly #surplus: ReadColumn;
  /** The first currency that each column had. An amount in another stays text. */
  readonly #currencies: string[] = [];
  readonly #options: TypingOptions;
  readonly #validator: JsonValidator;
  readonly #warnings: Warnings;

  constructor(
    rows: RowReader,
    columns: readonly ReadColumn[],
    quotesAll: boolean,
    options: CsvInputOptions,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    this.rows = rows;
    this.columns = columns;
    this.cell = new Cell(rows, options);
    this.quotesAll = quotesAll;
    this.#options = options;
    this.#validator = new JsonValidator(limits);
    this.#warnings = warnings;
    const { empty, decimal: mark = "." } = options;
    const type = givenType(options, "*");
    const isGiven = type !== "auto";
    this.#surplus = { name: "", type: isGiven ? type : "string", isGiven, mark };
    const all = [...columns, this.#surplus];
    this.omits = empty === "omit" ||
      all.some(({ type }) => type === "exact" || typeof type === "function");
    this.isEmptyNull = empty === "null" ||
      (!empty && !all.some(({ type, isGiven }) => isGiven && type === "string"));
    this.shortcuts = new Uint8Array(columns.length);
    const hasMarks = options.nullText !== undefined || options.excelText ||
      rows.scanner.dialect.sqlText;
    for (const [i, { type, mark }] of hasMarks ? [] : columns.entries()) {
      if (type === "string") this.shortcuts[i] = AS_TEXT;
      else if (type === "number" && mark === ".") this.shortcuts[i] = AS_NUMBER;
      else if (type === "boolean") this.shortcuts[i] = AS_BOOLEAN;
    }
  }

  /** What earlier cells have decided about later ones. */
  get state(): string {
    return this.#currencies.join();
  }

  /** The kind of a cell of the current row. */
  read(index: number): number {
    const { cell } = this;
    const column = this.columns[index] ?? this.#surplus;
    const { type } = column;
    cell.load(index);
    if (type === "exact") return cell.isEmpty ? MISSING : this.#readExact();
    const isBare = !cell.isQuoted || this.quotesAll;
    if (isBare && !cell.isEmpty && cell.isNullText()) return NULL;
    if (typeof type === "function") {
      this.#unguard();
      this.value = type(cell.text(), column.name, this.rows.record - 1);
      return this.value === undefined ? MISSING : COMPUTED;
    }
    if (type === "string" || type === "empty") {
      if (cell.isEmpty) return cell.isQuoted ? STRING : this.#readEmpty(column);
      if (type === "empty" && isBare) this.#noteFirstValue(column);
      return this.#unguard();
    }
    if (isBare || column.isGiven) {
      cell.trim();
      if (cell.isEmpty) return this.#readEmpty(column);
      if (cell.isNullText()) return NULL;
    } else if (cell.isEmpty) return STRING;
    const mayBeTyped = isBare || column.isGiven || type === "json" ||
      (this.#options.decimal !== undefined && cell.needsQuotes());
    const kind = mayBeTyped ? this.#readTyped(column) : STRING;
    if (kind !== STRING) return kind;
    cell.load(index);
    this.#warnOfMisfit(column);
    return this.#unguard();
  }

  /** The text of a cell of the current row, whatever the type of its column. */
  text(index: number): string {
    this.cell.load(index);
    this.#unguard();
    return this.cell.text();
  }

  #readEmpty({ type, isGiven }: ReadColumn): number {
    const { empty = isGiven && type === "string" ? "string" : "null" } = this.#options;
    return empty === "null" ? NULL : empty === "string" ? STRING : MISSING;
  }

  #readExact(): number {
    const { cell } = this;
    this.#unguard();
    const type = classify(cell.source.bytes, cell.start, cell.end);
    if (type === INTEGER) return NUMBER;
    return this.#validator.accepts(cell) ? JSON_TEXT : STRING;
  }

  #readTyped({ type, isGiven, isGuessed, mark, order }: ReadColumn): number {
    const { cell } = this;
    const look = classify(cell.source.bytes, cell.start, cell.end);
    if (type === "json") {
      return (isGiven || look === BRACKETED) && this.#validator.accepts(cell) ? JSON_TEXT : STRING;
    }
    if (type === "boolean") {
      const match = isGiven || look === BOOLEAN_WORD ? TRUTHS.exec(cell.text()) : null;
      if (match) cell.replace(match[1] ? "true" : "false");
      return match ? BOOLEAN : STRING;
    }
    if (type === "number" && (look === INTEGER || (look === DECIMAL && mark === "."))) {
      return NUMBER;
    }
    const text = isGiven ? cell.text().trim() : cell.text();
    const isBig = this.#options.bigNumbers === "bigint" && isBigInteger(text);
    const isNumber = (isGiven && !(isGuessed && /^(?:0\d+|\d{16,})$/.test(text))) || isBig ||
      (look === COMMA_DECIMAL && mark === ",") || (look === DECIMAL && !text.includes(".")) ||
      (this.#options.decimal !== undefined && isGrouped(text, mark));
    const value = type === "date" ? toIsoDate(text, order) : isNumber && this.#toNumber(text, mark);
    if (!value) return isGiven && isMissingMark(text) ? NULL : STRING;
    cell.replace(value);
    return type === "date" ? DATE : NUMBER;
  }

  #toNumber(text: string, mark: DecimalMark): string | undefined {
    const amount = splitAmount(text);
    if (this.isTentative && amount?.currency && !this.#currencies[this.cell.column]) {
      return void (this.isUnsure = true);
    }
    const isOther = amount?.currency &&
      amount.currency !== (this.#currencies[this.cell.column] ??= amount.currency);
    return amount && !isOther ? toJsonNumber(amount, mark) : undefined;
  }

  #unguard(): typeof STRING {
    const { cell } = this;
    const { bytes } = cell.source;
    if (bytes[cell.start] === APOSTROPHE && this.#options.formulas !== "keep") {
      if (isGuarded(bytes, cell.start, cell.end)) cell.start++;
    }
    return STRING;
  }

  #mayWarnOf(column: ReadColumn): boolean {
    if (!this.isTentative) return this.#warnings.isNew("mixed-types", column);
    this.isUnsure ||= this.#warnings.wouldBeNew("mixed-types", column);
    return false;
  }

  #noteFirstValue(column: ReadColumn): void {
    const { cell } = this;
    const look = classify(cell.source.bytes, cell.start, cell.end);
    // The look-ahead passes over a repeat of the header, however long it is.
    if (look === TEXT || look === CODE || cell.text() === column.name) return;
    if (!this.#mayWarnOf(column)) return;
    this.#warnings.sendForColumn(
      "mixed-types",
      "empty",
      column.name,
      `Column ${show(column.name)} is empty in the look-ahead, so ${show(cell.text())} stays text`,
      cell.locate(),
      (option) => `Set ${option("lookahead", Infinity)} to decide by all rows`,
    );
  }

  #warnOfMisfit(column: ReadColumn): void {
    if (!this.#mayWarnOf(column)) return;
    const text = this.cell.text();
    const mayBeNull = !this.cell.isQuoted || this.quotesAll || column.isGiven;
    this.#warnings.sendForColumn(
      "mixed-types",
      "misfit",
      column.name,
      `${show(text)} does not fit the ${column.type} column ${show(column.name)}, and stays text`,
      this.cell.locate(),
      (option) =>
        `Set ${mayBeNull ? `${option("nullText", text)} if that means nothing, or ` : ""}` +
        `${option("types", "string")} to keep all cells as text`,
    );
  }
}
