import { JsonReading } from "../../convert/inputs/json.ts";
import { driveOver } from "../../export/input.ts";
import { resolveOptions, STREAMING } from "../../options/resolve.ts";
import { JSON_TO_CSV } from "../../options/schemas.ts";
import type { Core } from "../../rows/core.ts";
import type { RandomAccess } from "../../rows/random_access.ts";
import type { Sightings } from "../../shape/flatten/survey.ts";
import { csvToJsonCore } from "../../streams/csv_to_json.ts";
import { JsonSurvey } from "../../streams/json_survey.ts";
import { jsonToCsvCore } from "../../streams/json_to_csv.ts";
import { queryTextCore } from "../../streams/query_text.ts";
import { RowstreamError } from "../../text/error.ts";
import { type Warning, Warnings } from "../../text/warnings.ts";
import { openContent } from "../content.ts";
import { HELD_SIZE, typingSize, withSafeRecords, type Workload, workSize } from "../footprint.ts";
import { MEDIA_TYPES } from "../headers.ts";
import type { Bytes } from "../upload.ts";
import type { StreamingTask, Surroundings } from "./task.ts";

type Listener = (warning: Warning) => void;

/** `/json2csv`, `/csv2json` and `/query`: each runs one core over the text. */
export class LiteralTask implements StreamingTask {
  options: Workload;
  readonly #around: Surroundings;
  #body: RandomAccess | undefined;
  #isHeld = false;
  #mayGuess: object | false = false;
  #sightings: Sightings | undefined;

  constructor(around: Surroundings) {
    this.#around = around;
    this.options = around.parameters.options;
    this.#core(this.options);
  }

  get lookahead(): number {
    return this.options.lookahead ?? (this.#looksFar ? HELD_SIZE : STREAMING);
  }

  /** Whether the records of JSON are to be found. */
  get #guesses(): boolean {
    const { route, options: { auto, table } } = this.#around.parameters;
    return route === "json2csv" && (auto === true || table !== undefined);
  }

  get #looksFar(): boolean {
    return this.#isHeld && this.#around.parameters.route === "csv2json";
  }

  get contentType(): string {
    const { route, options: { output, indent } } = this.#around.parameters;
    const isLines = output === undefined ? route === "query" && !indent : output === "ndjson";
    const json = isLines ? MEDIA_TYPES.ndjson : MEDIA_TYPES.array;
    return `${route === "json2csv" ? MEDIA_TYPES.csv : json}; charset=utf-8`;
  }

  workSize(textSize: number): number {
    return workSize({ ...this.options, ...this.#mayGuess }, textSize) +
      (this.#looksFar ? typingSize(textSize) : 0);
  }

  /** The guesses get a pass of their own. A core would hold the input until it has made them. */
  async open(body: RandomAccess): Promise<void> {
    const { policy, warnings } = this.#around;
    this.#body = body;
    this.#isHeld = true;
    if (!this.#guesses) return;
    const read = () => this.#read(body.read(0, body.size));
    const chunks = async function* () {
      yield* (await read()).chunks;
    };
    const { options } = await read();
    const plan = resolveOptions({ ...options, onWarning: warnings.add }, JSON_TO_CSV);
    const guessed = (await JsonReading.open({ chunks }, plan)).plan.options;
    const pinned = { ...guessed, onWarning: undefined, limits: this.options.limits };
    this.options = withSafeRecords(pinned, policy.memory);
  }

  async survey(): Promise<void> {
    if (this.#around.parameters.route !== "json2csv") return;
    const { chunks, options } = await this.#read(this.#body!.read(0, this.#body!.size));
    const survey = new JsonSurvey(resolveOptions(options, JSON_TO_CSV));
    if (!survey.isNeeded) return;
    try {
      for await (const chunk of chunks) {
        survey.write(chunk);
        if (survey.isDone) break;
      }
      this.#sightings = survey.end();
    } catch (error) {
      if (error instanceof RowstreamError && error.code === "limit") await this.#tryFirstRecord();
      throw error;
    }
  }

  /** Only the core notices that a record past a limit is a wrapper, and says how to unwrap it. */
  async #tryFirstRecord(): Promise<void> {
    const body = this.#body!.read(0, this.#body!.size);
    for await (const _ of this.#run(body, undefined, { limit: 1, lookahead: 0 }));
  }

  write(isFirst: boolean): AsyncIterable<Uint8Array> {
    const body = this.#body!.read(0, this.#body!.size);
    return this.#run(body, isFirst ? this.#around.warnings.add : undefined);
  }

  close(): void {
    this.#body = undefined;
  }

  /** A look-ahead that is given does not grow, and bounds what `auto` holds too. */
  prepareStream(): void {
    const { parameters: { route }, policy } = this.#around;
    if (route === "query") return;
    // `auto` may yet choose an option that builds values.
    this.#mayGuess = this.#guesses && { typedJson: true };
    const { limits } = withSafeRecords({ ...this.options, ...this.#mayGuess }, policy.memory);
    this.options = { lookahead: STREAMING, ...this.options, limits };
  }

  stream(body: Bytes): AsyncIterable<Uint8Array> {
    return this.#run(body, this.#around.warnings.add);
  }

  async *#run(body: Bytes, onWarning?: Listener, changes?: object): AsyncGenerator<Uint8Array> {
    const { chunks, options } = await this.#read(body, onWarning);
    yield* driveOver(chunks, this.#core({ ...options, ...changes, onWarning }));
  }

  /** A parameter `encoding` beats a `charset`. */
  async #read(
    body: Bytes,
    onWarning?: Listener,
  ): Promise<{ chunks: AsyncIterable<Uint8Array>; options: object }> {
    const { wrapping, policy, meter } = this.#around;
    const content = await openContent(body, wrapping, policy.maxBodySize, new Warnings(onWarning));
    const options = { encoding: content.charset, ...this.options };
    return { chunks: meter.input(content.chunks), options };
  }

  #core(options: object): Core<Uint8Array, Uint8Array> {
    const { route, path } = this.#around.parameters;
    if (route === "query") return queryTextCore(path, options);
    if (route === "csv2json") return csvToJsonCore(options, this.lookahead);
    return jsonToCsvCore(options, undefined, this.#sightings);
  }
}
