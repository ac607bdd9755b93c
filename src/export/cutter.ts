import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from "../text/bytes.ts";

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
