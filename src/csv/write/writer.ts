import { TapeRow } from "../../json/scan/tape_row.ts";
import type { Row } from "../../rows/row.ts";
import type { RowWriter } from "../../rows/sink.ts";
import { ByteBuffer, PIECE_SIZE } from "../../text/buffer.ts";
import { encode } from "../../text/bytes.ts";
import { DEFAULT_LIMITS, type Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import { checkMarks } from "../check_marks.ts";
import { CellWriter } from "./cell_writer.ts";
import { PlainCells } from "./plain_cells.ts";
import { Quoter } from "./quoter.ts";
import { type CsvFormatOptions, type WriteSettings, writeSettings } from "./options.ts";

export interface DirectOutput {
  readonly out: ByteBuffer;
  readonly settings: WriteSettings;
  readonly quoter: Quoter;
  /** Takes what was written to `out`, up to this index, as whole lines. */
  commit(end: number): void;
}

/** Writes rows as CSV, into one buffer that is used again after each `take`. */
export class CsvWriter implements RowWriter {
  readonly #out: ByteBuffer;
  readonly #settings: WriteSettings;
  readonly #quoter: Quoter;
  readonly #cells: CellWriter;
  readonly #delimiter: Uint8Array;
  readonly #eol: Uint8Array;
  readonly #plain: PlainCells;
  /** The end of the last whole line. A cell that is refused leaves half a line after it. */
  #length = 0;
  #hasLines = false;

  constructor(options: CsvFormatOptions & { limits?: Limits }, warnings: Warnings) {
    this.#out = new ByteBuffer(0, options.limits?.recordSize ?? DEFAULT_LIMITS.recordSize);
    const settings = this.#settings = writeSettings(options);
    const { delimiter, quote, eol, escape } = settings;
    if ((options.quote ?? options.eol ?? options.escape) !== undefined) checkMarks(settings);
    this.#quoter = new Quoter(delimiter, quote, eol, escape);
    this.#cells = new CellWriter(this.#out, settings, this.#quoter, warnings);
    this.#delimiter = encode(delimiter);
    this.#eol = encode(eol);
    this.#plain = new PlainCells(settings);
  }

  get eol(): string {
    return this.#settings.eol;
  }

  /** For a fast path that writes whole lines itself, if the settings are the usual ones. */
  get direct(): DirectOutput | undefined {
    const settings = this.#settings;
    if (!this.#plain.takesAll || !settings.finalEol) return undefined;
    return {
      out: this.#out,
      settings,
      quoter: this.#quoter,
      commit: (end) => this.#length = this.#out.length = end,
    };
  }

  get isFull(): boolean {
    return this.#length >= PIECE_SIZE;
  }

  get isSteady(): boolean {
    return this.#hasLines || this.#settings.finalEol;
  }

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
    if (names.length === 1) {
      this.#quoter.alsoQuote(",;\t|");
      this.#plain.disableStringFastPath();
    }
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

  row(row: Row): void {
    const out = this.#out;
    const delimiter = this.#delimiter;
    const count = Math.max(row.count, this.#cells.names.length);
    if (!this.#settings.finalEol && this.#hasLines) out.write(this.#eol);
    for (let column = 0; column < count; column++) {
      if (row instanceof TapeRow) {
        out.reserve(count - column);
        column = this.#plain.write(row.tape, row.entries, column, out);
        if (column === count) break;
      }
      this.#cells.column = column;
      this.#cells.record = row.record;
      this.#cells.write(row.cell(column));
      out.write(delimiter);
    }
    if (count > 0) out.length -= delimiter.length;
    this.#endLine();
  }

  #endLine(): void {
    if (this.#settings.finalEol) this.#out.write(this.#eol);
    this.#hasLines = true;
    this.#length = this.#out.length;
  }
}
