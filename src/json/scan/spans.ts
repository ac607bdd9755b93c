/** Walks JSON text that the scanner has already found valid. */
import type { Step } from "../../path/form.ts";
import { ByteBuffer } from "../../text/buffer.ts";
import * as ascii from "../../text/bytes.ts";
import { readString } from "./strings.ts";
import * as taped from "./tape.ts";
import type { Tape } from "./tape.ts";
import * as tokens from "./tokens.ts";

const {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  LF,
  marksBelow,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} = ascii;
const { END, ESCAPED, START, STRING } = taped;
const { endOfString, endOfWhitespace } = tokens;

/** One JSON value, whole. */
export interface Span {
  readonly source: ByteBuffer;
  readonly start: number;
  readonly end: number;
}

/** The JSON text of an entry that a scanner wrote. */
export function spanOf(tape: Tape, entry: number): Span {
  const kind = tape.kind(entry);
  const quote = kind === STRING || kind === ESCAPED ? 1 : 0;
  const { source, entries } = tape;
  return { source, start: entries[entry + START] - quote, end: entries[entry + END] + quote };
}

/** A span, and those of the values below it, found as they are asked for. */
export class Outline implements Span {
  readonly source: ByteBuffer;
  readonly start: number;
  readonly end: number;
  #children: Map<Step, Outline> | undefined;

  constructor({ source, start, end }: Span) {
    this.source = source;
    this.start = start;
    this.end = end;
  }

  /** Of members with the same name the last counts, as it does for `JSON.parse`. */
  get children(): Map<Step, Outline> {
    if (this.#children) return this.#children;
    const children = this.#children = new Map<Step, Outline>();
    forEachChild(this, (step, child) => children.set(step, new Outline(child)));
    return children;
  }

  /** The same text in a buffer of its own, for when the source is about to change. */
  copy(): Outline {
    const source = new ByteBuffer(this.end - this.start);
    source.writeSpan(this.source, this.start, this.end);
    return new Outline({ source, start: 0, end: source.length });
  }

  /** The value that `steps` lead to, if there is one. */
  find(steps: readonly Step[]): Outline | undefined {
    return steps.reduce<Outline | undefined>((outline, step) => outline?.children.get(step), this);
  }
}

/** Visits the elements or members of a value, if it has any. A member's key starts at `keyStart`. */
export function forEachChild(
  { source, start, end }: Span,
  visit: (step: Step, child: Span, keyStart: number) => void,
): void {
  const { bytes, view } = source;
  const isObject = bytes[start] === OPEN_BRACE;
  if (!isObject && bytes[start] !== OPEN_BRACKET) return;
  for (let at = endOfWhitespace(bytes, start + 1), index = 0; at < end - 1; index++) {
    const keyStart = at;
    let step: Step = index;
    if (isObject) {
      const close = endOfString(bytes, view, at + 1);
      step = readString(source, at + 1, close);
      at = endOfWhitespace(bytes, endOfWhitespace(bytes, close + 1) + 1);
    }
    const childEnd = endOfChild(source, at);
    visit(step, { source, start: at, end: childEnd }, keyStart);
    at = endOfWhitespace(bytes, childEnd);
    if (bytes[at] === COMMA) at = endOfWhitespace(bytes, at + 1);
  }
}

function endOfChild({ bytes, view }: ByteBuffer, start: number): number {
  for (let at = start, depth = 0;; at++) {
    const byte = bytes[at];
    const closes = byte === CLOSE_BRACE || byte === CLOSE_BRACKET;
    if (byte === QUOTE) at = endOfString(bytes, view, at + 1);
    else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
    else if (depth === 0 && (closes || byte === COMMA || byte <= SPACE)) return at;
    else if (closes) depth--;
  }
}

/** Copies a value without the spaces between its tokens. */
export function writeCompact(
  source: ByteBuffer,
  start: number,
  end: number,
  out: ByteBuffer,
): void {
  out.reserve(end - start);
  const { bytes, view } = source;
  const { bytes: target, view: targetView } = out;
  let to = out.length;
  for (let at = start; at < end;) {
    const word = view.getInt32(at, true);
    if (at + 4 <= end && marksBelow(word, 0x23232323) === 0) {
      targetView.setInt32(to, word, true);
      at += 4;
      to += 4;
    } else if (word === 0x20202020) at += 4;
    else if ((word & 0xff) === QUOTE) {
      do {
        if (bytes[at] === BACKSLASH) target[to++] = bytes[at++];
        target[to++] = bytes[at++];
      } while (bytes[at] !== QUOTE);
      target[to++] = bytes[at++];
    } else if (bytes[at++] > SPACE) target[to++] = word;
  }
  out.length = to;
}

/** Copies a value laid out as by `JSON.stringify`, as if it stood `depth` levels deep. */
export function writeIndented(span: Span, indent: string, depth: number, out: ByteBuffer): void {
  const { source, start, end } = span;
  if (indent === "") return writeCompact(source, start, end, out);
  const { bytes, view } = source;
  const newLine = () => {
    out.writeByte(LF);
    out.writeText(indent.repeat(depth));
  };
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      const close = endOfString(bytes, view, at + 1);
      out.writeSpan(source, at, close + 1);
      at = close;
    } else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) {
      out.writeByte(byte);
      const next = endOfWhitespace(bytes, at + 1);
      if (bytes[next] === CLOSE_BRACE || bytes[next] === CLOSE_BRACKET) {
        out.writeByte(bytes[at = next]);
      } else {
        depth++;
        newLine();
      }
    } else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
      depth--;
      newLine();
      out.writeByte(byte);
    } else if (byte > SPACE) {
      out.writeByte(byte);
      if (byte === COMMA) newLine();
      else if (byte === COLON) out.writeByte(SPACE);
    }
  }
}
