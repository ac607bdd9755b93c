import {
  BOOLEAN,
  END,
  KIND_MASK,
  NULL,
  NUMBER,
  START,
  STRING,
  TAG,
  type Tape,
} from "../json/tape.ts";
import { ByteBuffer, PIECE_SIZE } from "../text/buffer.ts";
import { copy, encode, PADDING, SPACE } from "../text/bytes.ts";
import { DEFAULT_LIMITS, type Limits } from "../text/limits.ts";
import type { Warnings } from "../text/warnings.ts";
import { classify, CODE, TEXT } from "./cell_type.ts";
import { CellWriter } from "./cell_writer.ts";
import { FULL_WIDTH, TRIGGERS } from "./formula_guard.ts";
import { Quoter } from "./quoter.ts";
import { type CsvFormatOptions, type WriteSettings, writeSettings } from "./write_options.ts";

/** What the first byte of a string says: that it is ordinary, may be another type, or needs care. */
const ORDINARY = 0;
const MAYBE_TYPED = 1;
const SUSPECT = 2;
const BY_FIRST_BYTE: Uint8Array = /* @__PURE__ */ (() => {
  const table = new Uint8Array(256).fill(SUSPECT, 0, SPACE + 1);
  for (const byte of encode("0123456789tTfF[{")) table[byte] = MAYBE_TYPED;
  for (const byte of [...encode(`${TRIGGERS}'`), FULL_WIDTH]) table[byte] = SUSPECT;
  return table;
})();

/** Writes rows of tape entries as CSV, into one buffer that is used again after each `take`. */
export class CsvWriter {
  readonly #out: ByteBuffer;
  readonly #settings: WriteSettings;
  readonly #quoter: Quoter;
  readonly #cells: CellWriter;
  readonly #delimiter: Uint8Array;
  readonly #eol: Uint8Array;
  /** A bit for each kind of entry that may take a shortcut. */
  readonly #shortcuts: number;
  /** The end of the last whole line. A cell that is refused leaves half a line after it. */
  #length = 0;
  #hasLines = false;

  constructor(options: CsvFormatOptions & { limits?: Limits }, warnings: Warnings) {
    this.#out = new ByteBuffer(0, options.limits?.recordSize ?? DEFAULT_LIMITS.recordSize);
    const settings = this.#settings = writeSettings(options);
    const { delimiter, quote, eol, escape, quoting, exact, nullText } = settings;
    this.#quoter = new Quoter(delimiter, quote, eol, escape);
    this.#cells = new CellWriter(this.#out, settings, this.#quoter, warnings);
    this.#delimiter = encode(delimiter);
    this.#eol = encode(eol);
    const isBare = quoting !== "all" &&
      !/[\w.+-]/.test(delimiter[0] + quote[0] + eol[0] + escape[0]);
    const isBlank = quoting !== "all" && !settings.quoteEmpty && nullText === "" && !exact;
    const isPlain = quoting === "needed" && nullText === "" && !exact;
    this.#shortcuts = (isBare ? 1 << BOOLEAN : 0) | (isBlank ? 1 << NULL : 0) |
      (isBare && settings.decimal === "." ? 1 << NUMBER : 0) | (isPlain ? 1 << STRING : 0);
  }

  get eol(): string {
    return this.#settings.eol;
  }

  get isFull(): boolean {
    return this.#length >= PIECE_SIZE;
  }

  /** The lines since the last call, if there are any. They are valid until the next write. */
  take(): Uint8Array | undefined {
    if (this.#length === 0) return undefined;
    this.#out.length = this.#length;
    this.#length = 0;
    return this.#out.take();
  }

  /** Starts a file with these columns. It may be called again, to start another. */
  start(names: readonly string[], withHeader: boolean): void {
    const cells = this.#cells;
    this.#hasLines = false;
    if (this.#settings.bom) this.#out.writeText("\ufeff");
    // With one column nothing shows which delimiter is meant, so none may look like it.
    if (names.length === 1) this.#quoter.alsoQuote(",;\t|");
    cells.names = names;
    cells.record = 0;
    this.#length = this.#out.length;
    if (!withHeader) return;
    for (const [column, name] of names.entries()) {
      if (column > 0) this.#out.write(this.#delimiter);
      cells.column = column;
      cells.writeName(name);
    }
    this.#endLine();
  }

  /** Writes one row. `cells` has an entry of `tape` for each column, or -1 for none. */
  row(tape: Tape, cells: Int32Array, record: number): void {
    const out = this.#out;
    const quoter = this.#quoter;
    const shortcuts = this.#shortcuts;
    const delimiter = this.#delimiter[0];
    const delimiterLength = this.#delimiter.length;
    const { entries, source: { bytes, view } } = tape;
    const count = cells.length;
    if (!this.#settings.finalEol && this.#hasLines) out.write(this.#eol);
    // Room for the delimiters is kept throughout, so that only a cell's text has to be checked for.
    const spare = count * delimiterLength;
    out.reserve(spare);
    let { bytes: target, view: targetView, length: to } = out;
    let room = target.length - PADDING - spare;

    for (let column = 0; column < count; column++) {
      const entry = cells[column];
      const kind = entry < 0 ? NULL : entries[entry + TAG] & KIND_MASK;
      let isDone = (shortcuts >> kind & 1) === 1;
      if (isDone && kind !== NULL) {
        const start = entries[entry + START];
        const end = entries[entry + END];
        if (to + end - start > room) isDone = false;
        else if (kind !== STRING) to = copy(view, start, end, targetView, to);
        else if (
          isOrdinary(bytes, start, end) && quoter.copyIfPlain(view, start, end, targetView, to)
        ) {
          to += end - start;
        } else isDone = false;
      }
      if (!isDone) {
        out.length = to;
        this.#cells.column = column;
        this.#cells.record = record;
        this.#cells.write(tape, entry);
        out.reserve(spare);
        ({ bytes: target, view: targetView, length: to } = out);
        room = target.length - PADDING - spare;
      }
      target[to] = delimiter;
      if (delimiterLength > 1) target.set(this.#delimiter, to);
      to += delimiterLength;
    }

    out.length = count > 0 ? to - delimiterLength : to;
    this.#endLine();
  }

  #endLine(): void {
    if (this.#settings.finalEol) this.#out.write(this.#eol);
    this.#hasLines = true;
    this.#length = this.#out.length;
  }
}

/** Whether a string reads back as itself without quotes or a guard, going by its ends. */
function isOrdinary(bytes: Uint8Array, start: number, end: number): boolean {
  if (start === end || bytes[end - 1] <= SPACE) return false;
  const hint = BY_FIRST_BYTE[bytes[start]];
  if (hint !== MAYBE_TYPED) return hint === ORDINARY;
  const type = classify(bytes, start, end);
  return type === TEXT || type === CODE;
}
