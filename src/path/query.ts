import { cached } from "./cache.ts";
import { type CompiledPath, compilePath, type Path, type PathOptions } from "./compile.ts";
import type { Match } from "./form.ts";

const compileText = /* @__PURE__ */ cached(compilePath);

function compile(path: Path, options: PathOptions | undefined): CompiledPath {
  return typeof path === "string" && !options ? compileText(path) : compilePath(path, options);
}

/**
 * Finds the values that a path matches.
 *
 * @param value The document.
 * @param path JSONPath, JSPath, a dot path or an array of segments.
 * @param options Limits, and the values of a JSPath's `$name`s.
 * @returns The matches. It is always an array, empty if there is none.
 * @throws {RowstreamError} `invalid-path` with the `column` of the fault, or `limit`.
 *
 * @example
 * ```ts
 * import { query } from "@rowstream/core/path";
 *
 * const shop = { books: [{ title: "Emma", price: 9 }, { title: "Ulysses", price: 21 }] };
 * query(shop, "books.*.price"); // => [9, 21]
 * query(shop, "$.books[?@.price < 16].title"); // => ["Emma"]
 * ```
 */
export function query(value: unknown, path: Path, options?: PathOptions): unknown[] {
  return compile(path, options).query(value);
}

/**
 * Finds the values that a path matches, each with the names and indexes that lead to it.
 *
 * @param value The document.
 * @param path JSONPath, JSPath, a dot path or an array of segments.
 * @param options Limits, and the values of a JSPath's `$name`s.
 * @returns A `{ value, path }` for each match.
 * @throws {RowstreamError} `invalid-path` with the `column` of the fault, or `limit`.
 *
 * @example
 * ```ts
 * import { queryMatches } from "@rowstream/core/path";
 *
 * queryMatches({ prices: [9, 21] }, "$.prices[?@ > 16]"); // => [{ value: 21, path: ["prices", 1] }]
 * ```
 */
export function queryMatches(value: unknown, path: Path, options?: PathOptions): Match[] {
  return compile(path, options).matches(value);
}
