/** Says in words what is wrong with JSON that the scanner has refused. */
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  decode,
  isContinuation,
  isDigit,
  isLetter,
  LF,
  LOWER_U,
  MINUS,
} from "../../text/bytes.ts";
import { show } from "../../text/error.ts";
import type { InputWindow } from "../../text/window.ts";
import { hexValue } from "./tokens.ts";

/** What the scanner was reading or waiting for. */
export type Expected =
  | "a value"
  | "an element"
  | "a key"
  | "the next key"
  | '":"'
  | '"," or "]"'
  | '"," or "}"'
  | "a digit"
  | "the end of the string"
  | "a space between values"
  | "the end of the input";

const LONGEST_WORD = 16;

/** The end of the bytes that a message quotes. They have to be there before it is worded. */
export function endOfEvidence(bytes: Uint8Array, at: number, expected: Expected): number {
  let end = at;
  if (expected !== "the end of the string") {
    while (end - at < LONGEST_WORD && isLetter(bytes[end])) end++;
  } else if (bytes[at] === BACKSLASH && bytes[++end] === LOWER_U) {
    do end++; while (end < at + 5 && hexValue(bytes[end]) >= 0);
  }
  return end;
}

/** Whether the input merely stops too soon, with nothing else wrong at `at`. */
export function isCutOff(window: InputWindow, at: number, expected: Expected): boolean {
  if (endOfEvidence(window.bytes, at, expected) < window.length) return false;
  if (at === window.length || expected === "the end of the string") return true;
  const word = window.text(at);
  return (expected === "a value" || expected === "an element") &&
    ["true", "false", "null"].some((literal) => literal.startsWith(word));
}

export function diagnose(window: InputWindow, at: number, expected: Expected): string {
  const { bytes } = window;
  const byte = bytes[at];
  let end = endOfEvidence(bytes, at, expected);
  if (end === at || byte === BACKSLASH) { do end++; while (isContinuation(bytes[end])); }
  const found = decode(bytes, at, end);
  if (expected === "the end of the string") {
    if (byte === BACKSLASH) return `String holds the invalid escape ${show(found)}`;
    if (byte === LF) return "String holds a line break, or lacks its closing quote";
    return `String holds the control character ${show(found)}, which JSON writes as an escape`;
  }
  if (expected === "a digit" && isDigit(byte)) return "Number has a leading zero";
  if (found === "/" || found === "#") return "JSON does not allow comments";
  if (found === "`") return "Found a Markdown code fence, which is not JSON";
  if (found === "'") return "JSON does not allow single quotes around strings";
  if (found === "NaN" || found === "Infinity") {
    const sign = expected === "a digit" && bytes[at - 1] === MINUS ? "-" : "";
    return `JSON does not allow ${sign}${found} as a number`;
  }
  if (
    (expected === "an element" && byte === CLOSE_BRACKET) ||
    (expected === "the next key" && byte === CLOSE_BRACE)
  ) return `JSON does not allow a trailing comma before ${show(found)}`;
  if (expected.endsWith("key") && isLetter(byte)) return `Key ${show(found)} lacks its quotes`;
  if (found === "<" && expected === "a value") return "Found HTML or XML instead of JSON";
  const wanted = expected === "an element" ? "a value" : expected;
  const code = found.codePointAt(0)!;
  const name = code > 0x7e ? ` (U+${code.toString(16).toUpperCase().padStart(4, "0")})` : "";
  return `Expected ${wanted} in JSON but found ${show(found)}${name}`;
}
