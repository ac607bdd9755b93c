/** A conversion as plain data, from which each thread makes a core of its own. */
import type { CsvInputOptions } from "../../csv/read/options.ts";
import type { CsvFormatOptions } from "../../csv/write/options.ts";
import type { CommonOptions, JsonToCsvOptions } from "../../options/types.ts";
import type { Core } from "../../rows/core.ts";
import { connect, type RowSink, type RowWriter } from "../../rows/sink.ts";
import type { Sightings } from "../../shape/flatten/survey.ts";
import type { JsonWriterOptions } from "../../shape/nest/json_writer.ts";
import type { Plan } from "../../shape/plan.ts";
import type { JsonSurvey } from "../../streams/json_survey.ts";
import type { Warnings } from "../../text/warnings.ts";
import { load } from "./lazy.ts";

type PlanData<Options> = Omit<Plan<Options>, "warnings">;

export type Reader =
  | { format: "json"; plan: PlanData<JsonToCsvOptions>; sightings?: Sightings }
  | { format: "csv"; plan: PlanData<CsvInputOptions> };

export type Writer =
  | { format: "csv"; plan: PlanData<CsvFormatOptions> }
  | { format: "json"; plan: PlanData<JsonWriterOptions> };

/** Without a writer, it is a survey of the keys of JSON. */
export interface Job {
  readonly reader: Reader;
  readonly writer?: Writer;
}

export type ByteCore = Core<Uint8Array, Uint8Array>;

/** The job without its listeners, which cannot be sent to another thread. */
export function asData({ reader, writer }: Job): Job {
  function strip<Side extends Reader | Writer>(side: Side): Side {
    const { options, limits, lookahead } = side.plan;
    const { onWarning: _, ...data } = options as CommonOptions;
    return { ...side, plan: { options: data, limits, lookahead } };
  }
  return { reader: strip(reader), writer: writer && strip(writer) };
}

/** Loads the modules that a job needs, and no others. Returns what makes its cores. */
export async function coreMaker(
  { reader, writer }: Job,
): Promise<(warnings: Warnings) => ByteCore> {
  if (!writer) {
    const { JsonSurvey } = await load("../../streams/json_survey");
    return (warnings) => surveying(new JsonSurvey({ ...reader.plan, warnings } as Plan<object>));
  }
  const [read, write] = await Promise.all([readerOf(reader), writerOf(writer)]);
  return (warnings) => connect((sink) => read(sink, warnings), write(warnings));
}

/** A survey as a core without output. Its caller ends it. */
export function surveying(survey: JsonSurvey): ByteCore {
  return {
    write: (chunk) => (survey.write(chunk), []),
    end: () => [],
    isDone: () => survey.isDone,
    skipping: survey.skipping,
  };
}

async function readerOf(
  reader: Reader,
): Promise<(sink: RowSink, warnings: Warnings) => Core<Uint8Array, void>> {
  if (reader.format === "csv") {
    const { CsvRows } = await load("../../streams/csv_rows");
    return (sink, warnings) => new CsvRows(sink, { ...reader.plan, warnings });
  }
  const { jsonRows } = await load("../../streams/rows");
  return (sink, warnings) => jsonRows(sink, { ...reader.plan, warnings }, reader.sightings);
}

export async function writerOf(
  { format, plan }: Writer,
): Promise<(warnings: Warnings) => RowWriter> {
  if (format === "csv") {
    const { CsvWriter } = await load("../../csv/write/writer");
    return (warnings) => new CsvWriter({ ...plan.options, limits: plan.limits }, warnings);
  }
  const { jsonWriter } = await load("../../shape/nest/json_writer");
  return (warnings) => jsonWriter({ ...plan, warnings });
}
