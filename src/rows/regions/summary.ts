/** A row as the region finder sees it, whatever format it came from. */
import { isMissingMark, splitAmount } from "./amounts.ts";

/** What a cell looks like. The looks from {@link NUMBER} on are values. */
export const EMPTY = 0;
/** `n/a` or `--`. */
export const MISSING = 1;
export const TEXT = 2;
/** Also an amount, a percentage or a boolean. */
export const NUMBER = 3;
/** Also a time. */
export const DATE = 4;

export interface RowSummary {
  /** The text of each cell, without the spaces around it. */
  readonly cells: readonly string[];
  readonly looks: readonly number[];
  /** How many cells have text, and how many there are up to the last of those. */
  readonly filled: number;
  readonly reach: number;
  /** How many cells are values. */
  readonly values: number;
  /** The line of a text or the row of a sheet, from 1. */
  readonly line: number;
  readonly followsBlank: boolean;
  /** How many rows it stands for: a sample may leave out those that only continue a long run. */
  weight: number;
}

const DATE_START =
  /^(?:\d{1,4}([-/.])\d\d?\1\d|\d\d?[-/ .]+\p{L}{3,9}[-/ .,]+\d|\p{L}{3,9}\.? \d\d?, \d{4}|\d+:\d\d|\d\d?\/\d\d?$|\d{4}[-/年]\d\d?(?!\d)|\d{8}[\d:T[])/u;

/**
 * Summarises a row. Give numbers as their digits and dates in ISO 8601. A row that comes out with
 * `filled` 0 is blank: leave it out, and set `followsBlank` for the next.
 */
export function summarize(
  texts: readonly string[],
  line: number,
  followsBlank: boolean,
): RowSummary {
  const cells = texts.map((text) => text.trim());
  const looks = cells.map(lookOf);
  return {
    cells,
    looks,
    filled: countOf(looks, (look) => look > EMPTY),
    reach: looks.findLastIndex((look) => look > EMPTY) + 1,
    values: countOf(looks, (look) => look > TEXT),
    line,
    followsBlank,
    weight: 1,
  };
}

function lookOf(text: string): number {
  if (text === "") return EMPTY;
  if (text.length > 48) return TEXT;
  if (/^(?:-?\d+(?:[.,]\d+)?%?|true|false)$/i.test(text)) return NUMBER;
  if (!/\d/.test(text)) return isMissingMark(text) ? MISSING : TEXT;
  if (DATE_START.test(text)) return DATE;
  // A percent sign, or the flag of an estimate.
  return splitAmount(text.replace(/ ?[%*#]$/, "")) ? NUMBER : TEXT;
}

export function countOf<Item>(
  items: readonly Item[],
  test: (item: Item, index: number) => unknown,
): number {
  return items.reduce((count, item, i) => test(item, i) ? count + 1 : count, 0);
}

/** Whether a row could name columns: it has several cells, and no value but years or dates. */
export function isNames(row: RowSummary): boolean {
  return row.filled > 1 && (row.values === 0 || isPeriods(row));
}

/** Whether the values of a row are years or dates that follow each other, after its other names. */
export function isPeriods({ cells, looks, values, reach }: RowSummary): boolean {
  if (looks[0] > TEXT || values < 2) return false;
  // The axis of a matrix, or the numbers that stand for names in `,0,1,2`.
  const isAxis = looks[0] === EMPTY && values === reach - 1 &&
    cells.slice(2, reach).every((text, i) => +text > +cells[i + 1]);
  if (isAxis) return true;
  const periods = cells.filter((text, i) => looks[i] === DATE || /^(?:19|20)\d\d$/.test(text));
  const isSorted = (sign: number) =>
    periods.every((text, i) => i === 0 || !(sign * (+text - +periods[i - 1]) < 0));
  return periods.length === values && new Set(periods).size > 1 &&
    (isSorted(1) || isSorted(-1));
}

/** Whether a row is a comment, or reads `Key: value`. */
export function isLabelled({ cells: [first, second = ""] }: RowSummary): boolean {
  return (/[:：]$/.test(first) && !/[:：]$/.test(second)) || (first[0] === "#" && second === "");
}
