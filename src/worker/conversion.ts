/** Runs the cores over a request's content. */
import type { Core } from "../rows/core.ts";
import { csvToJsonCore } from "../streams/csv_to_json.ts";
import { jsonToCsvCore } from "../streams/json_to_csv.ts";
import { queryTextCore } from "../streams/query_text.ts";
import { JsonSurvey } from "../streams/json_survey.ts";
import { JSON_TO_CSV } from "../options/schemas.ts";
import { resolveOptions } from "../options/resolve.ts";
import type { Sightings } from "../shape/flatten/survey.ts";
import { type Warning, Warnings } from "../text/warnings.ts";
import { type Content, openContent, type Wrapping } from "./content.ts";
import { HELD_SIZE } from "./footprint.ts";
import { MIB } from "./options.ts";
import type { Parameters } from "./parameters.ts";
import { Problem } from "./problem.ts";
import type { Bytes } from "./upload.ts";

type Listener = (warning: Warning) => void;

/** Unwinding, sparse tables and paths can make any amount of output from a little input. */
export const GROWTH = { free: 64 * MIB, ratio: 100 };

/** One request's conversion. It can run over the same body more than once. */
export class Conversion {
  readonly #parameters: Parameters;
  readonly #wrapping: Wrapping;
  readonly #maxSize: number;
  readonly #onProgress: (bytes: number) => Promise<void> | undefined;
  #lookahead: number | undefined;
  #sightings: Sightings | undefined;

  /** Throws at once for a bad option. `onProgress` hears of all bytes, and may hold things up. */
  constructor(
    parameters: Parameters,
    wrapping: Wrapping,
    maxSize: number,
    onProgress: (bytes: number) => Promise<void> | undefined,
  ) {
    this.#parameters = parameters;
    this.#wrapping = wrapping;
    this.#maxSize = maxSize;
    this.#onProgress = onProgress;
    this.#core(parameters.options);
  }

  /** Prepares for a body that is all there: it finds every column, or looks further ahead. */
  async survey(body: Bytes): Promise<void> {
    const { operation } = this.#parameters;
    if (operation === "csv2json") this.#lookahead = HELD_SIZE;
    if (operation !== "json2csv") return;
    const { chunks, options } = await this.#open(body);
    const survey = new JsonSurvey(resolveOptions(options, JSON_TO_CSV));
    if (!survey.isNeeded) return;
    for await (const chunk of chunks) {
      survey.write(chunk);
      await this.#onProgress(chunk.length);
    }
    this.#sightings = survey.end();
  }

  /** The output, in pieces that are the reader's to keep. */
  async *run(body: Bytes, onWarning?: Listener): AsyncGenerator<Uint8Array> {
    const { chunks, options } = await this.#open(body, onWarning);
    const core = this.#core({ ...options, onWarning });
    const onProgress = this.#onProgress;
    let allowance = GROWTH.free;
    async function* copy(pieces: Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      for (const piece of pieces) {
        if ((allowance -= piece.length) < 0) throw overgrown();
        yield piece.slice();
        await onProgress(piece.length);
      }
    }
    for await (const chunk of chunks) {
      allowance += GROWTH.ratio * chunk.length;
      yield* copy(core.write(chunk));
      await onProgress(chunk.length);
    }
    yield* copy(core.end());
  }

  /** A parameter `encoding` beats a `charset`. */
  async #open(body: Bytes, onWarning?: Listener): Promise<Content & { options: object }> {
    const content = await openContent(body, this.#wrapping, this.#maxSize, new Warnings(onWarning));
    return { ...content, options: { encoding: content.charset, ...this.#parameters.options } };
  }

  #core(options: object): Core<Uint8Array, Uint8Array> {
    switch (this.#parameters.operation) {
      case "json2csv":
        return jsonToCsvCore(options, undefined, this.#sightings);
      case "csv2json":
        return csvToJsonCore(options, this.#lookahead);
      case "query":
        return queryTextCore(this.#parameters.path, options);
    }
  }
}

function overgrown(): Problem {
  const detail = `The output is more than ${GROWTH.ratio} times as large as the input. ` +
    "Choose fewer columns, unwind less, or convert it with the rowstream command";
  return new Problem(413, "output-too-large", detail);
}
