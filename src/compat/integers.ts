import { spanOf } from "../json/scan/spans.ts";
import { ENTRY_SIZE, type Tape } from "../json/scan/tape.ts";
import { ValueReader } from "../json/values/value_reader.ts";
import { ByteBuffer } from "../text/buffer.ts";
import { CLOSE_BRACKET, COMMA, DOT, isDigit, OPEN_BRACKET } from "../text/bytes.ts";
import { Warnings } from "../text/warnings.ts";
import { InputWindow } from "../text/window.ts";

/** A double holds every integer that has fewer digits. */
const BIG = 16;

/** Builds the values that `JSON.parse` does, but hands to `keep` an integer that it would round. */
export class IntegerKeepingReader extends ValueReader {
  readonly #keep: (digits: string) => unknown;
  readonly #batch = new ByteBuffer();

  constructor(keep: (digits: string) => unknown) {
    super("number", new Warnings());
    this.#keep = keep;
  }

  override readNumber(text: string): unknown {
    const value = Number(text);
    const isRounded = !Number.isSafeInteger(value) && /^-?\d+$/.test(text) && `${value}` !== text;
    return isRounded ? this.#keep(text) : value;
  }

  /** The values of a tape whose entries have no children. As one array they parse much faster. */
  readAll(tape: Tape): unknown[] {
    const batch = this.#batch;
    batch.length = 0;
    const suspects = [];
    for (let entry = 0; entry < tape.complete; entry += ENTRY_SIZE) {
      const { source, start, end } = spanOf(tape, entry);
      batch.writeByte(entry === 0 ? OPEN_BRACKET : COMMA);
      if (mayHoldBigInteger(source.bytes, start, end)) {
        suspects.push(entry);
        batch.writeText("0");
      } else batch.writeSpan(source, start, end);
    }
    batch.writeByte(CLOSE_BRACKET);
    const values = JSON.parse(batch.text());
    for (const entry of suspects) values[entry / ENTRY_SIZE] = this.readEntry(tape, entry);
    return values;
  }
}

/** Every long run of digits covers one of the bytes that this looks at. */
function mayHoldBigInteger(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start + BIG - 1; at < end; at += BIG) {
    if (!isDigit(bytes[at])) continue;
    let first = at;
    while (first > start && isDigit(bytes[first - 1])) first--;
    while (at < end && isDigit(bytes[at])) at++;
    if (at - first >= BIG && bytes[first - 1] !== DOT) return true;
  }
  return false;
}

const asStrings = /* @__PURE__ */ new IntegerKeepingReader((digits) => digits);

/** `JSON.parse`, but an integer that it would round is a string of its digits. */
export function parseKeepingIntegers(text: string): unknown {
  const value = JSON.parse(text);
  if (text.length < BIG || !/(?<![.\d])\d{16}/.test(text)) return value;
  const source = InputWindow.of(text.trim());
  return asStrings.read({ source, start: 0, end: source.length });
}
