import { ArchiveWriter } from "../../export/archive_writer.ts";
import { FORMATS } from "../../export/formats.ts";
import type { ExportOptions } from "../../export/options.ts";
import { ARCHIVE, EXPORT_RECORDS, LINKS, resolveExport } from "../../export/settings.ts";
import { CSV_FORMAT } from "../../options/schemas.ts";
import type { Schema } from "../../text/option_check.ts";
import type { OutputFormat } from "./output.ts";

const { rowsPerFile, name, level, isoDates } = ARCHIVE;
const { finalEol: _, ...LINES } = CSV_FORMAT;

function archive(format: "zip" | "xlsx", schema: Schema): OutputFormat {
  return {
    contentType: FORMATS[format].contentType,
    extensions: [format],
    schema: { ...LINKS, rowsPerFile, name, level, ...schema },
    hasParts: true,
    async *write(tables, { options, limits, warnings }, store) {
      const settings = resolveExport(
        { ...options, limits, format } as ExportOptions,
        EXPORT_RECORDS,
      );
      const writer = new ArchiveWriter({ ...settings, warnings }, store);
      const otherFiles = (files: string[][]) =>
        format === "zip" && tables.otherFiles?.(files) || {};
      yield* writer.write(tables.read((name) => writer.open(name)), otherFiles);
    },
  };
}

export const xlsx: OutputFormat = archive("xlsx", { isoDates });
export const zip: OutputFormat = archive("zip", LINES);
