import type { Segment } from "../../path/form.ts";
import type { Chunk } from "../../text/decoder.ts";
import type { Limits } from "../../text/limits.ts";
import type { Warnings } from "../../text/warnings.ts";
import { type JsonInputOptions, JsonReader } from "../scan/reader.ts";
import type { Route } from "./route.ts";
import { type Found, Selection } from "./selection.ts";
import type { Tape } from "../scan/tape.ts";
import type { ValueReader } from "../values/value_reader.ts";

/** Chunks in, batches of matches out. Each batch is valid until the next is asked for. */
export class MatchReader {
  readonly reader: JsonReader;
  readonly route: Route;
  readonly #selection: Selection;

  constructor(
    paths: (readonly Segment[])[],
    located: boolean,
    values: ValueReader,
    options: JsonInputOptions,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    const selection = this.#selection = new Selection(paths, values, limits);
    this.route = selection.route;
    this.reader = new JsonReader(this.route.root, options, limits, warnings);
    if (located || selection.needsLocations) this.reader.scanner.locations = [];
  }

  write(chunk: Chunk): Generator<Found[]> {
    return this.#batches(this.reader.write(chunk));
  }

  *end(): Generator<Found[]> {
    yield* this.#batches(this.reader.end());
    const found: Found[] = [];
    this.#selection.end(found);
    if (found.length > 0) yield found;
  }

  *#batches(tapes: Iterable<Tape>): Generator<Found[]> {
    for (const tape of tapes) {
      const found: Found[] = [];
      try {
        this.#selection.read(tape, this.reader.scanner.locations, found);
      } finally {
        // Matches before a fault come first, however the input was cut.
        if (found.length > 0) yield found;
      }
    }
  }
}
