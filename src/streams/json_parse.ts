import { MatchReader } from "../json/select/matches.ts";
import { JsonRecords, recordPath, warnOfEmptyFilter } from "../json/select/records.ts";
import type { Found } from "../json/select/selection.ts";
import { Shape } from "../json/scan/shape.ts";
import { NEXT, type Tape } from "../json/scan/tape.ts";
import { ValueReader } from "../json/values/value_reader.ts";
import type { Chunk, TextInput } from "../text/decoder.ts";
import type { Core } from "../rows/core.ts";
import { conflict } from "../text/option_check.ts";
import { withGuesses } from "./auto.ts";
import { CoreStream, givingValues } from "./core_stream.ts";
import type { Parsed } from "./types.ts";
import type { JsonParseOptions } from "../options/types.ts";
import { JSON_PARSE } from "../options/schemas.ts";
import { resolveOptions } from "../options/resolve.ts";
import type { Plan } from "../shape/plan.ts";

/** JSON text in, batches of values out. */
export function jsonParseCore(given: JsonParseOptions): Core<Chunk, unknown[]> {
  const plan = resolveOptions(given, JSON_PARSE);
  const { options, warnings } = plan;
  const values = new ValueReader(options.bigNumbers ?? "number", warnings);
  const needsPaths = options.map !== undefined || (options.emit ?? "value") !== "value";
  const { context, keyColumn, fieldNames, transpose } = options;
  if (needsPaths && (context ?? keyColumn ?? fieldNames ?? transpose) !== undefined) {
    throw conflict("A record that is put together has no path of its own", "map", "emit");
  }
  return withGuesses(plan, (plan) => (needsPaths ? locatedValues : plainValues)(plan, values));
}

function plainValues(
  { options, lookahead, limits, warnings }: Plan<JsonParseOptions>,
  values: ValueReader,
): Core<Chunk, unknown[]> {
  const records = new JsonRecords(new Shape(0, true), options, false, lookahead, limits, warnings);
  function* build(tapes: Iterable<Tape>): Generator<unknown[]> {
    for (const tape of tapes) {
      const batch = [];
      for (let entry = 0; entry < tape.complete; entry = tape.entries[entry + NEXT]) {
        batch.push(values.readEntry(tape, entry));
      }
      yield batch;
    }
  }
  return { write: (chunk) => build(records.write(chunk)), end: () => build(records.end()) };
}

function locatedValues(
  { options, limits, warnings }: Plan<JsonParseOptions>,
  values: ValueReader,
): Core<Chunk, unknown[]> {
  const { map, emit = "value" } = options;
  const { segments, text } = recordPath(options, false, limits);
  const matches = new MatchReader([segments], true, values, options, limits, warnings);
  let hasMatched = false;
  function* build(batches: Iterable<Found[]>): Generator<unknown[]> {
    for (const found of batches) {
      hasMatched = true;
      const batch = found.flatMap((match) => {
        const path = match.location.slice(1);
        const built = match.value === undefined ? values.read(match.text) : match.value;
        const value = map ? map(built, path) : built;
        if (value === undefined) return [];
        // A whole document has no key, and so stands under its number.
        const key = match.location.at(-1);
        return [emit === "value" ? value : emit === "entry" ? [key, value] : { value, path }];
      });
      if (batch.length > 0) yield batch;
    }
  }
  return {
    write: (chunk) => build(matches.write(chunk)),
    *end() {
      yield* build(matches.end());
      if (hasMatched) return;
      if (options.where !== undefined) warnOfEmptyFilter(options.where, warnings);
      else if (text !== undefined) matches.route.warnOfNoMatch(text, warnings);
    },
  };
}

/**
 * Reads values from a stream of JSON text: the matches of `select`, or without it the records.
 * Only those are built. With `batch`, each chunk is an array of them.
 *
 * @typeParam T The type of a chunk, taken on trust. With `batch`, name an array: `<User[]>`.
 * @typeParam Batch Inferred from `batch`.
 *
 * @example
 * ```ts
 * import { JsonParseStream } from "@rowstream/core";
 *
 * const file = new File(['{"rows":[{"mag":4.5},{"mag":2}]}'], "quakes.json");
 * const strong = file.stream().pipeThrough(new JsonParseStream({ select: "$.rows[?@.mag > 3]" }));
 * for await (const quake of strong) console.log(quake); // => { mag: 4.5 }
 * ```
 */
export class JsonParseStream<T = unknown, Batch extends boolean = boolean>
  extends CoreStream<TextInput, Parsed<T, Batch>> {
  /**
   * Makes the stream. A fault in the input errors both of its ends with a `RowstreamError`.
   *
   * @param options How to read and write. Later changes to the object change nothing.
   * @throws {RowstreamError} At once, if an option is bad or a path does not parse.
   */
  constructor(options: JsonParseOptions & { batch?: Batch } = {}) {
    super(givingValues(jsonParseCore(options), options.batch));
  }
}
