/** How a file is divided: a head that every thread reads, segments, and a tail for the leader. */
import { guessCsvCut, guessJsonCut } from "../../export/cutter.ts";
import type { Checkpoint } from "../../rows/checkpoint.ts";
import type { ByteCore } from "./job.ts";

const KIB = 1024;
const MIB = 1024 * KIB;
const CHUNK_SIZE = 256 * KIB;
/** Columns that are not fixed by then are not worth waiting for. The look-ahead ends at 32 MiB. */
const MAX_HEAD = 48 * MIB;
/** The last rows of a table may be its totals, which only a core that sees the end can tell. */
const TAIL = 4 * KIB;
const RECORDS_IN_SAMPLE = 4;

/** The input. What `read` returns is valid until the next call. */
export interface Source {
  readonly size: number;
  read(start: number, end: number): Uint8Array;
}

/** In bytes. Tests make them tiny. */
export interface Sizes {
  /** The least of the head, which has to hold the look-ahead. */
  readonly head: number;
  /** The most of a segment's input, and what its output should come to. */
  readonly segment: number;
  /** The least that a cut is guessed from. */
  readonly sample: number;
  /** The most of a segment's output. Memory that is never written costs nothing. */
  readonly slot: number;
}

export const SIZES: Sizes = { head: MIB + 128 * KIB, segment: MIB, sample: 4 * KIB, slot: 4 * MIB };

/** A core on its way through a file. */
export class Reading {
  readonly core: ByteCore;
  readonly source: Source;
  position = 0;

  constructor(core: ByteCore, source: Source) {
    this.core = core;
    this.source = source;
  }

  /** Converts the input up to `end`. It stops early if the core needs no more. */
  *upTo(end: number): Generator<Uint8Array> {
    while (this.position < end && !this.core.isDone?.()) {
      const start = this.position;
      this.position = Math.min(start + CHUNK_SIZE, end);
      yield* this.core.write(this.source.read(start, this.position));
    }
  }

  /** The same up to a cut. A core may leave the end of a large chunk for later, so the last is small. */
  *upToCut(cut: number): Generator<Uint8Array> {
    yield* this.upTo(cut - 1);
    yield* this.upTo(cut);
  }

  checkpoint(): Checkpoint | undefined {
    return this.core.skipping?.checkpoint();
  }
}

export interface Division {
  /** The state of a core after the head. Only a core in that state can share its work. */
  readonly state: string;
  readonly count: number;
  /** The offset at or after which a segment is cut from the one before. */
  startOf(segment: number): number;
  /** The guess at where exactly, or -1. */
  cutOf(segment: number): number;
}

/**
 * Converts the head: all up to a cut at which the header, the dialect and the types are settled.
 * It depends on the file and the options alone, so that each thread gets the same division, and a
 * core that is ready for any segment, without being told. Undefined if there is no such cut.
 */
export function* readHead(
  reading: Reading,
  format: "json" | "csv",
  sizes: Sizes,
): Generator<Uint8Array, Division | undefined> {
  const { source } = reading;
  const last = source.size - TAIL;
  const guess = format === "json" ? guessJsonCut : guessCsvCut;
  function cutAfter(offset: number, sampleSize: number): number {
    const index = guess(source.read(offset, Math.min(offset + sampleSize, last)));
    return index < 0 ? -1 : offset + index;
  }

  let written = 0;
  let sample = sizes.sample;
  for (let at = sizes.head; at < Math.min(last, MAX_HEAD); at += Math.ceil(at / 8)) {
    const cut = cutAfter(at, sample);
    sample = Math.min(2 * sample, Math.max(sizes.segment, sizes.sample));
    for (const piece of reading.upToCut(cut)) {
      written += piece.length;
      yield piece;
    }
    const checkpoint = reading.checkpoint();
    if (!checkpoint) continue;

    const start = reading.position;
    const size = Math.ceil(sizes.segment / Math.max(written / start, 1));
    const recordSize = Math.ceil(start / (checkpoint.taped || checkpoint.records || 1));
    sample = Math.max(Math.min(RECORDS_IN_SAMPLE * recordSize, size), sizes.sample);
    const startOf = (segment: number) => start + segment * size;
    return {
      state: checkpoint.state,
      count: Math.max(Math.floor((last - sample - start) / size), 0),
      startOf,
      cutOf: (segment) => cutAfter(startOf(segment), sample),
    };
  }
}
