/**
 * Paths over JSON values: JSONPath (RFC 9535), JSPath, dot paths and arrays of segments. It also has
 * the functions of the doc-path and dot-wild packages, under their names.
 *
 * @example
 * ```ts
 * import { evaluatePath, query, set } from "@rowstream/core/path";
 *
 * const shop = { books: [{ title: "Emma", price: 9 }, { title: "Ulysses", price: 21 }] };
 *
 * query(shop, "$.books[?@.price < 16].title"); // => ["Emma"]
 * query(shop, ".books{.price < 16}.title"); // => ["Emma"]
 * query(shop, ["books", true, /^ti/]); // => ["Emma", "Ulysses"]
 * evaluatePath(set(shop, "books.*.price", 5), "books.price"); // => [5, 5]
 * ```
 *
 * @module
 */
export type { Limits } from "../text/limits.ts";
export {
  CompiledPath,
  compilePath,
  type Path,
  type PathOptions,
  type PathSegment,
} from "./compile.ts";
export type { Match, Step } from "./form.ts";
export { normalizedPath } from "./jsonpath/parser.ts";
export { query, queryMatches } from "./query.ts";

export { evaluatePath, setPath } from "./dot/doc_path.ts";

export { type DotGetOptions, forEach, get, has, type Iteratee, map } from "./dot/dot_wild_read.ts";
export {
  buildPath,
  containWildcardToken,
  escapePath,
  matchPath,
  tokenize,
} from "./dot/dot_wild_tokens.ts";
export { expand, flatten, remove, set } from "./dot/dot_wild_write.ts";
export { RowstreamError } from "../text/error.ts";
