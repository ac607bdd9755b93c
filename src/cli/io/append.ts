/** `--append`: more rows for a CSV file, in its own order of columns and its own dialect. */
import { type CsvFormatOptions, writeSettings } from "../../csv/write/options.ts";
import { CsvWriter } from "../../csv/write/writer.ts";
import { NULL, type Tape } from "../../json/scan/tape.ts";
import { concat, encode } from "../../text/bytes.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { ExistingCsv } from "./existing_csv.ts";

/** Writes each value under the column of its name. One that has no column there is an error. */
export class Appender {
  readonly #file: ExistingCsv;
  readonly #writer: CsvWriter;
  readonly #keepsNull: boolean;
  /** The line end that the file's last row lacks, until it has been written. */
  #owed: Uint8Array | undefined;
  #names: readonly string[] = [];
  /** For each new column, its place in the file or -1. */
  #places: number[] = [];
  #cells = new Int32Array(0);

  constructor(file: ExistingCsv, options: CsvFormatOptions, warnings: Warnings) {
    const format = { ...file.format, ...options, bom: false };
    this.#file = file;
    this.#writer = new CsvWriter(format, warnings);
    this.#keepsNull = options.exact === true;
    this.#owed = file.endsLine ? undefined : encode(writeSettings(format).eol);
  }

  get isFull(): boolean {
    return this.#writer.isFull;
  }

  start(names: readonly string[], withHeader: boolean): void {
    const { firstRow } = this.#file;
    const header = withHeader && firstRow ? firstRow : names;
    const places = new Map<string, number[]>();
    for (const [place, name] of header.entries()) {
      places.set(name, [...places.get(name) ?? [], place]);
    }
    this.#names = names;
    this.#places = names.map((name) => places.get(name)?.shift() ?? -1);
    this.#cells = new Int32Array(header.length).fill(-1);
    this.#writer.start(header, withHeader && !firstRow);
  }

  row(tape: Tape, cells: Int32Array, record: number): void {
    for (let column = 0; column < cells.length; column++) {
      const [entry, place] = [cells[column], this.#places[column]];
      if (place >= 0) this.#cells[place] = entry;
      // A null beside the file's `geo.x` needs no column `geo`, as it would not in one long run.
      else if (entry >= 0 && (this.#keepsNull || tape.kind(entry) !== NULL)) {
        throw this.#mismatch(this.#names[column], record);
      }
    }
    this.#writer.row(tape, this.#cells, record);
  }

  take(): Uint8Array | undefined {
    const [owed, lines] = [this.#owed, this.#writer.take()];
    if (!owed || !lines) return lines;
    this.#owed = undefined;
    return concat(owed, lines);
  }

  #mismatch(name: string, record: number): RowstreamError {
    const { path, firstRow = [] } = this.#file;
    return new RowstreamError(
      "schema-mismatch",
      `The header of ${path}, ${show(firstRow.join(","))}, has no column ${show(name)}`,
      { record },
      (option) => `Use ${option("rename")} or ${option("exclude")}, or write a new file`,
    );
  }
}
