/** Converts segments ahead of the leader. It reports nothing: what is odd, the leader does again. */
import type { Checkpoint, Counts } from "../../rows/checkpoint.ts";
import { Warnings } from "../../text/warnings.ts";
import { Blocks } from "../io/blocks.ts";
import type { Board, Result, Slot } from "./board.ts";
import { type Division, readHead, Reading, type Sizes, type Source } from "./division.ts";
import type { ByteCore } from "./job.ts";

/** After this many new cores, a helper gives up if they cost more than they have converted. */
const FREE_STARTS = 8;

export interface Assignment {
  /** Which of the helpers it is, from 0. */
  readonly index: number;
  readonly format: "json" | "csv";
  readonly sizes: Sizes;
  /** Whether anybody listens to the leader's warnings. */
  readonly isHeard: boolean;
}

export class Helper {
  readonly #makeCore: (warnings: Warnings) => ByteCore;
  readonly #source: Source;
  readonly #board: Board;
  readonly #assignment: Assignment;
  readonly #output = new Blocks((bytes) => this.#slot!.add(bytes));
  #slot: Slot | undefined;
  #warnings = 0;
  /** Bytes of input that gave a clean result. */
  #converted = 0;

  constructor(
    makeCore: (warnings: Warnings) => ByteCore,
    source: Source,
    board: Board,
    assignment: Assignment,
  ) {
    this.#makeCore = makeCore;
    this.#source = source;
    this.#board = board;
    this.#assignment = assignment;
  }

  /** Works until nothing is left. Between steps it yields, and if it has to wait, the frontier. */
  *work(): Generator<number | undefined> {
    for (let start, starts = 1; (start = this.#readHead()); starts++) {
      const head = start[0].position;
      if (yield* this.#convertSegments(...start)) return;
      if ((starts - FREE_STARTS) * head > this.#converted) return;
    }
  }

  /** A new core, which the head has brought into the state of the leader's. */
  #readHead(): [Reading, Division] | undefined {
    const { format, sizes, isHeard } = this.#assignment;
    const warnings = new Warnings(isHeard ? () => this.#warnings++ : undefined);
    const reading = new Reading(this.#makeCore(warnings), this.#source);
    const head = readHead(reading, format, sizes);
    while (!this.#board.isClosed) {
      const { done, value } = head.next();
      if (done) return value && [reading, value];
    }
  }

  /** True if nothing is left, and false if the core is of no further use. */
  *#convertSegments(reading: Reading, division: Division): Generator<number | undefined, boolean> {
    const board = this.#board;
    for (;;) {
      let slot: Slot | undefined;
      let isAhead = false;
      for (let at = board.frontier; !(slot = board.freeSlot(this.#assignment.index));) {
        isAhead = true;
        yield at;
        at = board.frontier;
      }
      const segment = board.claim(isAhead);
      if (segment >= division.count) return true;
      slot.begin(segment);
      yield;
      const { result, isSound } = this.#convert(reading, division, segment, slot);
      slot.finish(result);
      if (result.isClean) this.#converted += result.end - result.start;
      if (!isSound) return false;
      if (result.isClean || result.start < 0) continue;

      // The core will not give this warning again, or find this key new. That is right only if the
      // leader meets them too, and not if they came of starting in the middle of a record.
      for (let at; (at = board.frontier) <= segment;) yield at;
      if (!slot.isConfirmed) return false;
    }
  }

  #convert(
    reading: Reading,
    division: Division,
    segment: number,
    slot: Slot,
  ): { result: Result; isSound: boolean } {
    const [start, end] = [division.cutOf(segment), division.cutOf(segment + 1)];
    if (start < 0 || end <= start) {
      return { result: { start: -1, end: -1, isClean: false }, isSound: true };
    }
    const before = reading.checkpoint()!;
    const warnings = this.#warnings;
    this.#slot = slot;
    let after: Checkpoint | undefined;
    try {
      reading.position = start;
      for (const piece of reading.upToCut(end)) this.#output.write(piece);
      after = reading.checkpoint();
    } catch {
      // If the input is at fault, the leader finds that, and knows the position.
    }
    this.#output.end();
    if (after?.state !== division.state) {
      return { result: { start, end, isClean: false }, isSound: false };
    }
    const isClean = slot.hasRoom && this.#warnings === warnings && after.learnt === before.learnt;
    return { result: { start, end, isClean, ...between(before, after) }, isSound: true };
  }
}

function between(before: Checkpoint, after: Checkpoint): Counts {
  const grown = (name: keyof Counts) => (after[name] ?? 0) - (before[name] ?? 0);
  return {
    bytes: grown("bytes"),
    lines: grown("lines"),
    columns: grown("lines") > 0 ? after.columns ?? 0 : grown("columns"),
    children: grown("children"),
    taped: grown("taped"),
    records: grown("records"),
    idleLines: after.idleLines ?? 0,
    utf8: after.utf8 ?? 0,
  };
}
