import { pinnedOptions } from "../../csv/detect/pins.ts";
import type { Core } from "../../rows/core.ts";
import type { CsvInputOptions } from "../../csv/read/options.ts";
import type { CsvReader } from "../../csv/read/reader.ts";
import { drive, type Input } from "../../export/input.ts";
import { IN_MEMORY } from "../../options/resolve.ts";
import { CSV_INPUT } from "../../options/schemas.ts";
import type { RowSink } from "../../rows/sink.ts";
import type { NestOptions } from "../../shape/nest/options.ts";
import type { Plan } from "../../shape/plan.ts";
import { CsvRows } from "../../streams/csv_rows.ts";
import { decode } from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import { Warnings } from "../../text/warnings.ts";
import type { FileFacts, FoundTable, InputFormat, Reading, Run } from "../reading.ts";

type ReadOptions = CsvInputOptions & NestOptions;

/** Each table costs a pass over the file, so no more than this many are listed. */
const MAX_TABLES = 50;
const NO_SINK: RowSink = { isFull: false, start() {}, row() {} };

/** Up to this size, all of a file decides the types of its columns. */
const SMALL_FILE = 8 * 1024 * 1024;

const OTHER_FORMATS: [start: RegExp, what: string][] = [
  [/^\ufeff?\s*<(?:!doctype html|html)/i, "an HTML page"],
  [/^\ufeff?\s*<\?xml/, "XML"],
  [/^%PDF-/, "a PDF document"],
  [/^PAR1/, "a Parquet file"],
  [/^SQLite format/, "an SQLite database"],
  [/^(?:\ufffdPNG|GIF8[79]a|\ufffd{3,4}\0)/, "an image"],
];

/** Any text that no other format has recognised. */
export const csv: InputFormat = {
  schema: CSV_INPUT,
  isTable: true,
  recognises(head) {
    const text = decode(head.subarray(0, 256));
    const other = OTHER_FORMATS.find(([start]) => start.test(text));
    if (!other) return true;
    throw new RowstreamError("invalid-value", `Input is ${other[1]}, not JSON, CSV or XLSX`);
  },
  open: (input, plan) => Promise.resolve(new CsvReading(input, plan as Plan<ReadOptions>)),
};

export const tsv: InputFormat = {
  ...csv,
  open: (input, plan, store) =>
    csv.open(input, { ...plan, options: { delimiter: "\t", ...plan.options } }, store),
};

/** The guesses are made while the rows are read, so its facts are known after a pass. */
export class CsvReading implements Reading {
  readonly input: Input;
  readonly plan: Plan<ReadOptions>;
  /** The reader of the latest whole pass. */
  #reader: CsvReader | undefined;

  constructor(input: Input, plan: Plan<ReadOptions>) {
    const { options } = plan;
    const isSmall = (input.size ?? Infinity) <= SMALL_FILE && options.lookahead === undefined;
    this.input = input;
    this.plan = {
      ...plan,
      options: { ...options, auto: options.auto && !options.exact },
      lookahead: isSmall ? IN_MEMORY : plan.lookahead,
    };
  }

  get facts(): FileFacts {
    if (!this.#reader) return {};
    const { delimiter, quote, escape, trimStart: trim, skipLines } = this.#reader.layout!.dialect;
    const dialect = { delimiter, quote, escape, trim, skipLines };
    return { encoding: this.#reader.encoding, dialect };
  }

  get table(): FoundTable {
    return this.#reader ? this.#describe(this.#reader) : { options: {} };
  }

  rows(sink: RowSink, { warnings, isLast }: Run): AsyncIterable<void> {
    return drive(this.input, { activity: "Converting", isLast }, this.start(sink, warnings));
  }

  /** The core of a pass, for a caller that gives it the input itself. */
  start(sink: RowSink, warnings: Warnings): Core<Uint8Array, void> {
    const rows = new CsvRows(sink, { ...this.plan, warnings });
    return {
      write: (chunk) => rows.write(chunk),
      end: () => this.#end(rows),
      isDone: rows.isDone,
      skipping: rows.skipping,
    };
  }

  *#end(rows: CsvRows): Generator<void> {
    yield* rows.end();
    this.#reader = rows.reader;
  }

  async tables(): Promise<FoundTable[]> {
    const main = this.#reader ??= await this.#read({});
    const { tables, table, rows } = main.layout!;
    const found = [this.table];
    // What the caller says of one table does not hold for the others.
    const unpinned = { header: undefined, headerRows: undefined, unitRows: undefined };
    const add = async (options: ReadOptions) => {
      const reader = await this.#read({ ...unpinned, ...options, auto: true, badRows: "skip" });
      found.push(this.#describe(reader));
      return reader;
    };
    let last = main;
    for (const [i, { top }] of tables.slice(0, MAX_TABLES).entries()) {
      const isMain = rows[top].line === rows[table!.top].line;
      last = isMain || tables.length === 1 ? main : await add({ table: i + 1 });
    }
    // Tables past the look-ahead show only when the one before them ends.
    while (last.cells!.rows.isOver && found.length < MAX_TABLES) {
      const [line] = last.cells!.rows.droppedLines.at(-1)!;
      last = await add({ table: undefined, skipLines: line - 1 });
    }
    return found;
  }

  async #read(options: ReadOptions): Promise<CsvReader> {
    const plan = this.plan;
    const rows = new CsvRows(NO_SINK, {
      ...plan,
      options: { ...plan.options, ...options },
      warnings: new Warnings(),
    });
    for await (const _ of drive(this.input, { activity: "Finding tables", isLast: false }, rows));
    return rows.reader;
  }

  #describe(reader: CsvReader): FoundTable {
    const { layout, cells } = reader;
    const { rows, table, dialect } = layout!;
    const { auto, nest = auto ? "paths" : true, emptyObjects = auto ? "null" : "keep" } =
      this.plan.options;
    const { keySeparator = "." } = this.plan.options;
    const nests = cells!.columns.some(({ name }) =>
      name.includes(keySeparator) || name.includes("[")
    );
    const first = auto && table ? rows[table.top].line : dialect.skipLines + 1;
    return {
      lines: [first, Math.max(cells!.rows.endLine, first)],
      options: { ...pinnedOptions(reader), ...nests && { nest, emptyObjects } },
    };
  }
}
