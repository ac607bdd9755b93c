import type { Span } from "../json/spans.ts";
import { ValueReader } from "../json/values.ts";
import { InputWindow } from "../text/window.ts";
import { Warnings } from "../text/warnings.ts";

/** Sixteen digits that do not follow a decimal point. */
const MAY_HOLD_BIG_INTEGER = /(?:^|[^.\d])\d{16}/;

/** Whether `text` is an integer that does not survive being read as `value` and written again. */
function isRounded(text: string, value: number): boolean {
  return !Number.isSafeInteger(value) && /^-?\d+$/.test(text) && `${value}` !== text;
}

/** Builds the values that `JSON.parse` does, but hands to `keep` an integer that it would round. */
export class IntegerKeepingReader extends ValueReader {
  readonly #keep: (digits: string) => unknown;

  constructor(keep: (digits: string) => unknown) {
    super("number", new Warnings());
    this.#keep = keep;
  }

  override readNumber(text: string): unknown {
    const value = Number(text);
    return isRounded(text, value) ? this.#keep(text) : value;
  }

  override read(span: Span): unknown {
    const text = span.source.text(span.start, span.end);
    return MAY_HOLD_BIG_INTEGER.test(text) ? super.read(span) : JSON.parse(text);
  }
}

const asStrings = /* @__PURE__ */ new IntegerKeepingReader((digits) => digits);

/** `JSON.parse`, but an integer that it would round is a string of its digits. */
export function parseKeepingIntegers(text: string): unknown {
  const value = JSON.parse(text);
  if (!MAY_HOLD_BIG_INTEGER.test(text)) return value;
  const source = InputWindow.of(text.trim());
  return asStrings.read({ source, start: 0, end: source.length });
}
