/** What `convert` needs of an output format. */
import type { BlockStore } from "../../export/block_store.ts";
import type { Span } from "../../json/scan/spans.ts";
import type { RowSink, RowWriter } from "../../rows/sink.ts";
import type { Plan } from "../../shape/plan.ts";
import type { Schema } from "../../text/option_check.ts";
import type { ConvertOptions } from "../options.ts";

/** Asks for a sink for each of its tables, and yields whenever one has to be drained. */
export interface Tables {
  read(open: (name?: string) => RowSink): AsyncIterable<void>;
  /** Small files that go with the tables, given the names of the files that each became. */
  otherFiles?(files: readonly (readonly string[])[]): Record<string, string>;
}

/** The writer of a format of text, as data. */
export interface TextWriter {
  readonly format: "csv" | "json";
  readonly plan: Plan<object>;
}

export interface OutputFormat {
  readonly contentType: string;
  /** Those of a file name that mean this format, the usual one first. */
  readonly extensions: readonly string[];
  /** The options that it reads. Its plan has only those. */
  readonly schema: Schema;
  /** Whether it can hold several tables. */
  readonly hasParts?: boolean;
  /** A chunk is valid until the next is asked for. */
  write(tables: Tables, plan: Plan<ConvertOptions>, store: BlockStore): AsyncIterable<Uint8Array>;
  /** Present if `write` does no more than push the rows into one such writer. */
  textWriter?(plan: Plan<ConvertOptions>): TextWriter;
  /** Present if it can keep records whole, so that they need not become rows. */
  writeRecords?(
    records: AsyncIterable<Iterable<Span>>,
    plan: Plan<ConvertOptions>,
  ): AsyncIterable<Uint8Array>;
}

/** `write` for a format that is one table, and has a {@link RowWriter}. */
export function writingWith(
  make: (plan: Plan<ConvertOptions>) => RowWriter,
): OutputFormat["write"] {
  return async function* (tables, plan) {
    const writer = make(plan);
    for await (const _ of tables.read(() => writer)) {
      const piece = writer.take();
      if (piece) yield piece;
    }
    writer.close?.();
    const piece = writer.take();
    if (piece) yield piece;
  };
}
