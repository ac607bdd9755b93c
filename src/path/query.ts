import { cached } from "./cache.ts";
import { type CompiledPath, compilePath, type Path, type PathOptions } from "./compile.ts";
import type { Match } from "./form.ts";

const compileText = /* @__PURE__ */ cached(compilePath);

function compile(path: Path, options: PathOptions | undefined): CompiledPath {
  return typeof path === "string" && !options ? compileText(path) : compilePath(path, options);
}

/**
 * The values in `value` that `path` matches. The result is always an array, empty if there is none.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { query } from "@rowstream/core/path";
 *
 * const shop = { books: [{ title: "Emma", price: 9 }, { title: "Ulysses", price: 21 }] };
 * assert.deepEqual(query(shop, "books.*.price"), [9, 21]);
 * assert.deepEqual(query(shop, "$.books[?@.price < 16].title"), ["Emma"]);
 * ```
 */
export function query(value: unknown, path: Path, options?: PathOptions): unknown[] {
  return compile(path, options).query(value);
}

/** The values in `value` that `path` matches, each with the names and indexes that lead to it. */
export function queryMatches(value: unknown, path: Path, options?: PathOptions): Match[] {
  return compile(path, options).matches(value);
}
