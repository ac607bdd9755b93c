import { isRegExp } from "../text/builtins.ts";
import { type Limits, pastLimit, withDefaultLimits } from "../text/limits.ts";
import { checkOptions, LIMITS } from "../text/option_check.ts";
import { parseDotPath, parseSegmentArray, type PathSegment } from "./dot/parser.ts";
import { selectMatches, selectValues, singularSelector } from "./evaluate.ts";
import type { Match, Segment } from "./form.ts";
import { parseJsonPath } from "./jsonpath/parser.ts";
import { parseJsPath } from "./jspath/parser.ts";
import { isObject } from "./own.ts";
import { checkLength } from "./reader.ts";

export type { PathSegment };

/** JSONPath, JSPath or a dot path as text, an array of segments, or a path already compiled. */
export type Path = string | readonly PathSegment[] | CompiledPath;

/** Options for compiling a path. A path that is already compiled keeps its own. */
export interface PathOptions {
  /**
   * Bounds on the path (`pathLength`) and on the documents that it searches (`depth`).
   * @default {{}} Each limit has its own default.
   */
  limits?: Limits;
  /**
   * The values of a JSPath's `$name`s. They are data, and never read as part of the path.
   * @default {{}}
   */
  substitutions?: Readonly<Record<string, unknown>>;
}

/** `$oid` and `$ total` are names. Blanks around a lone `$` are for the RFC's grammar to judge. */
const JSONPATH = /^[ \t\n\r]*\$[ \t\n\r]*(?:[.[]|$)/;

let readSegments: (path: CompiledPath) => readonly Segment[];

/**
 * A path that has been parsed and checked, to be used on any number of documents.
 *
 * @example
 * ```ts
 * import { CompiledPath } from "@rowstream/core/path";
 *
 * const city = new CompiledPath("address.city");
 * city.query({ address: { city: "Oslo" } }); // => ["Oslo"]
 * city.singular; // => true
 * ```
 */
export class CompiledPath {
  /** Whether the path can match at most one value, whatever the document. */
  readonly singular: boolean;
  readonly #source: string;
  readonly #segments: readonly Segment[];
  readonly #maxDepth: number;

  static {
    readSegments = (path) => path.#segments;
  }

  /**
   * Parses and checks a path. {@link compilePath} does the same for any {@link Path}.
   *
   * @param path JSONPath, JSPath, a dot path or an array of segments.
   * @param options Limits, and the values of a JSPath's `$name`s.
   * @throws {RowstreamError} `invalid-path` with the `column` of the fault, or `limit`.
   */
  constructor(path: string | readonly PathSegment[], options: PathOptions = {}) {
    checkOptions(options, { limits: LIMITS, substitutions: { mapOf: "any" } });
    const { depth, pathLength } = withDefaultLimits(options.limits);
    if (Array.isArray(path)) {
      if (path.length > pathLength) throw pastLimit("pathLength", pathLength);
      this.#segments = parseSegmentArray(path);
      this.#source = `[${path.map(spell).join(", ")}]`;
    } else {
      checkLength(path, pathLength);
      this.#source = path;
      if (JSONPATH.test(path)) this.#segments = parseJsonPath(path, depth);
      else if (path[0] !== ".") this.#segments = parseDotPath(path);
      else this.#segments = parseJsPath(path, depth, options.substitutions).segments;
    }
    this.#maxDepth = depth;
    this.singular = this.#segments.reduce(staysSingular, true);
  }

  /**
   * Finds the values that the path matches.
   *
   * @param value The document.
   * @returns The matches.
   * @throws {RowstreamError} `limit`, if the document is too deep.
   */
  query(value: unknown): unknown[] {
    return selectValues(this.#segments, value, value, this.#maxDepth);
  }

  /**
   * Finds the values that the path matches, each with its location.
   *
   * @param value The document.
   * @returns A `{ value, path }` for each match.
   * @throws {RowstreamError} `limit`, if the document is too deep.
   */
  matches(value: unknown): Match[] {
    return selectMatches(this.#segments, value, value, this.#maxDepth);
  }

  /** The path as it was written. */
  toString(): string {
    return this.#source;
  }
}

/**
 * Parses and checks a path once, for use on many documents.
 *
 * @param path JSONPath, JSPath, a dot path or an array of segments.
 * @param options Limits, and the values of a JSPath's `$name`s.
 * @returns The compiled path, which can stand wherever a path can.
 * @throws {RowstreamError} `invalid-path` with the `column` of the fault, or `limit`.
 *
 * @example
 * ```ts
 * import { compilePath } from "@rowstream/core/path";
 *
 * const cheap = compilePath("$.books[?@.price < 16].title");
 * cheap.query({ books: [{ title: "Emma", price: 9 }] }); // => ["Emma"]
 * ```
 */
export function compilePath(path: Path, options?: PathOptions): CompiledPath {
  return path instanceof CompiledPath ? path : new CompiledPath(path, options);
}

/** The compiled form of a path. It is not public, so that it is free to change. */
export function segmentsOf(path: CompiledPath): readonly Segment[] {
  return readSegments(path);
}

function staysSingular(singular: boolean, segment: Segment): boolean {
  if (segment.kind === "take") {
    const { start = 0, end = start < 0 ? 0 : Infinity } = segment;
    const sameSide = start < 0 ? end <= 0 : end >= 0;
    return singular || (sameSide && end - start <= 1);
  }
  return singular && (segment.kind === "where" || singularSelector(segment) !== undefined);
}

function spell(item: PathSegment): string {
  if (typeof item === "function") return item.name || "function";
  if (typeof item === "string") return JSON.stringify(item);
  return isObject(item) && !isRegExp(item) ? "{ recurse: true }" : `${item}`;
}
