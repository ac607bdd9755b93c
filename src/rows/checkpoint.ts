/**
 * What lets several cores share one input. Two cores that have read the same start, and stand
 * between records in the same `state`, make the same output of any bytes that follow. So one can
 * convert a later part of the input, and the other can pass over that part and only count it.
 *
 * Whatever a core remembers from one record to the next therefore has to be in its checkpoint: as
 * a count if positions depend on it, as `state` if output does, and as `learnt` if only a warning
 * or a limit does.
 */

/** How far a core has read, since the start of the input or since an earlier checkpoint. */
export interface Counts {
  /** As UTF-8. */
  readonly bytes: number;
  readonly lines: number;
  /** Characters after the last line break. */
  readonly columns: number;
  /** Children of the JSON array that is open, or top-level values. */
  readonly children: number;
  /** JSON values that the scanner has taped, before any filter. */
  readonly taped: number;
  readonly records: number;
  /** Lines of CSV after the last record. */
  readonly idleLines: number;
  /** 1 once a character beyond ASCII has shown that the input is UTF-8. */
  readonly utf8: number;
}

/** A place between two records, with nothing held back. A count that is left out is 0. */
export interface Checkpoint extends Partial<Counts> {
  readonly state: string;
  /** Grows when the core meets something for the first time, such as a key. */
  readonly learnt?: number;
}

/** A part of the input that another core has read. */
export interface Stretch extends Counts {
  /** Its last bytes, up to {@link LAST_BYTES}. */
  readonly last: Uint8Array;
}

export const LAST_BYTES = 8;

export interface Skipping {
  /** Undefined inside a record or the look-ahead, and if the options tie records to each other. */
  checkpoint(): Checkpoint | undefined;
  /** At a checkpoint, goes on as if it had read `stretch`. */
  skip(stretch: Stretch): void;
}
