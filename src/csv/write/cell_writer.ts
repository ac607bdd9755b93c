import type { Cell } from "../../rows/cell.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import * as cellTypes from "../cell_type.ts";
import { FULL_WIDTH, needsGuard } from "../formula_guard.ts";
import type { Quoter } from "./quoter.ts";
import type { WriteSettings } from "./options.ts";

const { APOSTROPHE, isWhitespace, SPACE } = ascii;
const { classify, CODE, TEXT } = cellTypes;

/** How JSON text can start. Only `exact` asks, and only to spare a call of `JSON.parse`. */
const MAY_BE_JSON = /^\s*(?:[[{"]|(?:true|false|null|-?\d[\d.]*(?:[eE][+-]?\d+)?)\s*$)/;

/** Writes any one cell by all the rules. The row writer's fast paths are shortcuts through it. */
export class CellWriter {
  /** The names of the columns, and the cell that is being written, for messages. */
  names: readonly string[] = [];
  column = 0;
  record = 0;
  readonly #out: ByteBuffer;
  readonly #settings: WriteSettings;
  readonly #quoter: Quoter;
  readonly #warnings: Warnings;
  readonly #scratch = new ByteBuffer();

  constructor(out: ByteBuffer, settings: WriteSettings, quoter: Quoter, warnings: Warnings) {
    this.#out = out;
    this.#settings = settings;
    this.#quoter = quoter;
    this.#warnings = warnings;
  }

  write(cell: Cell): void {
    const { exact, quoting, decimal } = this.#settings;
    const { type, source, start, end } = cell;
    const quotesAll = quoting === "all";
    if (cell.isBlank) {
      if (type === "null" && exact) return this.#putText("null", quotesAll);
      const { nullText, quoteEmpty } = this.#settings;
      return this.#putText(nullText, nullText === "" && (quoteEmpty || quotesAll));
    }
    if (type === "string" || type === "date") {
      if (exact) return this.#writeExact(cell.text());
      if (cell.illFormed !== undefined) this.#warnOfSurrogate();
      return this.#writeString(source, start, end);
    }
    if (type === "literal") return this.#putText(asFormula(cell.text()), quotesAll);
    if (type === "number" && decimal === ",") {
      return this.#putText(cell.text().replace(".", ","), quotesAll);
    }
    const guarded = type === "formatted" && this.#guards(source, start, end, false);
    this.#put(source, start, end, guarded, quotesAll || (type === "json" && quoting === "strings"));
  }

  /** A name is never typed, but spaces around it are trimmed and its first bytes are sniffed. */
  writeName(name: string): void {
    const { trim, quoting, excel } = this.#settings;
    if (!name.isWellFormed()) this.#warnOfSurrogate();
    const scratch = this.#scratchWith(trim ? name.trim() : name);
    const { length } = scratch;
    // Excel takes a file that starts with ID for SYLK.
    const misleads = this.column === 0 &&
      (/^(sep=|```)/i.test(name) || (excel && name.startsWith("ID")));
    const looksCut = this.#settings.delimiter === "," &&
      (this.names.length === 1 ? /[;\t|:^~]/ : /[;\t|]|:$/).test(name);
    const isQuoted = quoting !== "needed" || misleads || looksCut ||
      hasFragileEnds(scratch.bytes, 0, length);
    this.#put(scratch, 0, length, this.#guards(scratch, 0, length, true), isQuoted);
  }

  #putText(text: string, isQuoted: boolean): void {
    const scratch = this.#scratchWith(text);
    this.#put(scratch, 0, scratch.length, false, isQuoted);
  }

  #writeString(source: ByteBuffer, start: number, end: number): void {
    const { bytes } = source;
    const { trim, quoting, nullText } = this.#settings;
    if (trim) {
      while (start < end && isWhitespace(bytes[start])) start++;
      while (start < end && isWhitespace(bytes[end - 1])) end--;
    }
    const guarded = this.#guards(source, start, end, true);
    const type = guarded ? TEXT : classify(bytes, start, end);
    const isQuoted = quoting !== "needed" || (type !== TEXT && type !== CODE) ||
      hasFragileEnds(bytes, start, end) ||
      (nullText !== "" && source.text(start, end) === nullText);
    this.#put(source, start, end, guarded, isQuoted);
  }

  #writeExact(text: string): void {
    const isJson = text === "" || !text.isWellFormed() || (MAY_BE_JSON.test(text) && parses(text));
    const scratch = this.#scratchWith(isJson ? JSON.stringify(text) : text);
    const { length } = scratch;
    const isQuoted = this.#settings.quoting !== "needed" ||
      hasFragileEnds(scratch.bytes, 0, length);
    this.#put(scratch, 0, length, this.#guards(scratch, 0, length, true), isQuoted);
  }

  #guards(source: ByteBuffer, start: number, end: number, isString: boolean): boolean {
    const { formulas } = this.#settings;
    if (formulas === "keep") return false;
    if (!needsGuard(source.bytes, start, end, isString && formulas === "strict")) return false;
    if (this.#warnings.isNew("formula", this.column)) {
      this.#warnings.sendForColumn(
        "formula",
        "guarded",
        this.names[this.column] ?? `${this.column + 1}`,
        `${show(source.text(start, end))} in ${this.#where()} got a "'" before it, ` +
          "so that no spreadsheet runs it as a formula",
        this.#position(),
        (option) => `Set ${option("formulas", "keep")} to write it as it is`,
      );
    }
    return true;
  }

  #put(source: ByteBuffer, start: number, end: number, guarded: boolean, isQuoted: boolean): void {
    const out = this.#out;
    const quoter = this.#quoter;
    const guard = guarded ? 1 : 0;
    out.reserve(guard + end - start);
    if (guarded) out.bytes[out.length] = APOSTROPHE;
    // A guard and a last apostrophe would look like single quotes.
    isQuoted ||= guarded && (quoter.isSpecial(APOSTROPHE) || source.bytes[end - 1] === APOSTROPHE);
    if (this.#settings.quoting === "never") {
      out.length += guard;
      this.#checkUnquoted(source.text(start, end));
      out.writeSpan(source, start, end);
    } else if (
      isQuoted || !quoter.copyIfPlain(source.view, start, end, out.view, out.length + guard)
    ) quoter.writeQuoted(source, start, end, guarded, out);
    else out.length += guard + end - start;
  }

  #checkUnquoted(text: string): void {
    const { delimiter, eol, quote } = this.#settings;
    const breaks = (text + delimiter).indexOf(delimiter) < text.length || /[\r\n]/.test(text) ||
      text.includes(eol) || text.startsWith(quote);
    if (!breaks) return;
    throw new RowstreamError(
      "invalid-value",
      `${show(text)} in ${this.#where()} would break the row without quotes`,
      this.#position(),
      (option) => `Set ${option("quoting", "needed")}, or choose another ${option("delimiter")}`,
    );
  }

  #warnOfSurrogate(): void {
    if (!this.#warnings.isNew("replaced", this.column)) return;
    this.#warnings.sendForColumn(
      "replaced",
      "surrogate",
      this.names[this.column] ?? `${this.column + 1}`,
      `Half of a surrogate pair in ${this.#where()} became U+FFFD, because UTF-8 cannot hold it`,
      this.#position(),
      (option) => `Set ${option("exact", true)} to keep it`,
    );
  }

  #where(): string {
    return this.record === 0 ? "the header" : `column ${show(this.names[this.column])}`;
  }

  #position(): { record?: number } {
    return this.record === 0 ? {} : { record: this.record };
  }

  #scratchWith(text: string): ByteBuffer {
    this.#scratch.length = 0;
    this.#scratch.writeText(text);
    return this.#scratch;
  }
}

/** `="00123"`, which Excel shows as text. It refuses a string of over 255 units in a formula. */
function asFormula(text: string): string {
  const pieces = text.match(/[^]{1,127}/gu) ?? [""];
  return `=${pieces.map((piece) => `"${piece.replaceAll('"', '""')}"`).join("&")}`;
}

/** Whether a reader could drop the ends: as nothing, as padding, as single quotes or as a BOM. */
function hasFragileEnds(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start];
  const last = bytes[end - 1];
  return start === end || first <= SPACE || last <= SPACE ||
    (first === APOSTROPHE && last === APOSTROPHE) ||
    (first === FULL_WIDTH && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf);
}

function parses(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
