/** Finds the places where an input can be cut into segments that are converted apart. */
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  CR,
  encode,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from "../text/bytes.ts";

const FOLLOWS_STRING = /* @__PURE__ */ encode(",:]}");
const BESIDE_CELLS = /* @__PURE__ */ encode('",;|');

/** A place between two records: a comma of the array at the top, or the start of a document. */
export interface Cut {
  readonly offset: number;
  readonly isComma: boolean;
}

/**
 * Finds cuts in JSON that is not one record a line. It only counts brackets outside strings, and
 * leaves all checking to the scanner, which later reads each segment. A cut is all the state that
 * there is at that place, so a step can go on from the last one.
 */
export class Cutter {
  readonly cuts: Cut[] = [];
  /** The offset of the next byte. */
  offset: number;
  /** The next cut lies here or later. */
  wanted: number;
  readonly #segmentSize: number;
  readonly #isOneDocument: boolean;
  #depth: number;
  #isInArray: boolean;
  #isInString = false;
  #isEscaped = false;
  /** The last byte outside strings that was not a space. */
  #previous = 0;
  /** A comma is a cut only between two elements. Cutting `[1,]` would make two sound arrays. */
  #comma = -1;

  constructor(from: Cut, segmentSize: number, isOneDocument: boolean) {
    this.offset = from.offset;
    this.wanted = from.offset + segmentSize;
    this.#segmentSize = segmentSize;
    this.#isOneDocument = isOneDocument;
    this.#isInArray = from.isComma;
    this.#depth = from.isComma ? 1 : 0;
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (this.#isEscaped) this.#isEscaped = false;
      else if (this.#isInString) {
        this.#isEscaped = byte === BACKSLASH;
        this.#isInString = byte !== QUOTE;
      } else if (byte > SPACE) this.#token(byte, this.offset + at);
    }
    this.offset += bytes.length;
  }

  #token(byte: number, offset: number): void {
    if (this.#comma >= 0 && byte !== CLOSE_BRACKET) this.#cut(this.#comma, true);
    this.#comma = -1;
    if (byte === QUOTE) this.#isInString = true;
    else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) this.#depth--;
    else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
      if (this.#depth++ === 0) {
        this.#isInArray = byte === OPEN_BRACKET;
        if (offset >= this.wanted && !this.#isOneDocument) this.#cut(offset, false);
      }
    } else if (byte === COMMA && this.#depth === 1 && this.#isInArray && offset >= this.wanted) {
      if (this.#previous !== OPEN_BRACKET && this.#previous !== COMMA) this.#comma = offset;
    }
    this.#previous = byte;
  }

  #cut(offset: number, isComma: boolean): void {
    this.cuts.push({ offset, isComma });
    this.wanted = offset + this.#segmentSize;
  }
}

/*
 * The functions below guess a cut from a sample that starts anywhere in the input, so that nobody
 * has to read up to there first. Each returns an index of the sample, or -1. A guess can be wrong:
 * it holds only if whoever reads the segment before finds a record's end exactly there.
 */

/** The end of a JSON record, with the line break after it if there is one. */
export function guessJsonCut(sample: Uint8Array): number {
  // Of all the brackets in a sample that is longer than a record, a record's own closes furthest out.
  let cut = -1;
  for (let at = outsideString(sample), depth = 0, least = Infinity; at < sample.length; at++) {
    const byte = sample[at];
    if (byte === QUOTE) {
      while (++at < sample.length && sample[at] !== QUOTE) if (sample[at] === BACKSLASH) at++;
    } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
    else if ((byte === CLOSE_BRACE || byte === CLOSE_BRACKET) && --depth < least) {
      least = depth;
      cut = at + 1;
    }
  }
  const lineBreak = sample[cut] === CR ? cut + 1 : cut;
  return sample[lineBreak] === LF ? lineBreak + 1 : cut;
}

/** An index that is in no string: a line break, or a quote after which no string could have ended. */
function outsideString(sample: Uint8Array): number {
  let hasQuote = false;
  for (let at = 1; at < sample.length - 1; at++) {
    if (sample[at] === LF) return at;
    if (sample[at] !== QUOTE || sample[at - 1] === BACKSLASH) continue;
    if (sample[at + 1] > SPACE && !FOLLOWS_STRING.includes(sample[at + 1])) return at;
    hasQuote = true;
  }
  return hasQuote ? sample.length : 0;
}

/** The start of a row of CSV: after the first line break that seems to be in no quoted cell. */
export function guessCsvCut(sample: Uint8Array): number {
  let isQuoted = startsInQuotes(sample);
  for (let at = 0; at < sample.length; at++) {
    if (sample[at] === QUOTE) isQuoted = !isQuoted;
    else if (sample[at] === LF && !isQuoted) return at + 1;
  }
  // A stray quote has misled the count, or the cell is longer than the sample.
  return sample.indexOf(LF) + 1 || -1;
}

/** Text beside a quote is inside the cell, and the number of quotes before it tells the rest. */
function startsInQuotes(sample: Uint8Array): boolean {
  let isEven = true;
  for (let at = sample.indexOf(QUOTE); at >= 0; at = sample.indexOf(QUOTE, at + 1)) {
    if (isText(sample[at - 1])) return isEven;
    isEven = !isEven;
    if (isText(sample[at + 1])) return isEven;
  }
  return false;
}

/** Whether a byte is there, and is neither a quote nor likely to stand between cells. */
function isText(byte: number | undefined): boolean {
  return byte !== undefined && byte > SPACE && !BESIDE_CELLS.includes(byte);
}
