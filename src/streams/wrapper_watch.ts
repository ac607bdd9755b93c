import type { JsonRecords, RecordSource } from "../json/select/records.ts";
import { END, ENTRY_SIZE, JSON_TEXT, NEXT, START, TAG, type Tape } from "../json/scan/tape.ts";
import { endOfWhitespace } from "../json/scan/tokens.ts";
import { joinEscaped } from "../shape/key_names.ts";
import { type Layout, stepsTo } from "../shape/flatten/layout.ts";
import { OPEN_BRACE, OPEN_BRACKET } from "../text/bytes.ts";
import type { Chunk } from "../text/decoder.ts";
import { RowstreamError, show } from "../text/error.ts";
import { limitOf } from "../text/limits.ts";
import type { Warnings } from "../text/warnings.ts";

/** Notices an input that is one object around an array of records, and suggests its path. */
export class WrapperWatch implements RecordSource<Chunk> {
  readonly #records: JsonRecords;
  readonly #layout: Layout;
  readonly #warnings: Warnings;
  #hasLooked = false;
  #path: string | undefined;

  constructor(records: JsonRecords, layout: Layout, warnings: Warnings) {
    this.#records = records;
    this.#layout = layout;
    this.#warnings = warnings;
  }

  write(chunk: Chunk): Iterable<Tape> {
    const tapes = this.#records.write(chunk);
    return this.#hasLooked ? tapes : this.#watch(tapes);
  }

  *end(): Generator<Tape> {
    yield* this.#watch(this.#records.end());
    const path = this.#path;
    const { documents, hasArray } = this.#records.outline;
    if (path === undefined || documents > 1 || hasArray) return;
    this.#warnings.send(
      "wrapped-records",
      `Input is one object and gives one row, but ${show(path)} in it is an array of records`,
      {},
      (option) => `Set ${option("select", path)} to get a row for each`,
    );
  }

  *#watch(tapes: Iterable<Tape>): Generator<Tape> {
    try {
      for (const tape of tapes) {
        if (!this.#hasLooked) this.#path = this.#largestList(tape);
        this.#hasLooked = true;
        yield tape;
      }
    } catch (error) {
      throw this.#hasLooked || this.#records.outline.hasArray ? error : withHint(error);
    }
  }

  /** The path of the largest array of objects in the first record of a tape. */
  #largestList(tape: Tape): string | undefined {
    const { entries, source: { bytes } } = tape;
    let path: string | undefined;
    let largest = 0;
    for (let entry = ENTRY_SIZE; entry < entries[NEXT]; entry += ENTRY_SIZE) {
      const start = entries[entry + START];
      const size = entries[entry + END] - start;
      const field = this.#layout.fieldOf(entries[entry + TAG]);
      if (!field || tape.kind(entry) !== JSON_TEXT || size <= largest) continue;
      if (bytes[start] !== OPEN_BRACKET) continue;
      if (bytes[endOfWhitespace(bytes, start + 1)] !== OPEN_BRACE) continue;
      path = joinEscaped(stepsTo(field), ".", false);
      largest = size;
    }
    return path;
  }
}

/** A first record that is past a limit is most often a wrapper. */
function withHint(error: unknown): unknown {
  if (!(error instanceof RowstreamError) || limitOf(error) !== "recordSize") {
    return error;
  }
  const { line, column, offset, record } = error;
  return new RowstreamError(
    "limit",
    "Input starts with an object that is larger than a record may be",
    { line, column, offset, record },
    (option) =>
      `Name the records in it with ${option("select")}, or raise ${option("limits.recordSize")}`,
  );
}
