/** The paths of the dot-wild package: names, indexes and `*`. No text is an error. */
import { DEFAULT_LIMITS } from "../../text/limits.ts";
import { unquote } from "./parser.ts";
import { checkLength } from "../reader.ts";

/** The token that stands for every child. */
export const WILDCARD = "*";

const TOKEN = /\[("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')\]|(?:\\\.|[^.[\]])+/gs;

/** Splits a path into its keys: `a[1].b\.c` gives `a`, `1` and `b.c`. */
export function tokenize(path: string): string[] {
  const text = `${path}`;
  checkLength(text, DEFAULT_LIMITS.pathLength);
  return Array.from(
    text.matchAll(TOKEN),
    ([token, quoted]) => quoted ? unquote(quoted) : token.replaceAll("\\.", "."),
  );
}

/** Whether two paths have the same keys, where a `*` in either stands for any key. */
export function matchPath(pathA: string, pathB: string): boolean {
  if (typeof pathA !== "string" || typeof pathB !== "string") return false;
  const a = tokenize(pathA);
  const b = tokenize(pathB);
  return a.length === b.length &&
    a.every((token, i) => token === b[i] || token === WILDCARD || b[i] === WILDCARD);
}

/** Escapes the dots of a path, so that it names one key. */
export function escapePath(path: string): string {
  return typeof path === "string" ? escapeDots(tokenize(path).join(".")) : "";
}

/** Joins keys into a path, and escapes the dots within them. */
export function buildPath(tokens: readonly (string | number)[]): string {
  return tokens.map((token) => escapePath(`${token}`)).join(".");
}

/** Whether one of the keys of a path is `*`. */
export function containWildcardToken(path: string): boolean {
  return typeof path === "string" && tokenize(path).includes(WILDCARD);
}

/** Puts a backslash before each dot of a key. */
export function escapeDots(key: string): string {
  return key.replaceAll(".", "\\.");
}
