/** What differs between the three formats. */
import { CsvWriter } from "../csv/write/writer.ts";
import type { RowWriter } from "../rows/sink.ts";
import type { Warnings } from "../text/warnings.ts";
import { type Container, gzipContainer, type Sized, zipContainer } from "./containers.ts";
import type { ExportFormat, ExportOptions } from "./options.ts";
import { SheetWriter } from "../xlsx/write/sheet_writer.ts";
import { SHEET_END, sheetName, sheetPath, workbookFiles } from "../xlsx/write/workbook.ts";

export interface Format {
  readonly extension: string;
  readonly contentType: string;
  /** What closes every part. */
  readonly tail: string;
  /** A part that would grow past this many bytes ends early. */
  readonly maxPartSize: number;
  /** What its `start` writes opens every part. */
  writer(options: ExportOptions, warnings: Warnings): RowWriter;
  container(emit: (data: Sized) => void, modified: Date): Container;
  /** What a person calls a part, counted from 1, and its path in the container. */
  part(number: number, name: string): { name: string; path: string };
  /** The files that follow the parts, by path. */
  otherFiles(parts: number): Record<string, string>;
}

const CSV = {
  tail: "",
  maxPartSize: Infinity,
  writer: (options: ExportOptions, warnings: Warnings) =>
    new CsvWriter({ ...options, excel: options.excel ?? true }, warnings),
  otherFiles: () => ({}),
};

export const FORMATS: Readonly<Record<ExportFormat, Format>> = {
  zip: {
    ...CSV,
    extension: ".zip",
    contentType: "application/zip",
    container: zipContainer,
    part(number, name) {
      const path = `${name}-${String(number).padStart(3, "0")}.csv`;
      return { name: path, path };
    },
  },
  gzip: {
    ...CSV,
    extension: ".csv.gz",
    contentType: "application/gzip",
    container: gzipContainer,
    part: (_, name) => ({ name: `${name}.csv`, path: "" }),
  },
  xlsx: {
    extension: ".xlsx",
    contentType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    tail: SHEET_END,
    // Excel calls a sheet damaged if it needs ZIP64 and its header did not announce that.
    maxPartSize: 4e9,
    writer: (options, warnings) => new SheetWriter(options.isoDates === true, warnings),
    container: zipContainer,
    part: (number) => ({ name: sheetName(number), path: sheetPath(number) }),
    otherFiles: workbookFiles,
  },
};

/** The format and the name that the last part of a path or a key stands for. */
export function fromFileName(path: string): { format?: ExportFormat; name?: string } {
  const [, name, extension] = /([^/\\]*?)(\.zip|\.xlsx|(?:\.csv)?\.gz)?$/i.exec(path)!;
  const formats = ["zip", "xlsx", "gzip"] as const;
  const ending = extension?.toLowerCase().slice(-2);
  return {
    format: formats.find((format) => ending && FORMATS[format].extension.endsWith(ending)),
    name: name.replace(UNFIT_IN_NAME, "_").slice(0, MAX_NAME).toWellFormed() || undefined,
  };
}

/** What would make a path of a name, or keep Windows from unpacking it. */
export const UNFIT_IN_NAME = /[\p{Cc}/\\:*?"<>|]/gu;
export const MAX_NAME = 200;
