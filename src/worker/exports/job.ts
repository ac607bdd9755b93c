import type { ExportJsonOptions } from "../../export/options.ts";

/** All that was asked for. What is stored never changes; steps get a copy with what was learnt. */
export interface Job {
  readonly id: string;
  readonly created: string;
  /** The job's own address, which links start with. */
  readonly url: string;
  /** The options, as query parameters. */
  readonly query: string;
  /** Options that take the place of those, such as the guesses of `auto`. */
  readonly settled?: ExportJsonOptions;
  readonly input: {
    readonly key: string;
    readonly size: number;
    readonly etag: string;
    /** Present if the object holds the records that were extracted from the input. */
    readonly holds?: "json" | "ndjson";
  };
  readonly segmentSize: number;
}
