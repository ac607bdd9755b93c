import { setOwn } from "../../path/own.ts";
import { show } from "../../text/error.ts";
import { isDigit, MINUS, OPEN_BRACE, OPEN_BRACKET } from "../../text/bytes.ts";
import { readDecimal } from "../../text/decimal.ts";
import type { Warnings } from "../../text/warnings.ts";
import { MAY_HOLD_BIG_NUMBER, type NumberMode, readNumber } from "./numbers.ts";
import { Outline, type Span } from "../scan/spans.ts";
import { readString } from "../scan/strings.ts";
import { DATE, END, ENTRY_SIZE, ESCAPED, NULL, START, STRING, type Tape } from "../scan/tape.ts";

/** Builds JavaScript values from valid JSON text. `JSON.parse` does it best, with two exceptions. */
export class ValueReader {
  readonly #mode: NumberMode;
  readonly #onRounded: (text: string) => void;

  constructor(mode: NumberMode, warnings: Warnings) {
    this.#mode = mode;
    this.#onRounded = (text) => {
      if (!warnings.isNew("precision", Number.isFinite(Number(text)))) return;
      warnings.send(
        "precision",
        `Number ${show(text)} was rounded to ${Number(text)}`,
        {},
        (option) => `Set ${option("bigNumbers", "bigint", "text")} to keep its digits`,
      );
    };
  }

  readNumber(text: string): unknown {
    return readNumber(text, this.#mode, this.#onRounded);
  }

  readEntry(tape: Tape, entry: number): unknown {
    const original = tape.values?.[entry / ENTRY_SIZE];
    if (original !== undefined) return original;
    const { source, entries } = tape;
    const kind = tape.kind(entry);
    const start = entries[entry + START];
    const end = entries[entry + END];
    if (kind === NULL) return null;
    if (kind === STRING || kind === DATE) return source.text(start, end);
    return kind === ESCAPED ? readString(source, start, end) : this.read({ source, start, end });
  }

  read(span: Span): unknown {
    const { source, start, end } = span;
    if (isNumber(span)) {
      const value = this.#mode === "verbatim" ? NaN : readDecimal(source.bytes, start, end);
      return Number.isNaN(value) ? this.readNumber(source.text(start, end)) : value;
    }
    const text = source.text(start, end);
    const needsCare = (this.#mode === "verbatim" && MAY_BE_RESPELLED.test(text)) ||
      (MAY_HOLD_BIG_NUMBER.test(text) && this.#holdsBigNumber(text)) ||
      (text.includes("\\") && ESCAPE_IN_KEY.test(text) && confusesKeys());
    return needsCare ? this.#build(new Outline(span)) : JSON.parse(text);
  }

  /** A closer look than the first, which 17 ordinary digits are enough to trip. */
  #holdsBigNumber(text: string): boolean {
    for (const [number] of text.matchAll(/\d[\d.]{15,}(?:[eE][+-]?\d+)?|\d[eE][+-]?\d{3}/g)) {
      if (number.length > 18 || !number.includes(".") || /[eE]/.test(number)) return true;
    }
    return false;
  }

  /** Builds containers by hand, and leaves only strings and literals to `JSON.parse`. */
  #build(root: Outline): unknown {
    const pending: [object, Outline][] = [];
    const begin = (outline: Outline) => {
      const { source, start, end } = outline;
      const first = source.bytes[start];
      if (isNumber(outline)) return this.readNumber(source.text(start, end));
      if (first !== OPEN_BRACE && first !== OPEN_BRACKET) {
        return JSON.parse(source.text(start, end));
      }
      const container = first === OPEN_BRACE ? {} : [];
      pending.push([container, outline]);
      return container;
    };
    const value = begin(root);
    for (const [container, { children }] of pending) {
      for (const [step, child] of children) setOwn(container, step, begin(child));
    }
    return value;
  }
}

/** Matches all JSON text with a number that JavaScript would print in another way. */
const MAY_BE_RESPELLED = /\.\d*0(?!\d)|\d[eE][-+\d]|-0|0\.0{6}|[\d.]{16}/;
const ESCAPE_IN_KEY = /\\.[^"\\]*"\s*:/;
let isConfused: boolean | undefined;

/** V8 15 can take a key that has an escape for another that it has seen, which has a backslash. */
function confusesKeys(): boolean {
  return isConfused ??= "\\" in JSON.parse('[{"_":0,"\\\\":0},{"_":0,"\\n":0}]')[1] ||
    "\\" in JSON.parse('{"_":0,"\\n":0}');
}

function isNumber({ source, start }: Span): boolean {
  return isDigit(source.bytes[start]) || source.bytes[start] === MINUS;
}
