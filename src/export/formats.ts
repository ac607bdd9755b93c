/** What differs between the three formats. */
import { CsvWriter } from "../csv/write/writer.ts";
import type { RowWriter } from "../rows/sink.ts";
import type { Warnings } from "../text/warnings.ts";
import { SheetWriter } from "../xlsx/write/sheet_writer.ts";
import { type SheetEntry, sheetName, sheetPath, workbookFiles } from "../xlsx/write/workbook.ts";
import { type Container, type Emit, gzipContainer, MAX_PLAIN_SIZE } from "./containers.ts";
import type { ExportFormat, ExportOptions } from "./options.ts";
import { zipContainer } from "./zip.ts";

/** What goes around the rows of each part of a table. It is known once the table has started. */
export interface Frame {
  /** What opens a part whose columns hold cells of these widths. */
  head(widths: readonly number[]): Uint8Array;
  tail(rows: number): Uint8Array;
  /** The cells that the filter of a sheet covers, such as `A1:C9`. */
  filter(rows: number): string | undefined;
}

/** Writes the rows of a table, and leaves its header to the frame. */
export interface PartWriter extends RowWriter, Frame {
  /** The next row goes into a part that has this many rows before it. */
  startPart(rowsBefore: number): void;
  /** The widths of the rows since `startPart`, the first time that it is asked. */
  takeWidths(hasMoreRows: boolean): readonly number[] | undefined;
}

export interface Format {
  readonly extension: string;
  readonly contentType: string;
  /** A part whose size is not known in advance ends early once it has this many bytes. */
  readonly maxPartSize: number;
  writer(options: ExportOptions, warnings: Warnings): PartWriter;
  container(emit: Emit, modified: Date): Container;
  /** What a part of an export is to be called, counted from 1. */
  numbered(name: string, part: number): string;
  /** A valid name of a file or a sheet, made of any text and a suffix that has to survive. */
  partName(wanted: string, suffix: string): string;
  /** Where a part lies in the container, from its name and its number among all parts. */
  path(name: string, number: number): string;
  /** The files that follow the parts, by path. */
  otherFiles(parts: readonly SheetEntry[]): Record<string, string>;
}

class CsvPartWriter extends CsvWriter implements PartWriter {
  #head: Uint8Array = new Uint8Array(0);

  override start(names: readonly string[], withHeader: boolean): void {
    super.start(names, withHeader);
    this.#head = this.take()?.slice() ?? this.#head;
  }

  head = (): Uint8Array => this.#head;
  tail = (): Uint8Array => new Uint8Array(0);
  filter(): undefined {}
  startPart(): void {}
  takeWidths(): undefined {}
}

const CSV = {
  writer: (options: ExportOptions, warnings: Warnings) =>
    new CsvPartWriter({ ...options, excel: options.excel ?? true }, warnings),
  partName: (wanted: string, suffix: string) => `${fitName(wanted) || "_"}${suffix}.csv`,
  path: (name: string) => name,
  otherFiles: () => ({}),
};

export const FORMATS: Readonly<Record<ExportFormat, Format>> = {
  zip: {
    ...CSV,
    extension: ".zip",
    contentType: "application/zip",
    maxPartSize: MAX_PLAIN_SIZE,
    container: zipContainer,
    numbered: (name, part) => `${name}-${String(part).padStart(3, "0")}`,
  },
  gzip: {
    ...CSV,
    extension: ".csv.gz",
    contentType: "application/gzip",
    maxPartSize: Infinity,
    container: gzipContainer,
    numbered: (name) => name,
  },
  xlsx: {
    extension: ".xlsx",
    contentType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    maxPartSize: MAX_PLAIN_SIZE,
    writer: (options, warnings) => new SheetWriter(options.isoDates === true, warnings),
    container: zipContainer,
    numbered: (_, part) => `Sheet${part}`,
    partName: sheetName,
    path: (_, number) => sheetPath(number),
    otherFiles: workbookFiles,
  },
};

/** `name` as a file can have it. The name of an export has room left for its part's number. */
function fitName(name: string, length = MAX_NAME + 20): string {
  return name.replace(UNFIT_IN_NAME, "_").slice(0, length).toWellFormed();
}

/** The format and the name that the last part of a path or a key stands for. */
export function fromFileName(path: string): { format?: ExportFormat; name?: string } {
  const [, name, extension] = /([^/\\]*?)(\.zip|\.xlsx|(?:\.csv)?\.gz)?$/i.exec(path)!;
  const formats = ["zip", "xlsx", "gzip"] as const;
  const ending = extension?.toLowerCase().slice(-2);
  return {
    format: formats.find((format) => ending && FORMATS[format].extension.endsWith(ending)),
    name: fitName(name, MAX_NAME) || undefined,
  };
}

/** What would make a path of a name, or keep Windows from unpacking it. */
export const UNFIT_IN_NAME = /[\p{Cc}/\\:*?"<>|]/gu;
export const MAX_NAME = 200;
