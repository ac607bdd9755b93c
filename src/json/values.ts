import { setOwn } from "../path/own.ts";
import { show } from "../text/error.ts";
import { isDigit, MINUS } from "../text/bytes.ts";
import type { Warnings } from "../text/warnings.ts";
import { MAY_HOLD_BIG_NUMBER, type NumberMode, readNumber } from "./numbers.ts";
import { Outline, type Span } from "./spans.ts";
import { readString } from "./strings.ts";
import { END, ENTRY_SIZE, ESCAPED, NULL, START, STRING, type Tape } from "./tape.ts";

/** Builds JavaScript values from valid JSON text. `JSON.parse` does it best, but for big numbers. */
export class ValueReader {
  readonly #mode: NumberMode;
  readonly #onRounded: (text: string) => void;

  constructor(mode: NumberMode, warnings: Warnings) {
    this.#mode = mode;
    this.#onRounded = (text) => {
      if (!warnings.isNew("precision")) return;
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
    if (kind === STRING) return source.text(start, end);
    return kind === ESCAPED ? readString(source, start, end) : this.read({ source, start, end });
  }

  read(span: Span): unknown {
    const text = span.source.text(span.start, span.end);
    if (isNumber(span)) return this.readNumber(text);
    const value = JSON.parse(text);
    if (typeof value === "object" && MAY_HOLD_BIG_NUMBER.test(text) && this.#holdsBigNumber(text)) {
      this.#replaceBigNumbers(value, new Outline(span));
    }
    return value;
  }

  /** A closer look than the first, which 17 ordinary digits are enough to trip. */
  #holdsBigNumber(text: string): boolean {
    for (const [number] of text.matchAll(/\d[\d.]{15,}(?:[eE][+-]?\d+)?|\d[eE][+-]?\d{3}/g)) {
      if (number.length > 18 || !number.includes(".") || /[eE]/.test(number)) return true;
    }
    return false;
  }

  #replaceBigNumbers(root: object, outline: Outline): void {
    const pending: [object, Outline][] = [[root, outline]];
    for (const [container, { children }] of pending) {
      for (const [step, child] of children) {
        const value = (container as Record<string, unknown>)[step];
        if (typeof value === "object" && value !== null) pending.push([value, child]);
        else if (typeof value === "number") {
          setOwn(container, step, this.readNumber(child.source.text(child.start, child.end)));
        }
      }
    }
  }
}

function isNumber({ source, start }: Span): boolean {
  return isDigit(source.bytes[start]) || source.bytes[start] === MINUS;
}
