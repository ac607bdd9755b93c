import { ArchiveWriter } from "../../export/archive_writer.ts";
import { FORMATS } from "../../export/formats.ts";
import type { ExportOptions } from "../../export/options.ts";
import { ARCHIVE, EXPORT_RECORDS, resolveExport } from "../../export/settings.ts";
import { CSV_FORMAT } from "../../options/schemas.ts";
import type { Schema } from "../../text/option_check.ts";
import type { OutputFormat } from "./output.ts";

const { rowsPerFile, name, level, isoDates } = ARCHIVE;
const { finalEol: _, ...LINES } = CSV_FORMAT;

function archive(format: "zip" | "xlsx", schema: Schema): OutputFormat {
  return {
    contentType: FORMATS[format].contentType,
    extensions: [format],
    schema: { rowsPerFile, name, level, ...schema },
    hasParts: true,
    async *write(tables, { options, limits, warnings }, store) {
      const settings = resolveExport(
        { ...options, limits, format } as ExportOptions,
        EXPORT_RECORDS,
      );
      const writer = new ArchiveWriter({ ...settings, warnings }, store);
      yield* writer.write(tables.read((name) => writer.open(name)));
      const files = writer.files.map((parts) => parts.map(({ name }) => name));
      yield* writer.end(format === "zip" ? tables.otherFiles?.(files) : undefined);
    },
  };
}

export const xlsx: OutputFormat = archive("xlsx", { isoDates });
export const zip: OutputFormat = archive("zip", LINES);
