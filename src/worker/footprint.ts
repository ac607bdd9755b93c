/** Estimates of the memory that a conversion needs, from what is known before it starts. */
import { STREAMING } from "../options/resolve.ts";
import { KIB, MIB } from "./options.ts";
import type { Parameters } from "./parameters.ts";

/** The most of a body that is held in memory: 8 MiB, and the form around a file of that size. */
export const HELD_SIZE = 8 * MIB + 16 * KIB;
/** The most that deflate can make of one byte. */
export const MAX_INFLATION = 1032;

const BASE_SIZE = 256 * KIB;
const MOST_KEPT = 4 * MIB;
/** A core's buffers and tapes, per byte of its largest record or of its look-ahead. */
const PER_BYTE = 8;
/** The same, with options that take each element of an array apart. */
const PER_BYTE_OF_ARRAYS = 24;

/** What one run over `textSize` bytes works in. */
export function workSize({ options }: Parameters, textSize: number): number {
  const { limits, lookahead = STREAMING, unwind, arrays, extendedJson } = options;
  const perByte = unwind || arrays || extendedJson ? PER_BYTE_OF_ARRAYS : PER_BYTE;
  return BASE_SIZE + perByte * Math.min(textSize, Math.max(limits.recordSize, lookahead));
}

/** How much output is worth keeping, to save a second run. */
export function keptSize(textSize: number): number {
  return Math.min(BASE_SIZE + 4 * textSize, MOST_KEPT);
}
