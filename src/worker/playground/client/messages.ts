/** What the page asks of a Web Worker, and what it hears back. */
import type { ColumnInfo } from "../../../convert/column_stats.ts";
import type { TableInfo } from "../../../convert/inspect.ts";
import type { ConvertOptions, InputFormatName, Progress } from "../../../convert/options.ts";
import type { CellType } from "../../../rows/cell.ts";
import type { WarningCode } from "../../../text/warnings.ts";
import type { Picks } from "./model/picks.ts";

export interface Request {
  readonly files: readonly File[];
  readonly options: ConvertOptions;
}

/** Each kind of job, with what it needs and what it gives. */
export interface Jobs {
  read: { request: Request; result: Reading };
  list: { request: Request; result: Listing };
  save: { request: Order; result: Saved };
}

/** A download. Only a workbook has more than one part. */
export interface Order {
  readonly files: readonly File[];
  readonly parts: readonly Part[];
}

/** A table of the input, with the picks of its sheet and of those that are linked to it. */
export interface Part {
  /** Of its sheet, if there are several parts. */
  readonly name?: string;
  readonly options: ConvertOptions;
  readonly picks: ReadonlyMap<string, Picks>;
}

export type Job = { [Kind in keyof Jobs]: { kind: Kind } & Jobs[Kind]["request"] }[keyof Jobs];

export type Report<Result> =
  | { readonly type: "progress"; readonly progress: Progress }
  | { readonly type: "early" | "done"; readonly result: Result }
  | { readonly type: "failed"; readonly failure: Failure };

/** A table, and after it those that are linked to it. */
export interface Reading {
  readonly format: InputFormatName;
  readonly sheets: readonly Sheet[];
  /** The options that were chosen for the user. */
  readonly guesses: ConvertOptions;
  readonly notices: readonly Notice[];
  /** False while only the start of the input has been read. */
  readonly isWhole: boolean;
}

export interface Sheet {
  readonly name?: string;
  readonly columns: readonly ColumnInfo[];
  readonly rowCount: number;
  /** The first rows. Each is a list of {@link Value} as JSON, which is quick to pass to the page. */
  readonly rows: readonly string[];
}

export type Value = readonly [type: CellType, text: string];

export interface Listing {
  readonly tables: readonly TableInfo[];
  /** Rows were counted only this far. */
  readonly limit: number;
}

export interface Saved {
  readonly blob: Blob;
  readonly notices: readonly Notice[];
}

/** A warning or an error, taken apart so that the page can word it. */
export interface Notice {
  readonly code?: WarningCode;
  /** What was found, and where. */
  readonly found: string;
  /** The way out, with options called as the page calls them. */
  readonly advice?: string;
  readonly remedies: readonly Remedy[];
  /** The column that it is about, if that is only one. */
  readonly column?: string;
}

/** An option that advice names, with a value if it gives one. */
export interface Remedy {
  readonly name: string;
  readonly text?: string;
}

export interface Failure extends Notice {
  readonly excerpt?: Excerpt;
}

/** The input around a fault. */
export interface Excerpt {
  readonly line: number;
  readonly column: number;
  /** The lines above. */
  readonly previous: readonly string[];
  /** The faulty line, up to the fault and from it on. */
  readonly before: string;
  readonly after: string;
}
