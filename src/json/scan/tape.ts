import { ByteBuffer } from "../../text/buffer.ts";
import type { Position } from "../../text/error.ts";
import { newIntegers } from "../../text/slab.ts";

/** The kinds of entry. Export jobs store these numbers. A string's span leaves out its quotes. */
export const NULL = 0;
export const BOOLEAN = 1;
export const NUMBER = 2;
/** A string whose span is its text. */
export const STRING = 3;
/** A string whose span holds JSON escapes. */
export const ESCAPED = 4;
/** An array or object that was not entered. Its span is JSON text. */
export const JSON_TEXT = 5;
export const EMPTY_OBJECT = 6;
export const EMPTY_ARRAY = 7;
/** Entered containers. The entries of their children follow them. */
export const OBJECT = 8;
export const ARRAY = 9;
/** What a formatter made of a value that was not a string. */
export const FORMATTED = 10;
/** Text that a spreadsheet has to show as it is. */
export const LITERAL = 11;
/** A string that was a `Date`. */
export const DATE = 12;

/** A tag is a shape's id above a kind, so that one lookup can answer for both. */
export const KIND_BITS = 4;
export const KIND_MASK = 15;

/** The four numbers of an entry. `NEXT` is the entry after it and its children. */
export const TAG = 0;
export const START = 1;
export const END = 2;
export const NEXT = 3;
export const ENTRY_SIZE = 4;

/**
 * Records as a flat list of spans. It is where the two sources (JSON text, JavaScript values) meet
 * the table, which therefore has one implementation and builds no objects. An entry is known by the
 * index of its first number.
 */
export class Tape {
  readonly source: ByteBuffer;
  entries: Int32Array = new Int32Array(16);
  /** The end of the entries in use. */
  length = 0;
  /** The end of the entries of whole records. */
  complete = 0;
  /** The value behind each entry, where the source was values and a function will want them. */
  values: unknown[] | undefined;
  /** Where an index of the source lies in the input, if the source is the input. */
  locate: ((index: number) => Position) | undefined;

  constructor(source: ByteBuffer = new ByteBuffer()) {
    this.source = source;
  }

  /** Makes room for `count` more numbers after `length`. */
  grow(length: number, count = ENTRY_SIZE): Int32Array {
    const entries = newIntegers(Math.max(length * 2 + count, 1024));
    entries.set(this.entries.subarray(0, length));
    return this.entries = entries;
  }

  /** Adds an entry without children, and returns it. */
  push(tag: number, start: number, end: number): number {
    const entry = this.length;
    const entries = entry === this.entries.length ? this.grow(entry) : this.entries;
    entries[entry + TAG] = tag;
    entries[entry + START] = start;
    entries[entry + END] = end;
    entries[entry + NEXT] = this.length = entry + ENTRY_SIZE;
    return entry;
  }

  /** Adds an entry whose span is what was written to the source since `start`. */
  pushWritten(tag: number, start: number): number {
    return this.push(tag, start, this.source.length);
  }

  kind(entry: number): number {
    return this.entries[entry + TAG] & KIND_MASK;
  }

  /** Copies the records of another tape from `entry` through `last`, and all bytes between. */
  append(from: Tape, entry: number, last: number): void {
    const first = this.length;
    const source = from.entries;
    const next = source[last + NEXT];
    const shift = this.source.length - source[entry + START];
    this.source.writeSpan(from.source, source[entry + START], source[last + END]);
    if (first + next - entry > this.entries.length) this.grow(first, next - entry);
    this.#move(source, entry, next, first, shift);
    this.complete = this.length;
  }

  /** Drops the whole records. The rest moves to the front, and its spans back by `bytes`. */
  dropComplete(bytes: number): void {
    this.#move(this.entries, this.complete, this.length, 0, -bytes);
    this.complete = 0;
  }

  #move(source: Int32Array, from: number, end: number, to: number, shift: number): void {
    const { entries } = this;
    for (let at = from, target = to; at < end; at += ENTRY_SIZE, target += ENTRY_SIZE) {
      entries[target + TAG] = source[at + TAG];
      entries[target + START] = source[at + START] + shift;
      entries[target + END] = source[at + END] + shift;
      entries[target + NEXT] = source[at + NEXT] + to - from;
    }
    this.length = to + end - from;
  }

  /** Empties a tape that owns its source. */
  clear(): void {
    this.length = this.complete = this.source.length = 0;
    if (this.values) this.values.length = 0;
  }
}
