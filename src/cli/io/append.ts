/** `--append`: more rows for a CSV file, in its own order of columns and its own dialect. */
import { type CsvFormatOptions, writeSettings } from "../../csv/write/options.ts";
import { CsvWriter } from "../../csv/write/writer.ts";
import { PickedRow, type Row } from "../../rows/row.ts";
import type { RowWriter } from "../../rows/sink.ts";
import { concat, encode } from "../../text/bytes.ts";
import { RowstreamError, show } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { ExistingCsv } from "./existing_csv.ts";

/** Writes each value under the column of its name. One that has no column there is an error. */
export class Appender implements RowWriter {
  readonly #file: ExistingCsv;
  readonly #writer: CsvWriter;
  readonly #keepsNull: boolean;
  /** The line end that the file's last row lacks, until it has been written. */
  #owed: Uint8Array | undefined;
  /** The new columns that the file lacks. */
  readonly #homeless: [column: number, name: string][] = [];
  #picked!: PickedRow;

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
    const columns = header.map(() => -1);
    for (const [column, name] of names.entries()) {
      const place = places.get(name)?.shift();
      if (place === undefined) this.#homeless.push([column, name]);
      else columns[place] = column;
    }
    this.#picked = new PickedRow(columns);
    this.#writer.start(header, withHeader && !firstRow);
  }

  row(row: Row): void {
    for (const [column, name] of this.#homeless) {
      const { type } = row.cell(column);
      // A null beside the file's `geo.x` needs no column `geo`, as it would not in one long run.
      if (type !== "missing" && (this.#keepsNull || type !== "null")) {
        throw this.#mismatch(name, row.record);
      }
    }
    this.#writer.row(this.#picked.of(row));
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
