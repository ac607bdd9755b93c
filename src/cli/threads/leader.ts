/**
 * Converts one file with the help of other threads, to exactly what one thread makes of it.
 *
 * The leader goes through the file in order, with the one core whose warnings and errors count.
 * Where a helper has converted a segment, the leader puts out that result and its core only counts
 * what it has passed over. It does so if its own core stands between two records at exactly the
 * byte where the helper guessed a start, and the helper ended between two records with no error,
 * warning or new key. Anything else the leader converts itself. So a helper that is wrong, slow or
 * dead costs time and changes nothing.
 *
 * All output goes through the leader, straight from the helpers' memory. File systems let one
 * thread at a time extend a file anyway, and this way a pipe is served like a file.
 */
import { LAST_BYTES } from "../../rows/checkpoint.ts";
import type { Board, Slot } from "./board.ts";
import { type Division, readHead, type Reading, type Sizes } from "./division.ts";

/** After this many useless results in a row from each helper, the rest is done without them. */
const MAX_MISSES = 16;
/** A result is waited for this many times as long as it would take to do the work instead. */
const PATIENCE = 2;
/** Progress is reported at least this often. */
const STEP = 1024 * 1024;

export class Leader {
  /** The bytes of input that helpers have converted. */
  helped = 0;
  readonly #reading: Reading;
  readonly #board: Board;
  /** The least time in which it has converted a segment, in milliseconds. */
  #fastest = Infinity;

  constructor(reading: Reading, board: Board) {
    this.#reading = reading;
    this.#board = board;
  }

  /** Yields the output, and undefined after each step through the input. */
  *convert(format: "json" | "csv", sizes: Sizes): Generator<Uint8Array | undefined> {
    const reading = this.#reading;
    try {
      const division = yield* readHead(reading, format, sizes);
      if (division) yield* this.#convertSegments(division);
    } finally {
      this.#board.close();
    }
    const { size } = reading.source;
    while (reading.position < size && !reading.core.isDone?.()) {
      yield* reading.upTo(Math.min(reading.position + STEP, size));
      yield;
    }
    yield* reading.core.end();
  }

  *#convertSegments(division: Division): Generator<Uint8Array | undefined> {
    const board = this.#board;
    for (let segment = 0, misses = 0; segment < division.count; segment++) {
      board.advance(segment);
      const slot = board.slotOf(segment);
      const outcome = slot && (yield* this.#take(slot, division));
      if (outcome === "taken") misses = 0;
      else if (outcome === "odd" && ++misses > MAX_MISSES * board.helpers) return;
      else if (outcome === undefined) {
        const start = performance.now();
        yield* this.#reading.upTo(division.startOf(segment + 1));
        this.#fastest = Math.min(this.#fastest, performance.now() - start);
      }
      yield;
    }
  }

  /** Gets past the segment of a slot, unless its result does not come in time. */
  *#take(slot: Slot, { state }: Division): Generator<Uint8Array, "taken" | "odd" | undefined> {
    const reading = this.#reading;
    const result = slot.awaitResult(this.#fastest === Infinity ? 0 : PATIENCE * this.#fastest);
    if (!result || result.start < 0) return undefined;
    const { start, end, isClean } = result;
    yield* reading.upToCut(start);
    const isAtStart = reading.position === start && reading.checkpoint()?.state === state;
    if (isAtStart) slot.confirm();
    if (!isAtStart || !isClean) {
      yield* reading.upTo(end);
      return "odd";
    }
    if (slot.output.length > 0) yield slot.output;
    const last = reading.source.read(Math.max(end - LAST_BYTES, start), end);
    reading.core.skipping!.skip({ ...result, last });
    reading.position = end;
    this.helped += end - start;
    return "taken";
  }
}
