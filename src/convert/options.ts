/** The options of `convert` and `inspect`. */
import type { CsvInputOptions } from "../csv/read/options.ts";
import type { CsvFormatOptions } from "../csv/write/options.ts";
import type { SpillOptions } from "../export/block_store.ts";
import type { ArchiveOptions } from "../export/options.ts";
import type { LinkOptions } from "../shape/linked/options.ts";
import type { JsonToCsvOptions, TableToJsonOptions } from "../options/types.ts";
import type { SheetChoice } from "../xlsx/read/options.ts";

/** What can be read. `"json"` includes NDJSON, and `"csv"` any other delimiter. */
export type InputFormatName = "json" | "ndjson" | "csv" | "tsv" | "xlsx" | "records";

/** What can be written. A ZIP archive holds CSV files. */
export type OutputFormatName = "csv" | "tsv" | "json" | "ndjson" | "xlsx" | "zip";

/** How far a pass over a file has come. */
export interface Progress {
  /** What the pass is for, such as `"Finding the columns"`. */
  readonly activity: string;
  /** The name of the file, if it has one. */
  readonly name?: string;
  /** Bytes read so far. */
  readonly bytes: number;
  /** Bytes in all, if that is known. */
  readonly size?: number;
}

/**
 * Options of `inspect`: those of `jsonToCsv` and `csvToJson`, and a few more. Where the input is
 * CSV, `delimiter` and the like describe the input.
 */
export interface InspectOptions
  extends
    Omit<JsonToCsvOptions, "auto" | "badRows" | "nullText" | "lateColumns">,
    Omit<TableToJsonOptions, keyof JsonToCsvOptions>,
    Pick<CsvInputOptions, "badRows" | "nullText">,
    SheetChoice,
    SpillOptions {
  /**
   * The format of the input. Without it, the content decides.
   * @default {undefined}
   */
  from?: InputFormatName;
  /**
   * With `false`, only the options that are given are used, as in `jsonToCsv` and `csvToJson`.
   * @default {true}
   */
  auto?: boolean;
  /**
   * Stops the work, and ends the source.
   * @default {undefined}
   */
  signal?: AbortSignal;
  /**
   * Is called after each chunk that is read.
   * @default {undefined}
   */
  onProgress?: (progress: Progress) => void;
}

/** Options of `convert`. */
export interface ConvertOptions
  extends InspectOptions, LinkOptions, Omit<ArchiveOptions, "format"> {
  /**
   * The format of the output. Without it or `filename`, JSON gives CSV and a table gives JSON.
   * @default {undefined}
   */
  to?: OutputFormatName;
  /**
   * The name to download the output under. Its extension is the default for `to`.
   * @default {undefined}
   */
  filename?: string;
  /**
   * A first column of this name has the name of the file that each row comes from.
   * @default {undefined}
   */
  fileColumn?: string;
  /**
   * How CSV is written, where the options of the same names would describe a CSV input.
   * @default {undefined}
   */
  write?: CsvFormatOptions;
}
