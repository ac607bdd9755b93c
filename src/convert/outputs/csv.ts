import type { CsvFormatOptions } from "../../csv/write/options.ts";
import { CsvWriter } from "../../csv/write/writer.ts";
import { CSV_FORMAT } from "../../options/schemas.ts";
import { type OutputFormat, writingWith } from "./output.ts";

function delimited(delimiter: string): Pick<OutputFormat, "schema" | "write" | "textWriter"> {
  return {
    schema: CSV_FORMAT,
    write: writingWith(({ options, limits, warnings }) =>
      new CsvWriter({ delimiter, ...options as CsvFormatOptions, limits }, warnings)
    ),
    textWriter: (plan) => ({
      format: "csv",
      plan: { ...plan, options: { delimiter, ...plan.options } },
    }),
  };
}

export const csv: OutputFormat = {
  contentType: "text/csv; charset=utf-8",
  extensions: ["csv"],
  ...delimited(","),
};

export const tsv: OutputFormat = {
  contentType: "text/tab-separated-values; charset=utf-8",
  extensions: ["tsv", "tab"],
  ...delimited("\t"),
};
