/** What `convert` and `inspect` need of an input format. */
import type { CsvDialect } from "../csv/dialect.ts";
import type { BlockStore } from "../export/block_store.ts";
import type { Input } from "../export/input.ts";
import type { Span } from "../json/scan/spans.ts";
import type { RowSink } from "../rows/sink.ts";
import type { Plan } from "../shape/plan.ts";
import type { Schema } from "../text/option_check.ts";
import type { Warnings } from "../text/warnings.ts";
import type { InspectOptions } from "./options.ts";

/** Where a table lies in its file. */
export interface TablePlace {
  /** In JSON, the path of its array or object. */
  readonly path?: string;
  /** In text or in a sheet, its first and last line, from 1. */
  readonly lines?: readonly [first: number, last: number];
  /** In a workbook, the name of its sheet. */
  readonly sheet?: string;
}

/** A table in a file, and how to read it. */
export interface FoundTable extends TablePlace {
  /** The options that read it with nothing guessed. */
  readonly options: InspectOptions;
}

/** What is known of a file apart from its tables. */
export interface FileFacts {
  /** Of text, as a WHATWG label. */
  readonly encoding?: string;
  /** Of CSV. */
  readonly dialect?: CsvDialect;
}

/** One writing of the output. */
export interface Run {
  readonly warnings: Warnings;
  /** Whether the input will not be read again. */
  readonly isLast: boolean;
}

/** A file whose table has been chosen. */
export interface Reading {
  readonly facts: FileFacts;
  /** The table that is read. */
  readonly table: FoundTable;
  /** All the tables of the file, that one first. It may take another pass. */
  tables(): Promise<readonly FoundTable[]> | readonly FoundTable[];
  /** Present if the header is complete only after a pass of its own, with these others. */
  survey?(others: readonly Reading[]): Promise<void>;
  /** Pushes the rows into a sink, and yields whenever that has to be drained. */
  rows(sink: RowSink, run: Run): AsyncIterable<void>;
  /** Present if the input has records: each as JSON text, valid until the next is asked for. */
  records?(run: Run): AsyncIterable<Iterable<Span>>;
}

export interface InputFormat {
  /** The options that it reads. Its plan has only those. */
  readonly schema: Schema;
  /** Whether it is a table, and not records that are yet to be flattened. */
  readonly isTable: boolean;
  /** `head` is the first 64 KiB, or all if there is less. It may throw to say what the file is. */
  recognises(head: Uint8Array): boolean;
  /** Makes its guesses, unless `auto` is false, and warns of what they leave out. */
  open(input: Input, plan: Plan<InspectOptions>, store: BlockStore): Promise<Reading>;
}
