import { LF, SPACE } from "../../text/bytes.ts";
import type { Stretch } from "../../rows/checkpoint.ts";
import { type Position, RowstreamError, show, wordingOf } from "../../text/error.ts";
import { type Limits, pastLimit } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { NearJson } from "./near_json.ts";
import { JsonScanner } from "./scanner.ts";
import { SKIPPED } from "./shape.ts";
import { endOfWhitespace } from "./tokens.ts";

/** How a document that is laid out over several lines begins. */
const OPENS_A_DOCUMENT = /^\s*(?:\[|\{\s*$)/;

/**
 * Stands between the decoder and the scanner, and blanks each line that is not JSON by itself, so
 * that positions stay true. It steps aside if the first line shows that the input is not NDJSON:
 * skipping lines of one document would make records of its scraps.
 */
export class LineFilter {
  readonly input: InputWindow = new InputWindow();
  readonly #output: InputWindow;
  readonly #limits: Required<Limits>;
  readonly #warnings: Warnings;
  readonly #probe = new InputWindow();
  readonly #isLenient: boolean;
  #isNdjson: boolean | undefined;
  #line = 1;
  /** No line break lies before this index. */
  #searched = 0;

  constructor(
    output: InputWindow,
    isNdjson: boolean,
    isLenient: boolean,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    this.#output = output;
    this.#isNdjson = isNdjson || undefined;
    this.#isLenient = isLenient;
    this.#limits = limits;
    this.#warnings = warnings;
    this.#probe.closed = true;
  }

  /** Undefined once the scanner sees all of the input, and so knows better. */
  locateEnd(): Position | undefined {
    return this.#isNdjson === false ? undefined : this.#locate(0, this.input.length);
  }

  /** Whether it knows what the input is, and holds no part of a line. */
  get canSkip(): boolean {
    return this.#isNdjson !== undefined && this.input.length === 0;
  }

  skip({ bytes, lines }: Stretch): void {
    this.input.offset += bytes;
    this.#line += lines;
  }

  /** Moves whole lines to the output after each append to the input. */
  *pass(appends: Iterable<void>): Generator<void, void, void> {
    const { input } = this;
    const { recordSize } = this.#limits;
    for (const _ of appends) {
      if (this.#output.offset + this.#output.length === 0) this.#output.offset = input.offset;
      let start = 0;
      while (start < input.length && this.#isNdjson !== false) {
        const found = input.bytes.subarray(0, input.length).indexOf(LF, this.#searched);
        const end = this.#searched = found < 0 ? input.length : found + 1;
        if (end - start > recordSize + 1) {
          yield;
          throw pastLimit("recordSize", recordSize, this.#locate(start, start));
        }
        if (found < 0 && !input.closed) break;
        const fault = this.#faultIn(start, end);
        if (fault) {
          yield;
          this.#skip(start, end, fault);
        }
        this.#forward(start, end);
        start = end;
        this.#line++;
      }
      if (this.#isNdjson === false) this.#forward(start, start = input.length);
      if (start > 0) input.discard(start);
      this.#searched = input.length;
      this.#output.closed = input.closed;
      yield;
    }
  }

  #forward(start: number, end: number): void {
    this.#output.writeSpan(this.input, start, end);
    this.#output.seal(start >= this.input.asciiFrom);
  }

  #faultIn(start: number, end: number): RowstreamError | undefined {
    if (endOfWhitespace(this.input.bytes, start) >= end) return;
    const probe = this.#probe;
    probe.length = 0;
    probe.writeSpan(this.input, start, this.input.bytes[end - 1] === LF ? end - 1 : end);
    probe.seal(false);
    try {
      const scanner = new JsonScanner(probe, SKIPPED, this.#limits, false);
      if (this.#isLenient) scanner.nearJson = new NearJson(true, new Warnings());
      scanner.scan();
      this.#isNdjson = true;
    } catch (error) {
      if (!(error instanceof RowstreamError)) throw error;
      this.#isNdjson ??= !OPENS_A_DOCUMENT.test(probe.text());
      if (this.#isNdjson) return error;
    }
  }

  #skip(start: number, end: number, fault: RowstreamError): void {
    const { input } = this;
    const text = input.text(start, end).trimEnd();
    const cause = wordingOf(fault).found;
    const at = this.#locate(start, start + fault.offset!);
    this.#warnings.send("bad-row", `Skipped the line ${show(text)}. ${cause}`, at, undefined, text);
    input.bytes.fill(SPACE, start, input.bytes[end - 1] === LF ? end - 1 : end);
  }

  #locate(lineStart: number, index: number): Position {
    const column = 1 + this.input.countCharacters(lineStart, index);
    return { line: this.#line, column, offset: this.input.offset + index };
  }
}
