/**
 * The seam between readers and writers. A source reads its format and pushes rows into a sink, and
 * neither knows the other's format.
 */
import { type Core, draining, type Outlet } from "./core.ts";
import type { Row } from "./row.ts";

/** Takes the rows of one table. */
export interface RowSink {
  /** Called once, before any row. Without a header, the names are only the columns' numbers. */
  start(names: readonly string[], withHeader: boolean): void;
  row(row: Row): void;
  /**
   * A fast path, called after `row`. A sink that knows the source's format may take further rows
   * straight from it, up to the record numbered `limit`.
   */
  follow?(row: Row, limit: number): void;
  /** Whether the source should pause, so that what was written can be handed on. */
  readonly isFull: boolean;
}

/** A sink that makes bytes of its rows. */
export interface RowWriter extends RowSink, Outlet {}

/** Starts reading into `sink`. The core yields, with no value, whenever the sink has to be drained. */
export type RowSource<Input> = (sink: RowSink) => Core<Input, void>;

/** Joins a source and a writer into a conversion. */
export function connect<Input>(
  source: RowSource<Input>,
  writer: RowWriter,
): Core<Input, Uint8Array> {
  return draining(source(writer), writer);
}
