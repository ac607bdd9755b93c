/** Reads the XML of a sheet row by row. It knows every rule, and `PlainRows` is its fast path. */
import { show } from "../../text/error.ts";
import { type CellRange, parseCellName, parseRange } from "../cell_names.ts";
import { damaged } from "./faults.ts";
import { PlainRows } from "./plain_rows.ts";
import { STORED, StoredRow } from "./stored_row.ts";
import { fromEscapes, RichText } from "./text.ts";
import type { Sheet, Workbook } from "./workbook.ts";
import { type Attributes, XmlReader } from "./xml.ts";

/** By the `t` of a cell. */
const KINDS = new Map<string, number>(Object.entries({
  n: STORED.number,
  s: STORED.shared,
  str: STORED.text,
  inlineStr: STORED.text,
  b: STORED.boolean,
  e: STORED.error,
  d: STORED.date,
}));

interface ParsedCell {
  readonly column: number;
  readonly style: number;
  kind: number;
  text: string;
}

interface ParsedRow {
  readonly number: number;
  readonly cells: ParsedCell[];
}

export class SheetScanner {
  /** The current row. It is valid until the next call of `next`. */
  readonly row: StoredRow;
  readonly #xml: XmlReader;
  readonly #onMerge: ((range: CellRange) => void) | undefined;
  /** Rows that the parser has finished. The first `#taken` have been put out. */
  readonly #parsed: ParsedRow[] = [];
  #taken = 0;
  /** A row without a number, or with one out of order, follows the one before it. */
  #lastNumber = 0;
  #hasPlainRow = false;
  #openRow: ParsedRow | undefined;
  #openCell: ParsedCell | undefined;
  #hasFormula = false;
  /** The text of the cell's `<v>`, if it has one. */
  #value: string | undefined;
  #isInValue = false;
  readonly #rich = new RichText();

  /** A sheet lists its merged cells after its rows. */
  constructor(book: Workbook, path: string, onMerge?: (range: CellRange) => void) {
    this.row = new StoredRow(book);
    this.#onMerge = onMerge;
    const plain = new PlainRows(this.row);
    this.#xml = new XmlReader(path, book.archive.limits, {
      open: (name, attribute, parent) => this.#open(name, attribute, parent),
      text: (text) => this.#isInValue ? this.#value += text : this.#rich.text(text),
      close: (name) => this.#close(name),
    }, {
      name: "row",
      parent: "sheetData",
      takePlain: (window, at) => {
        const end = plain.take(window, at, this.#lastNumber);
        this.#hasPlainRow = end >= 0;
        if (end >= 0) this.#lastNumber = this.row.number;
        return end;
      },
    });
  }

  /** Takes the next bytes. Call `next` until it is false each time that this yields. */
  write(chunk: Uint8Array): Iterable<void> {
    return this.#xml.write(chunk);
  }

  end(): Iterable<void> {
    return this.#xml.end();
  }

  /** Moves to the next row that has a cell. False if that needs more input. */
  next(): boolean {
    for (;;) {
      this.#hasPlainRow = false;
      if (this.#taken < this.#parsed.length) this.#takeParsed();
      else if (!this.#xml.step()) return false;
      else if (!this.#hasPlainRow) continue;
      if (this.row.count > 0) return true;
    }
  }

  #takeParsed(): void {
    const { number, cells } = this.#parsed[this.#taken++];
    if (this.#taken === this.#parsed.length) this.#taken = this.#parsed.length = 0;
    this.row.start(number);
    for (const { column, kind, style, text } of cells) this.row.addText(column, kind, style, text);
  }

  #open(name: string, attribute: Attributes, parent: string): void {
    if (name === "c" && parent === "row" && this.#openRow) this.#startCell(attribute);
    else if (name === "row" && parent === "sheetData") {
      const given = attribute("r") ?? "";
      this.#lastNumber = Math.max(
        /^\d{1,9}$/.test(given) ? Number(given) : 0,
        this.#lastNumber + 1,
      );
      this.#openRow = { number: this.#lastNumber, cells: [] };
    } else if (name === "v" && parent === "c") {
      this.#value = "";
      this.#isInValue = true;
    } else if (name === "f" && parent === "c") this.#hasFormula = true;
    else if (name === "mergeCell" && this.#onMerge) {
      const range = parseRange(attribute("ref") ?? "");
      if (range) this.#onMerge(range);
    } else if (this.#openCell) this.#rich.open(name);
  }

  #startCell(attribute: Attributes): void {
    const { number, cells } = this.#openRow!;
    const [name, type] = [attribute("r"), attribute("t") || "n"];
    const column = name ? parseCellName(name)?.column : (cells.at(-1)?.column ?? -1) + 1;
    const kind = KINDS.get(type);
    if (column === undefined) throw damaged(`row ${number} has a cell called ${show(name!)}`);
    if (kind === undefined) throw damaged(`row ${number} has a cell of the type ${show(type)}`);
    cells.push(this.#openCell = { column, kind, style: Number(attribute("s")) || 0, text: "" });
    this.#hasFormula = false;
    this.#value = undefined;
  }

  #close(name: string): void {
    const cell = this.#openCell;
    if (name === "v") this.#isInValue = false;
    else if (name === "c" && cell) {
      const inline = this.#rich.take();
      cell.text = inline || fromEscapes(this.#value ?? "");
      if (inline) cell.kind = STORED.text;
      // A formula that gave the empty string says that its value is text.
      const hasValue = cell.text !== "" || (this.#value !== undefined && cell.kind === STORED.text);
      if (this.#hasFormula && !hasValue) cell.kind = STORED.uncalculated;
      this.#openCell = undefined;
    } else if (name === "row" && this.#openRow) {
      this.#parsed.push(this.#openRow);
      this.#openRow = undefined;
    } else this.#rich.close(name);
  }
}

/** Shows each row of a sheet to `onRow`, until that returns false. */
export async function scanSheet(
  book: Workbook,
  { path }: Sheet,
  onRow: (row: StoredRow) => boolean,
  onMerge?: (range: CellRange) => void,
): Promise<void> {
  const scanner = new SheetScanner(book, path!, onMerge);
  function drain(appends: Iterable<void>): boolean {
    for (const _ of appends) while (scanner.next()) if (!onRow(scanner.row)) return false;
    return true;
  }
  for await (const chunk of book.archive.read(path!)) if (!drain(scanner.write(chunk))) return;
  drain(scanner.end());
}
