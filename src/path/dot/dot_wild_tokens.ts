/** The paths of the dot-wild package: names, indexes and `*`. No text is an error. */
import { DEFAULT_LIMITS } from "../../text/limits.ts";
import { unquote } from "./parser.ts";
import { checkLength } from "../reader.ts";

/** The token that stands for every child. */
export const WILDCARD = "*";

const TOKEN = /\[("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')\]|(?:\\\.|[^.[\]])+/gs;

/**
 * Splits a path into its keys.
 *
 * @param path Keys joined by dots, or in brackets.
 * @returns The keys, without their escapes.
 * @throws {RowstreamError} `limit`, if the path is too long.
 *
 * @example
 * ```ts
 * import { tokenize } from "@rowstream/core/path";
 *
 * tokenize("a[1].b\\.c"); // => ["a", "1", "b.c"]
 * ```
 */
export function tokenize(path: string): string[] {
  const text = `${path}`;
  checkLength(text, DEFAULT_LIMITS.pathLength);
  return Array.from(
    text.matchAll(TOKEN),
    ([token, quoted]) => quoted ? unquote(quoted) : token.replaceAll("\\.", "."),
  );
}

/**
 * Whether two paths have the same keys, where a `*` in either stands for any key.
 *
 * @param pathA One path.
 * @param pathB The other.
 * @returns True if they match key by key.
 * @throws {RowstreamError} `limit`, if a path is too long.
 *
 * @example
 * ```ts
 * import { matchPath } from "@rowstream/core/path";
 *
 * matchPath("users.*.name", "users.0.name"); // => true
 * matchPath("users.*", "users.0.name"); // => false
 * ```
 */
export function matchPath(pathA: string, pathB: string): boolean {
  if (typeof pathA !== "string" || typeof pathB !== "string") return false;
  const a = tokenize(pathA);
  const b = tokenize(pathB);
  return a.length === b.length &&
    a.every((token, i) => token === b[i] || token === WILDCARD || b[i] === WILDCARD);
}

/**
 * Escapes the dots of a path, so that it names one key.
 *
 * @param path Text with dots in it.
 * @returns The text with a backslash before each dot.
 * @throws {RowstreamError} `limit`, if the path is too long.
 *
 * @example
 * ```ts
 * import { escapePath } from "@rowstream/core/path";
 *
 * escapePath("example.com"); // => "example\\.com"
 * ```
 */
export function escapePath(path: string): string {
  return typeof path === "string" ? escapeDots(tokenize(path).join(".")) : "";
}

/**
 * Joins keys into a path, and escapes the dots within them.
 *
 * @param tokens The keys and indexes.
 * @returns The path.
 * @throws {RowstreamError} `limit`, if a key is too long.
 *
 * @example
 * ```ts
 * import { buildPath } from "@rowstream/core/path";
 *
 * buildPath(["hosts", "example.com", 0]); // => "hosts.example\\.com.0"
 * ```
 */
export function buildPath(tokens: readonly (string | number)[]): string {
  return tokens.map((token) => escapePath(`${token}`)).join(".");
}

/**
 * Whether one of the keys of a path is `*`.
 *
 * @param path Keys joined by dots.
 * @returns True if a whole key is `*`.
 * @throws {RowstreamError} `limit`, if the path is too long.
 *
 * @example
 * ```ts
 * import { containWildcardToken } from "@rowstream/core/path";
 *
 * containWildcardToken("users.*.name"); // => true
 * containWildcardToken("users.a*"); // => false
 * ```
 */
export function containWildcardToken(path: string): boolean {
  return typeof path === "string" && tokenize(path).includes(WILDCARD);
}

/** Puts a backslash before each dot of a key. */
export function escapeDots(key: string): string {
  return key.replaceAll(".", "\\.");
}
