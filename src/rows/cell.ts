import { ByteBuffer } from "../text/buffer.ts";

/** What a cell holds, and so how its text is to be read. */
export type CellType =
  /** The record has no such key. There is no text. */
  | "missing"
  /** There is no text. */
  | "null"
  /** `true` or `false`. */
  | "boolean"
  /** A JSON number with the digits that the source had, or `NaN` or `Infinity`. */
  | "number"
  | "string"
  /** An array or object, as JSON without spaces. */
  | "json"
  /** A date, or a date and time, in ISO 8601. */
  | "date"
  /** What a format made of a value that was not a string, such as `1,500`. */
  | "formatted"
  /** Text that a spreadsheet has to show as it is, even if it looks like a number. */
  | "literal";

/** A typed cell. Its text is a span of UTF-8, so that a sink can copy it without making a string. */
export class Cell {
  type: CellType = "missing";
  source: ByteBuffer;
  start = 0;
  end = 0;
  /** The text, if it holds half a surrogate pair. The span then has U+FFFD in its place. */
  illFormed: string | undefined = undefined;
  readonly #own = new ByteBuffer();

  constructor() {
    this.source = this.#own;
  }

  /** Whether it is null or missing. */
  get isBlank(): boolean {
    return this.type === "null" || this.type === "missing";
  }

  text(): string {
    return this.illFormed ?? this.source.text(this.start, this.end);
  }

  /** Points the cell at text that lies elsewhere. */
  setSpan(type: CellType, source: ByteBuffer, start: number, end: number): this {
    this.type = type;
    this.source = source;
    this.start = start;
    this.end = end;
    this.illFormed = undefined;
    return this;
  }

  setText(type: CellType, text = ""): this {
    const isAscii = this.buffer().writeText(text);
    this.setWritten(type);
    if (!isAscii && !text.isWellFormed()) this.illFormed = text;
    return this;
  }

  /** Sets the cell from any value as JSON without spaces. */
  setJson(json: string): this {
    if (json === "null") return this.setText("null");
    if (json[0] === '"') return this.setText("string", JSON.parse(json));
    return this.setText(
      /^[[{]/.test(json) ? "json" : /^[tf]/.test(json) ? "boolean" : "number",
      json,
    );
  }

  /** The cell's own buffer, emptied. Write the text to it, and then call {@link setWritten}. */
  buffer(): ByteBuffer {
    this.#own.length = 0;
    return this.#own;
  }

  setWritten(type: CellType): this {
    return this.setSpan(type, this.#own, 0, this.#own.length);
  }
}
