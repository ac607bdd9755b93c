/**
 * What programs write around and inside JSON that JSON does not allow. The scanner asks only where
 * it would refuse the input, so valid JSON pays nothing. A form is overwritten with spaces, which
 * keeps lines and columns true, and the scanner goes on.
 */
import { COMMA, isWhitespace, LF, QUOTE, SPACE } from "../../text/bytes.ts";
import type { Position } from "../../text/error.ts";
import type { Warnings } from "../../text/warnings.ts";
import type { InputWindow } from "../../text/window.ts";

/** Where the scanner stands: outside all values, or before a value, a child that may be the end, or a mark. */
export type Situation = "start" | "outside" | "value" | "child" | "mark";

/** The window ends too soon to tell. */
export const WAIT = "wait";

export interface Form {
  readonly name: keyof typeof FATES;
  readonly start: number;
  readonly end: number;
}

const FATES = {
  comment: "Comments were passed over",
  comma: "Commas that no value follows were passed over",
  word: "NaN and Infinity were read as text",
  separator: "Record separators were passed over",
  script: "The script around the data was passed over",
  fence: "The Markdown fence, and all outside it, was passed over",
};

/** How much text may stand before the data. */
const MAX_PREFIX = 4096;
const RECORD_SEPARATOR = 0x1e;
const WORD = /^(?:NaN|-?Infinity)/;
/** `var rows =`, `export default`, `callback(`, or a guard such as `)]}'` or `while(1);`. */
const SCRIPT =
  /^(?:(?:[\w$.\s;=&|]|\[["'\w]+\]|["'][\w ]*["'])*?(?:=|\(|\bdefault)|\)\]\}',?|(?:for ?\(;;\)|while ?\(1\));)\s*(?=[[{])/;
const FENCE = /^(?:[^]*?\n)??```\w*(?=\s)/;

export class NearJson {
  /** False if the forms are only recognised, for the advice in an error. */
  readonly mends: boolean;
  /** How many Markdown fences it has met. */
  fences = 0;
  readonly #warnings: Warnings;

  constructor(mends: boolean, warnings: Warnings) {
    this.mends = mends;
    this.#warnings = warnings;
  }

  /** The form that starts at `at`, if there is one. `closer` would end the array or object around it. */
  find(
    window: InputWindow,
    at: number,
    situation: Situation,
    closer: number,
  ): Form | typeof WAIT | undefined {
    const { bytes, length, closed } = window;
    const form = (name: Form["name"], end: number): Form => ({ name, start: at, end });
    const isOutside = situation === "start" || situation === "outside";
    if (at === length) return undefined;
    if (isOutside && bytes[at] === RECORD_SEPARATOR) return form("separator", at + 1);
    if (situation === "outside" && bytes[at] === COMMA) return form("comma", at + 1);
    if (situation === "child" && bytes[at] === closer) {
      let before = at;
      while (isWhitespace(bytes[before - 1])) before--;
      return { name: "comma", start: bytes[before - 1] === COMMA ? before - 1 : at, end: at };
    }
    const text = ascii(window, at, situation === "start" ? MAX_PREFIX : 9);
    const mayGrow = !closed && at + text.length === length;
    const isIn = (...words: string[]) => mayGrow && words.some((word) => word.startsWith(text));
    if (situation === "outside" && /^[);]/.test(text)) return form("script", at + 1);
    if (situation === "outside" && text.startsWith("```")) return form("fence", at + 3);
    if ((situation === "value" || situation === "child") && WORD.test(text)) {
      return form("word", at + WORD.exec(text)![0].length);
    }
    if (situation === "start") {
      const fence = FENCE.exec(text);
      const script = SCRIPT.exec(text);
      if (script && !fence?.[0].startsWith("`")) return form("script", at + script[0].length);
      if (fence && !/^\/[/*]/.test(text)) return form("fence", at + fence[0].length);
      // A heading of Markdown looks like a comment until the fence has come.
      if (mayGrow && text[0] === "#") return WAIT;
    }
    if (/^(?:#|\/[/*])/.test(text)) {
      const end = this.mends ? endOfComment(window, at) : at + 1;
      return end >= 0 ? form("comment", end) : closed ? undefined : WAIT;
    }
    return (situation === "start" && mayGrow) || isIn("/", "NaN", "Infinity", "-Infinity", "```")
      ? WAIT
      : undefined;
  }

  /** After the closing fence nothing is data, whatever it looks like. */
  dropEpilogue(window: InputWindow, from: number): void {
    if (this.fences > 1) blank(window, from, window.length);
  }

  wouldWarn({ name }: Form): boolean {
    return this.#warnings.wouldBeNew("dialect", name);
  }

  /** Makes JSON of a form. `locate` is asked only for the first of each kind. */
  mend(window: InputWindow, { name, start, end }: Form, locate: () => Position): void {
    if (name === "fence") this.fences++;
    if (this.#warnings.isNew("dialect", name)) {
      this.#warnings.send("dialect", `Input is not strictly JSON. ${FATES[name]}`, locate());
    }
    if (name !== "word") return blank(window, start, end);
    window.reserve(2);
    const { bytes } = window;
    bytes.copyWithin(end + 2, end, window.length).copyWithin(start + 1, start, end);
    bytes[start] = bytes[end + 1] = QUOTE;
    window.length += 2;
    window.seal(window.asciiFrom <= start);
  }
}

function blank(window: InputWindow, start: number, end: number): void {
  const { bytes } = window;
  for (let at = start; at < end; at++) if (bytes[at] !== LF) bytes[at] = SPACE;
  // The window may have counted letters that are gone now.
  if (start < window.asciiFrom) window.seal(false);
}

/** A character for each byte, so that an index in the text is one in the window. */
function ascii({ bytes, length }: InputWindow, at: number, most: number): string {
  return String.fromCharCode(...bytes.subarray(at, Math.min(at + most, length)));
}

/** Negative if the window ends first. */
function endOfComment({ bytes, length, closed }: InputWindow, at: number): number {
  const [slash, star] = [0x2f, 0x2a];
  const isBlock = bytes[at] === slash && bytes[at + 1] === star;
  for (let end = at + (isBlock ? 3 : 0); end < length; end++) {
    if (isBlock ? bytes[end] === slash && bytes[end - 1] === star : bytes[end] === LF) {
      return end + 1;
    }
  }
  return closed && !isBlock ? length : -1;
}
