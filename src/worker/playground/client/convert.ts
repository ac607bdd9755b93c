/** One conversion, from a source to a Blob. It runs in the Web Worker. */
import { type Core, draining } from "../../../rows/core.ts";
import { csvToJsonCore } from "../../../streams/csv_to_json.ts";
import { OPERATIONS } from "../../../options/help.ts";
import { optionsFromText } from "../../../options/from_text.ts";
import type { CsvToJsonOptions, JsonToCsvOptions } from "../../../options/types.ts";
import { jsonRows } from "../../../streams/rows.ts";
import { JsonSurvey } from "../../../streams/json_survey.ts";
import { JSON_TO_CSV } from "../../../options/schemas.ts";
import { resolveOptions } from "../../../options/resolve.ts";
import { CsvWriter } from "../../../csv/write/writer.ts";
import type { Sightings } from "../../../shape/flatten/survey.ts";
import type { Chunk } from "../../../text/decoder.ts";
import { RowstreamError } from "../../../text/error.ts";
import type { Warning } from "../../../text/warnings.ts";
import { describeDialect } from "./dialect.ts";
import { findExcerpt } from "./excerpt.ts";
import type { Job, Notice, Report, Result } from "./messages.ts";
import { noticeOf } from "./notice.ts";
import { PreviewSink } from "./preview.ts";
import { chunksOf, sizeOf, textOf } from "./source.ts";

/** Output leaves the heap in Blobs of this size, which the browser may keep on disk. */
const PART_SIZE = 8 * 1024 * 1024;
const WARNINGS_SHOWN = 20;

type Options = JsonToCsvOptions & CsvToJsonOptions;
type Pipeline = [core: Core<Chunk, Uint8Array>, sink: PreviewSink];

export class Conversion {
  readonly #job: Job;
  readonly #report: (report: Report) => void;
  #options: Options = {};

  constructor(job: Job, report: (report: Report) => void) {
    this.#job = job;
    this.#report = report;
  }

  async run(): Promise<void> {
    const { source, direction, entries } = this.#job;
    try {
      // A pattern that never ends costs its own author a click on Cancel.
      this.#options = optionsFromText(OPERATIONS[direction], entries, true);
      if (direction === "csv2json") {
        this.#report({ type: "detected", facts: await describeDialect(source, this.#options) });
      }
      this.#report({ type: "done", result: await this.#convert() });
    } catch (error) {
      // In Safari, other errors have a `line` too: that of the script.
      const notice = noticeOf(error instanceof RowstreamError ? error : { message: `${error}` });
      const excerpt = notice.line === undefined ? undefined : await findExcerpt(
        textOf(source, this.#options.encoding),
        notice.line,
        notice.column ?? 1,
        direction === "csv2json",
      );
      this.#report({ type: "failed", notice, excerpt });
    }
  }

  /** Most files show all their keys early. Only the others pay for a pass that finds them. */
  async #convert(): Promise<Result> {
    try {
      return await this.#pass();
    } catch (error) {
      if (!(error instanceof RowstreamError && error.code === "late-column")) throw error;
    }
    const survey = new JsonSurvey(resolveOptions(this.#options, JSON_TO_CSV));
    await this.#read("Finding all columns", (chunk) => survey.write(chunk));
    return await this.#pass(survey.end());
  }

  async #pass(sightings?: Sightings): Promise<Result> {
    const notices: Notice[] = [];
    let count = 0;
    const onWarning = (warning: Warning) => {
      if (count++ < WARNINGS_SHOWN) notices.push(noticeOf(warning));
    };
    const options = { ...this.#options, onWarning };
    const [core, sink] = this.#job.direction === "json2csv"
      ? toCsv(options, sightings)
      : toJson(options);
    const output = new BlobWriter();
    const keep = (pieces: Iterable<Uint8Array>) => {
      for (const piece of pieces) {
        sink.addOutput(piece);
        output.write(piece);
      }
    };
    let isShown = false;
    try {
      await this.#read("Converting", (chunk) => {
        keep(core.write(chunk));
        if (isShown || !sink.isComplete) return;
        isShown = true;
        this.#report({ type: "preview", preview: sink.preview });
      });
      keep(core.end());
    } finally {
      this.#report({ type: "warnings", notices, count });
    }
    if (!isShown) this.#report({ type: "preview", preview: sink.preview });
    return { output: await output.end(), rowCount: sink.rowCount, hadLateColumn: !!sightings };
  }

  async #read(activity: string, take: (chunk: Chunk) => void): Promise<void> {
    const size = sizeOf(this.#job.source);
    let done = 0;
    for await (const chunk of chunksOf(this.#job.source)) {
      take(chunk);
      done += chunk.length;
      this.#report({ type: "progress", activity, fraction: done / size });
    }
  }
}

function toCsv(options: JsonToCsvOptions, sightings?: Sightings): Pipeline {
  const settings = resolveOptions(options, JSON_TO_CSV);
  const writer = new CsvWriter(options, settings.warnings);
  const sink = new PreviewSink(writer);
  return [draining(jsonRows(sink, settings, sightings), writer), sink];
}

/** The table is read back from the JSON, so that it shows the types that the cells were given. */
function toJson(options: CsvToJsonOptions): Pipeline {
  const core = csvToJsonCore(options);
  const sink = new PreviewSink();
  const reading: JsonToCsvOptions = {
    input: options.output === "ndjson" ? "ndjson" : "json",
    lateColumns: "ignore",
    limits: { depth: Infinity, recordSize: Infinity, columns: Infinity },
  };
  const table = jsonRows(sink, resolveOptions(reading, JSON_TO_CSV));
  function* tap(pieces: Iterable<Uint8Array>, isLast: boolean): Generator<Uint8Array> {
    for (const piece of pieces) {
      Array.from(table.write(piece));
      yield piece;
    }
    if (isLast) Array.from(table.end());
  }
  return [
    { write: (chunk) => tap(core.write(chunk), false), end: () => tap(core.end(), true) },
    sink,
  ];
}

class BlobWriter {
  readonly #parts: Blob[] = [];
  #pieces: Uint8Array<ArrayBuffer>[] = [];
  #pending = 0;

  write(piece: Uint8Array): void {
    this.#pieces.push(piece.slice());
    this.#pending += piece.length;
    if (this.#pending < PART_SIZE) return;
    this.#parts.push(new Blob(this.#pieces));
    this.#pieces = [];
    this.#pending = 0;
  }

  async end(): Promise<Blob> {
    const blob = new Blob([...this.#parts, ...this.#pieces]);
    // A Blob for which there was no room says so only when it is read.
    await blob.slice(-1).arrayBuffer().catch((cause) => {
      throw new Error("The browser has no room for the output. Use the command line", { cause });
    });
    return blob;
  }
}
