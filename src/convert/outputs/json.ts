import { type Span, writeIndented } from "../../json/scan/spans.ts";
import { framingOf, indentOf, ListWriter } from "../../json/write/list_writer.ts";
import { CSV_TO_JSON } from "../../options/schemas.ts";
import { jsonWriter, type JsonWriterOptions } from "../../shape/nest/json_writer.ts";
import type { Plan } from "../../shape/plan.ts";
import type { ConvertOptions } from "../options.ts";
import { type OutputFormat, writingWith } from "./output.ts";

const {
  auto,
  emptyObjects,
  output,
  keyColumn,
  indent,
  nest,
  keySeparator,
  arrays,
  arraySeparator,
  exact,
} = CSV_TO_JSON;

function layout(
  usual: "array" | "ndjson",
): Pick<OutputFormat, "schema" | "write" | "textWriter" | "writeRecords"> {
  const withOutput = (plan: Plan<ConvertOptions>) =>
    ({ ...plan, options: { output: usual, auto: true, ...plan.options } }) as Plan<
      JsonWriterOptions
    >;
  return {
    schema: {
      auto,
      nest,
      emptyObjects,
      keySeparator,
      arrays,
      arraySeparator,
      exact,
      ...usual === "array" && { output, keyColumn, indent },
    },
    write: writingWith((plan) => jsonWriter(withOutput(plan))),
    textWriter: (plan) => ({ format: "json", plan: withOutput(plan) }),
    writeRecords: (records, plan) => copy(records, withOutput(plan)),
  };
}

export const json: OutputFormat = {
  contentType: "application/json",
  extensions: ["json"],
  ...layout("array"),
};

export const ndjson: OutputFormat = {
  contentType: "application/x-ndjson",
  extensions: ["ndjson", "jsonl"],
  ...layout("ndjson"),
};

async function* copy(
  batches: AsyncIterable<Iterable<Span>>,
  { options, limits }: Plan<JsonWriterOptions>,
): AsyncGenerator<Uint8Array> {
  const indent = indentOf(options);
  const list = new ListWriter(
    framingOf(options.output === "ndjson" ? "ndjson" : "array", indent),
    limits,
  );
  for await (const records of batches) {
    for (const record of records) {
      list.begin();
      writeIndented(record, indent, 1, list.out);
      list.finish();
      if (list.isFull) yield list.take()!;
    }
  }
  list.close();
  const rest = list.take();
  if (rest) yield rest;
}
