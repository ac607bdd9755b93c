/** What an export takes and gives. */
import type { BatchOptions, CommonOptions } from "../options/types.ts";
import type { CsvFormatOptions } from "../csv/write/options.ts";
import type { LinkOptions } from "../shape/linked/options.ts";
import type { SpillOptions } from "./block_store.ts";
import type { RecordOptions } from "../json/select/records.ts";
import type { JsonRewriteOptions, TableOptions } from "../shape/flatten/options.ts";

/** A ZIP archive of CSV files, one gzipped CSV file, or an Excel workbook. */
export type ExportFormat = "zip" | "gzip" | "xlsx";

/** How rows are packed. */
export interface ArchiveOptions {
  /**
   * Without it, the extension of the destination's key decides, and else it is `"zip"`.
   * @default {"zip"}
   */
  format?: ExportFormat;
  /**
   * The most rows in one CSV file of a ZIP archive or in one sheet, the header not counted.
   * @default {1000000}
   */
  rowsPerFile?: number;
  /**
   * What the CSV files are named after, as in `orders-001.csv`. Without it, the destination's key.
   * @default {"export"}
   */
  name?: string;
  /**
   * From 0 for no compression to 9 for the smallest output.
   * @default {2}
   */
  level?: number;
  /**
   * In XLSX, makes date cells of strings that are an ISO 8601 date, or a time with a zone.
   * @default {false}
   */
  isoDates?: boolean;
}

/** What every export takes. Unlike elsewhere, `excel` is true unless it is given. */
export interface ExportOptions<T = unknown>
  extends
    ArchiveOptions,
    LinkOptions,
    SpillOptions,
    TableOptions<T>,
    Omit<CsvFormatOptions, "finalEol">,
    CommonOptions {
  /**
   * Stops the export, ends the source and removes what was uploaded.
   * @default {undefined}
   */
  signal?: AbortSignal;
  /**
   * Is called each time that more has gone to the destination.
   * @default {undefined}
   */
  onProgress?: (progress: ExportProgress) => void;
  /**
   * Is called and awaited once the export is whole, to send its link to somebody.
   * @default {undefined}
   */
  onComplete?: (result: ExportResult) => unknown;
}

/** Options of `exportRecords`. */
export interface ExportRecordsOptions<T = unknown> extends ExportOptions<T>, BatchOptions {}

/** Options of `exportJson`. */
export interface ExportJsonOptions extends ExportOptions, RecordOptions, JsonRewriteOptions {}

/** How far an export has come. */
export interface ExportProgress {
  /** Rows written, headers not counted. */
  readonly rows: number;
  /** Compressed bytes handed to the destination. */
  readonly bytes: number;
}

/** A CSV file or a sheet of an export. */
export interface ExportedFile {
  /** Such as `export-001.csv` or `Sheet1`. */
  name: string;
  /** Its rows, the header not counted. */
  rows: number;
}

/** Where a stored export can be downloaded. */
export interface Link {
  /** The address, which is all that is needed to download it. */
  readonly url: string;
  /** When the address stops working. */
  readonly expires?: Date;
}

/** A finished export. It has a link if its destination gives one. */
export interface ExportResult extends ExportProgress, Partial<Link> {
  /** The format that was written. */
  readonly format: ExportFormat;
  /** Its CSV files or sheets. Without records there is one, of 0 rows. */
  readonly files: readonly ExportedFile[];
}
