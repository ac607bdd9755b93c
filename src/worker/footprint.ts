/** Estimates of the memory that a conversion works in. */
import { isLinked } from "../export/linked_tables.ts";
import { STREAMING } from "../options/resolve.ts";
import type { Limits } from "../text/limits.ts";
import { KIB, MIB } from "./options.ts";

/** The most of a body that is never streamed: 8 MiB, and the form around a file of that size. */
export const HELD_SIZE = 8 * MIB + 16 * KIB;
/** The most that deflate can make of one byte. */
export const MAX_INFLATION = 1032;

const BASE_SIZE = 256 * KIB;
const MOST_KEPT = 6 * MIB;
/** The output of a larger body would seldom fit, and is not compressed in vain. */
const LONGEST_KEPT = 32 * MIB;
/** A core's buffers and tapes, per byte of its largest record or of its look-ahead. */
const PER_BYTE = 8;
/** The same, with options that take each element of an array apart. */
const PER_BYTE_OF_ARRAYS = 24;
/** The same, where a record is built as JavaScript values. The worst is `[{},{},…]`. */
const PER_BYTE_OF_VALUES = 96;
/** The blocks that one table of an archive has in compression. */
const PER_TABLE = 3 * MIB;
/** The tables of one archive may take this share of the memory. */
const TABLES_SHARE = 0.6;
const LEAST_TABLES = 4;

/** The options that memory depends on. */
export interface Workload {
  readonly limits: Required<Limits>;
  readonly lookahead?: number;
  readonly [name: string]: unknown;
}

/** What one run over `textSize` bytes works in. */
export function workSize(options: Workload, textSize: number): number {
  const { limits, lookahead = STREAMING, unwind, arrays, extendedJson, transpose } = options;
  const takesApart = unwind || arrays || extendedJson || transpose || isLinked(options as object);
  const record = Math.min(textSize, limits.recordSize);
  const ahead = Math.min(textSize, Math.max(limits.recordSize, lookahead));
  return BASE_SIZE + Math.max(
    (takesApart ? PER_BYTE_OF_ARRAYS : PER_BYTE) * ahead,
    buildsValues(options) ? PER_BYTE_OF_VALUES * record : 0,
  );
}

/** What CSV needs beside that, to learn its types from more than the usual look-ahead. */
export function typingSize(textSize: number): number {
  return Math.min(textSize, HELD_SIZE);
}

/** What a workbook needs beside that: its shared strings, their offsets, and a sample of rows. */
export function workbookSize({ limits }: Workload, textSize: number): number {
  return Math.min(1.5 * limits.sharedStrings, textSize) + typingSize(textSize);
}

/** What an archive of this many tables needs beside that. */
export function archiveSize(tables: number, textSize: number): number {
  return Math.min(tables * PER_TABLE, BASE_SIZE + 32 * textSize);
}

/** How much compressed output is worth keeping, to save a second run. */
export function keptSize(bodySize: number, textSize: number): number {
  return bodySize > LONGEST_KEPT ? 0 : Math.min(BASE_SIZE + 4 * textSize, MOST_KEPT);
}

/** The options with a `recordSize` that keeps a record that is built as values within `memory`. */
export function withSafeRecords<Options extends Workload>(
  options: Options,
  memory: number,
): Options {
  const most = Math.max(Math.floor(memory / 160), 512 * KIB);
  if (!buildsValues(options) || options.limits.recordSize <= most) return options;
  return { ...options, limits: { ...options.limits, recordSize: most } };
}

/** The options with as many linked tables as `memory` has room to fill from `textSize` bytes. */
export function withSafeTables(options: Workload, memory: number, textSize: number): Workload {
  const { limits } = options;
  const room = Math.max(TABLES_SHARE * memory, LEAST_TABLES * PER_TABLE);
  if (!isLinked(options as object) || archiveSize(limits.tables, textSize) <= room) return options;
  return { ...options, limits: { ...limits, tables: Math.floor(room / PER_TABLE) } };
}

/** `extendedJson` and filters in paths build values too, but have always had the full `recordSize`. */
function buildsValues({ parseJson, pairs, typedJson, where }: Workload): boolean {
  return Boolean(parseJson || pairs || typedJson || where);
}
