/** The fast path of `SheetScanner`: rows as spreadsheet programs write them, read from the bytes. */
import type { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import * as xml from "./plain_xml.ts";
import { STORED, type StoredRow } from "./stored_row.ts";
import { fromEscapes, fromXml } from "./text.ts";

const { isDigit, QUOTE, SPACE, ZERO } = ascii;
const { GREATER, PlainText, skipAttribute, skipAttributes, skipSpace, SLASH, THREE, word } = xml;

const ROW = word("<row");
const ROW_END = word("</ro");
const ROW_END_REST = word("row>");
const CELL = word("<c \0");
const BARE_CELL = word("<c>\0");
const CELL_END = word("</c>");
const FORMULA = word("<f \0");
const BARE_FORMULA = word("<f>\0");
const FORMULA_END = word("</f>");
const VALUE = word("<v>\0");
const VALUE_END = word("</v>");
const INLINE = word("<is>");
const INLINE_END = word("</is");
const NAME = word(' r="');
const STYLE = word(' s="');
const TYPE = word(' t="');
const FORMULA_TEXT = word('str"');
const INLINE_TEXT = ascii.encode('inlineStr"');
const UPPER_A = 0x41;
const MAX_LETTERS = 3;
const MAX_NUMBER = 1e9;

/** By the letter of a `t` that has only one. */
const KINDS = new Uint8Array(256);
const { number: n, shared: s, boolean: b, error: e, date: d, text: TEXT } = STORED;
for (const [letter, kind] of Object.entries({ n, s, b, e, d })) KINDS[letter.charCodeAt(0)] = kind;

export class PlainRows {
  readonly #row: StoredRow;
  readonly #text = new PlainText();
  #column = 0;

  constructor(row: StoredRow) {
    this.#row = row;
  }

  /** Reads the row at `at`, and returns its end, or -1 at anything odd or cut off. */
  take(window: ByteBuffer, at: number, lastNumber: number): number {
    const { bytes, view } = window;
    at = skipSpace(bytes, at);
    // A number anywhere but first is odd. Without attributes, the row follows the last one.
    if (view.getInt32(at, true) !== ROW) return -1;
    at += 4;
    let number = lastNumber + 1;
    if (view.getInt32(at, true) === NAME && isDigit(bytes[at + 4])) {
      for (number = 0, at += 4; isDigit(bytes[at]); at++) number = number * 10 + bytes[at] - ZERO;
      at = bytes[at] === QUOTE ? skipAttributes(bytes, at + 1) : -1;
    }
    if (number <= lastNumber || number >= MAX_NUMBER) return -1;
    this.#row.start(number);
    if (bytes[at] === SLASH && bytes[at + 1] === GREATER) return at + 2;
    if (bytes[at++] !== GREATER) return -1;
    for (this.#column = -1; at >= 0; at = this.#takeCell(window, at)) {
      if (view.getInt32(at, true) !== ROW_END) continue;
      return view.getInt32(at + 2, true) === ROW_END_REST ? at + "</row>".length : -1;
    }
    return -1;
  }

  #takeCell(window: ByteBuffer, at: number): number {
    const { bytes, view } = window;
    const tag = view.getInt32(at, true) & THREE;
    if (tag !== CELL && tag !== BARE_CELL) return -1;
    let column = this.#column + 1;
    let style = 0;
    let kind: number = n;
    for (at += 2; bytes[at] === SPACE;) {
      const start = view.getInt32(at, true);
      if (start === NAME) {
        const first = at += 4;
        for (column = 0; (bytes[at] - UPPER_A) >>> 0 < 26; at++) {
          column = column * 26 + bytes[at] - UPPER_A + 1;
        }
        if (column-- === 0 || at - first > MAX_LETTERS || !isDigit(bytes[at])) return -1;
        while (isDigit(bytes[at])) at++;
      } else if (start === STYLE) {
        for (at += 4; isDigit(bytes[at]); at++) style = style * 10 + bytes[at] - ZERO;
      } else if (start === TYPE) {
        at += 4;
        if (bytes[at + 1] === QUOTE) kind = KINDS[bytes[at++]];
        else if (view.getInt32(at, true) === FORMULA_TEXT) kind = TEXT, at += 3;
        else if (ascii.startsWith(bytes, at, INLINE_TEXT)) {
          kind = TEXT, at += INLINE_TEXT.length - 1;
        } else return -1;
      } else {
        at = bytes[at + 1] === SLASH ? at + 1 : skipAttribute(bytes, at + 1);
        continue;
      }
      if (bytes[at++] !== QUOTE) return -1;
    }
    this.#column = column;
    if (kind === 0) return -1;
    if (bytes[at] === SLASH && bytes[at + 1] === GREATER) return at + 2;
    return bytes[at] === GREATER ? this.#takeContent(window, at + 1, kind, style) : -1;
  }

  /** Takes what is in a cell, and its closing tag. */
  #takeContent(window: ByteBuffer, at: number, kind: number, style: number): number {
    const { bytes, view } = window;
    const text = this.#text;
    let tag = view.getInt32(at, true);
    if (tag === CELL_END) return at + 4;
    const hasFormula = (tag & THREE) === FORMULA || (tag & THREE) === BARE_FORMULA;
    if (hasFormula) {
      at = this.#skipFormula(window, at);
      if (at < 0) return -1;
      tag = view.getInt32(at, true);
    }
    if ((tag & THREE) === VALUE) {
      at = text.find(bytes, at + 3);
      if (at < 0 || view.getInt32(at, true) !== VALUE_END) return -1;
      at += 4;
    } else if (tag === INLINE && kind === TEXT) {
      at = text.findInElement(window, at + 4);
      if (at < 0 || view.getInt32(at, true) !== INLINE_END || bytes[at + 4] !== GREATER) return -1;
      at += 5;
    } else return -1;
    const { start, end } = text;
    if (view.getInt32(at, true) !== CELL_END || (hasFormula && start === end)) return -1;
    const needsCare = text.hasEscapes ||
      (kind !== TEXT && (bytes[start] <= SPACE || bytes[end - 1] <= SPACE));
    if (needsCare) {
      this.#row.addText(this.#column, kind, style, fromEscapes(fromXml(window.text(start, end))));
    } else this.#row.add(this.#column, kind, style, window, start, end);
    return at + 4;
  }

  #skipFormula({ bytes, view }: ByteBuffer, at: number): number {
    at = skipAttributes(bytes, at + 2);
    if (bytes[at] === SLASH && bytes[at + 1] === GREATER) return at + 2;
    at = bytes[at] === GREATER ? this.#text.find(bytes, at + 1) : -1;
    return at >= 0 && view.getInt32(at, true) === FORMULA_END ? at + 4 : -1;
  }
}
