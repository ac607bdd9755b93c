import { isContainer } from "../../path/own.ts";
import type { Chunk } from "../../text/decoder.ts";
import type { ParserOptions } from "./options.ts";
import { RecordReader } from "./record_reader.ts";
import type { Version } from "./rules.ts";
import { noFields, Table } from "./table.ts";

/** Hears of the CSV as it is made. */
export interface Listener {
  onHeader?(header: string): void;
  onLine?(line: string): void;
  /** The output itself: the BOM, the header, and each line after the line end before it. */
  onData(text: string): void;
}

/** One streaming conversion, of JSON text or of records. Every kind of stream wraps one. */
export class Conversion {
  readonly #table: Table;
  readonly #listener: Listener;
  readonly #text: RecordReader | undefined;
  #isStarted = false;
  #hasLines = false;

  constructor(
    options: ParserOptions | undefined,
    usual: Version,
    takesRecords: boolean | undefined,
    listener: Listener,
  ) {
    const { version } = this.#table = new Table(options, usual);
    this.#listener = listener;
    this.#text = takesRecords ? undefined : new RecordReader(version, options?.ndjson);
  }

  /** Whether the input is one JSON document, and that has closed. */
  get isComplete(): boolean {
    return this.#text?.isComplete ?? false;
  }

  write(chunk: unknown): void {
    if (this.#text) this.#text.write(chunk as Chunk, this.#add);
    else this.#add(chunk);
  }

  end(): void {
    const table = this.#table;
    this.#text?.end(this.#add);
    if (this.#isStarted) return;
    if (table.hasFields) return this.#start();
    // Version 4 refuses an empty array, but not the absence of any input.
    if (table.version === 7 || this.#text?.hasBegun) throw noFields("empty", table.version);
    if (table.bom) this.#listener.onData(table.bom);
  }

  readonly #add = (record: unknown): void => {
    const table = this.#table;
    if (!table.hasTransforms) return this.#addRow(record);
    for (const row of table.rowsOf(record)) this.#addRow(row);
  };

  #addRow(row: unknown): void {
    const table = this.#table;
    if (!this.#isStarted) {
      if (!table.hasFields) {
        if (!isContainer(row)) throw noFields("not objects", table.version);
        table.findFields([row]);
      }
      this.#start();
    }
    table.warnOfLateKeys(row);
    const line = table.line(row);
    if (line === undefined) return;
    this.#listener.onLine?.(line);
    this.#put(line);
  }

  #start(): void {
    const table = this.#table;
    this.#isStarted = true;
    if (table.bom) this.#listener.onData(table.bom);
    if (!table.hasHeader) return;
    const header = table.header();
    this.#listener.onHeader?.(header);
    this.#put(header);
  }

  #put(line: string): void {
    this.#listener.onData(this.#hasLines ? this.#table.eol + line : line);
    this.#hasLines = true;
  }
}
