/** The passes of a conversion, on several threads where it is of one plain file of text. */
import type { Conversion } from "../../convert/conversion.ts";
import { CsvReading } from "../../convert/inputs/csv.ts";
import { JsonReading } from "../../convert/inputs/json.ts";
import type { Run } from "../../convert/reading.ts";
import { connect } from "../../rows/sink.ts";
import { JsonSurvey } from "../../streams/json_survey.ts";
import { type Reader, type Writer, writerOf } from "../threads/job.ts";
import { convertInThreads, type PlainFile, surveyInThreads } from "../threads/threads.ts";
import type { Source } from "./sources.ts";

export class Threaded {
  readonly #conversion: Conversion;
  readonly #reading: JsonReading | CsvReading | undefined;
  readonly #file: PlainFile | undefined;

  constructor(conversion: Conversion, [source]: readonly Source[]) {
    const reading = conversion.onlyReading;
    const isText = reading instanceof JsonReading || reading instanceof CsvReading;
    this.#conversion = conversion;
    this.#reading = isText ? reading : undefined;
    // Neither a pipe nor the content of a gzip file can be read from any offset.
    this.#file = isText && reading.input.random ? source : undefined;
  }

  async survey(): Promise<void> {
    const reading = this.#reading;
    if (reading instanceof JsonReading && this.#conversion.maySkipSurvey) {
      const survey = new JsonSurvey(reading.plan);
      const label = this.#label("Finding the columns");
      if (survey.isNeeded && await surveyInThreads(this.#file, survey, reading.plan, label)) {
        reading.adopt(survey.end());
      }
    }
    await this.#conversion.survey();
  }

  async write(run: Run): Promise<AsyncIterable<Uint8Array>> {
    return await this.#writeInThreads(run) ?? this.#conversion.write(run);
  }

  async #writeInThreads({ warnings }: Run): Promise<AsyncIterable<Uint8Array> | undefined> {
    const reading = this.#reading;
    const writer = this.#conversion.textWriter as Writer | undefined;
    if (!reading || !writer) return undefined;
    const reader: Reader = reading instanceof CsvReading
      ? { format: "csv", plan: reading.plan }
      : { format: "json", plan: reading.plan, sightings: reading.sightings };
    const core = connect(
      (sink) => reading.start(sink, warnings),
      (await writerOf(writer))(warnings),
    );
    const options = { label: this.#label("Converting"), isHeard: warnings.isHeard };
    return convertInThreads(this.#file, core, { reader, writer }, options);
  }

  #label(activity: string): string | undefined {
    return this.#conversion.plan.options.onProgress && activity;
  }
}
