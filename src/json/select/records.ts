import { isDecidedByKeys, State } from "../../path/automaton.ts";
import type { Skipping } from "../../rows/checkpoint.ts";
import { compilePath, type Path, segmentsOf } from "../../path/compile.ts";
import type { Predicate, Segment } from "../../path/form.ts";
import { PIECE_SIZE } from "../../text/buffer.ts";
import { LF } from "../../text/bytes.ts";
import { asBytes, type Chunk } from "../../text/decoder.ts";
import { type Advice, RowstreamError, show, wordingOf } from "../../text/error.ts";
import type { Limits } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import { InputWindow } from "../../text/window.ts";
import { Context, type ContextField } from "./context.ts";
import { MatchReader } from "./matches.ts";
import { type JsonInputOptions, JsonReader } from "../scan/reader.ts";
import { naming, passing, type Reshape, transposing } from "./reshape.ts";
import { Route } from "./route.ts";
import { JsonScanner } from "../scan/scanner.ts";
import type { Found } from "./selection.ts";
import type { Shape } from "../scan/shape.ts";
import { ESCAPED, type Tape } from "../scan/tape.ts";
import { ValueReader } from "../values/value_reader.ts";

const SLICE = 4096;

/** Where in JSON text the records are. */
export interface RecordOptions extends JsonInputOptions {
  /**
   * The records. If the path can match only one value and that is an array, its elements are.
   * @default {undefined}
   */
  select?: Path;
  /**
   * Fields outside the records to put before their own, such as `page` or `orders.*.id`.
   * @default {[]}
   */
  context?: readonly ContextField[];
  /**
   * A column for the key or index under which a record stands. Several name enclosing keys too.
   * @default {undefined}
   */
  keyColumn?: string | readonly string[];
  /**
   * Names for the elements of records that are arrays. With `true`, the first array has the names.
   * @default {undefined}
   */
  fieldNames?: boolean | readonly string[];
  /**
   * Reads the selected value column by column: `{"a":[1,2],"b":[3,4]}` gives two records. A list
   * has the paths of the columns in it. The whole value has to fit `limits.recordSize`.
   * @default {false}
   */
  transpose?: boolean | readonly Path[];
  /**
   * Keeps the records that pass a JSONPath filter, such as `@.level == "error"`.
   * @default {undefined}
   */
  where?: string;
  /**
   * Finds the records in the document, and guesses each option above that is not given.
   * @default {false}
   */
  auto?: boolean;
  /**
   * Which of the tables that `auto` finds is read, from 1.
   * @default {1}
   */
  table?: number;
}

/** Puts out tapes of records. Each is valid until the next is asked for. */
export interface RecordSource<Input> {
  write(input: Input): Iterable<Tape>;
  end(): Iterable<Tape>;
  readonly skipping?: Skipping;
}

const SPREAD: Segment = { kind: "spread" };

/** The way to the records. With `spreadsMatch`, the one match of a path may be their array. */
export function recordPath(
  { select, input, transpose, fieldNames, where }: RecordOptions,
  spreadsMatch: boolean,
  limits: Limits,
): { segments: Segment[]; text: string | undefined } {
  const path = select === undefined ? undefined : compilePath(select, { limits });
  const spreads = !transpose && (path ? spreadsMatch && path.singular : input !== "ndjson");
  const segments = [...path ? segmentsOf(path) : [], ...spreads ? [SPREAD] : []];
  // A filter has to see records that are reshaped as they end up.
  if (where !== undefined && !transpose && !fieldNames) segments.push(filterOf(where, limits));
  return { segments, text: path?.toString() };
}

export function filterOf(test: string, limits: Limits): Segment & Predicate {
  const [segment, ...more] = filterSegments(test, limits);
  const [filter, ...others] = segment.kind === "child" ? segment.selectors : [];
  if (filter.kind === "filter" && more.length + others.length === 0) {
    return { ...filter, kind: "where" };
  }
  const found = `${show(test)} is more than one test`;
  throw new RowstreamError(
    "invalid-option",
    found,
    {},
    (as) => `Join tests in ${as("where")} with && or ||`,
  );
}

function filterSegments(test: string, limits: Limits): readonly Segment[] {
  try {
    return segmentsOf(compilePath(`$[?${test}]`, { limits }));
  } catch (error) {
    if (!(error instanceof RowstreamError) || error.code !== "invalid-path") throw error;
    const { found, at } = wordingOf(error);
    const advice: Advice = (as) => `Write ${as("where")} as in: @.level == "error" && @.n > 2`;
    throw new RowstreamError(error.code, found, at, advice);
  }
}

export function warnOfEmptyFilter(test: string, warnings: Warnings): void {
  warnings.send(
    "no-match",
    `No record passed the filter ${show(test)}. It sees the keys and types of the input, ` +
      'where a key with a dot is @["a.b"] and text is in quotes',
  );
}

/** The records of JSON text, taped in the shape `record`. */
export class JsonRecords implements RecordSource<Chunk> {
  /** Present if what becomes of a record does not depend on the others. */
  readonly skipping: Skipping | undefined;
  readonly #source: RecordSource<Chunk>;
  readonly #reader: JsonReader;
  readonly #route: Route;
  readonly #warnings: Warnings;
  readonly #select: string | undefined;
  readonly #where: string | undefined;
  readonly #guessesInput: boolean;
  /** The kind of the first record. */
  #first: number | undefined;

  /** `maxWaiting` is how many bytes of records may wait for a context field. */
  constructor(
    record: Shape,
    options: RecordOptions,
    spreadsMatch: boolean,
    maxWaiting: number,
    limits: Required<Limits>,
    warnings: Warnings,
  ) {
    const { segments, text } = recordPath(options, spreadsMatch, limits);
    const keys = [options.keyColumn ?? []].flat();
    const { transpose, fieldNames, where } = options;
    const reshapes = [
      ...transpose ? [transposing(transpose, limits)] : [],
      ...fieldNames ? [naming(fieldNames)] : [],
      ...where !== undefined && (transpose || fieldNames) ? [passing(filterOf(where, limits))] : [],
    ];
    const context = options.context?.length || keys.length > 0
      ? new Context(
        transpose ? [...segments, SPREAD] : segments.filter(({ kind }) => kind !== "where"),
        options.context ?? [],
        keys,
        maxWaiting,
        limits,
      )
      : undefined;
    this.#warnings = warnings;
    this.#select = text;
    this.#where = where;
    this.#guessesInput = text === undefined && options.input === undefined;
    const isPlain = context === undefined && reshapes.length === 0;
    this.skipping = isPlain ? this.#skipping() : undefined;
    if (isPlain && segments.every(isFollowedByScanner)) {
      this.#route = new Route([State.of(0, segments)], record);
      this.#source = this.#reader = new JsonReader(this.#route.root, options, limits, warnings);
      return;
    }
    const paths = [segments, ...context?.paths ?? []];
    const values = new ValueReader("bigint", new Warnings());
    const matches = new MatchReader(
      paths,
      context !== undefined,
      values,
      options,
      limits,
      warnings,
    );
    ({ route: this.#route, reader: this.#reader } = matches);
    this.#source = rescan(matches, reshapes, context, record, limits, warnings);
  }

  /** The scanner, if it tapes the records itself. */
  get scanner(): JsonScanner | undefined {
    return this.#source === this.#reader ? this.#reader.scanner : undefined;
  }

  /** The input that the scanner still holds, which starts with a record that is not yet whole. */
  get pending(): Uint8Array {
    const { bytes, length } = this.#reader.scanner.tape.source;
    return bytes.subarray(0, length);
  }

  /** How many top-level values began, how deep the last is open, and if one had elements. */
  get outline(): { documents: number; depth: number; hasArray: boolean } {
    const { documents, depth } = this.#reader.scanner;
    return { documents, depth, hasArray: this.#route.sawArray };
  }

  write(chunk: Chunk): Iterable<Tape> {
    return this.#first !== undefined
      ? this.#source.write(chunk)
      : this.#watch(this.#source.write(chunk));
  }

  *end(): Generator<Tape> {
    yield* this.#watch(this.#source.end());
    const { documents, hasArray } = this.outline;
    if (documents === 0) this.#warnings.send("no-match", "Input holds no JSON value");
    else if (this.#where !== undefined && this.#first === undefined) {
      warnOfEmptyFilter(this.#where, this.#warnings);
    } else if (this.#select !== undefined && this.#first === undefined && !this.#route.reached) {
      this.#route.warnOfNoMatch(this.#select, this.#warnings);
    } else if (this.#guessesInput && documents > 1 && hasArray && this.#first! <= ESCAPED) {
      this.#warnings.send(
        "ambiguous",
        "Input has several arrays, and each of their elements was taken for a record",
        {},
        (option) => `Set ${option("input", "ndjson")} if each array is one`,
      );
    }
  }

  #skipping(): Skipping {
    return {
      checkpoint: () => {
        const own = this.#first === undefined ? undefined : this.#reader.checkpoint();
        return own && { ...own, learnt: Number(this.#route.sawArray) };
      },
      skip: (stretch) => this.#reader.skip(stretch),
    };
  }

  *#watch(tapes: Iterable<Tape>): Generator<Tape> {
    for (const tape of tapes) {
      this.#first ??= tape.kind(0);
      yield tape;
    }
  }
}

/** Whether a segment needs no value, and its matches neither repeat nor nest. */
function isFollowedByScanner(segment: Segment): boolean {
  if (segment.kind === "spread" || segment.kind === "members") return true;
  return segment.kind === "child" && segment.selectors.length === 1 && isDecidedByKeys(segment);
}

/** Scans the text of each match once more, as a record. That keeps the text of its numbers. */
function rescan(
  matches: MatchReader,
  reshapes: readonly Reshape[],
  context: Context | undefined,
  record: Shape,
  limits: Required<Limits>,
  warnings: Warnings,
): RecordSource<Chunk> {
  const window = new InputWindow();
  const scanner = new JsonScanner(window, record, limits, false);
  scanner.tape.locate = undefined;
  function* flush(): Generator<Tape> {
    window.seal(true);
    scanner.scan();
    if (scanner.tape.complete > 0) yield scanner.tape;
    scanner.release();
  }
  function* tapes(batches: Iterable<Found[]>, last: boolean): Generator<Tape> {
    try {
      for (const batch of batches) {
        for (const found of reshapes.reduce(reshaped, batch)) {
          if (context) context.add(found, window);
          else {
            window.writeSpan(found.text.source, found.text.start, found.text.end);
            window.writeByte(LF);
          }
          if (window.length >= PIECE_SIZE) yield* flush();
        }
        // The warnings of these records come before those of the text that follows.
        yield* flush();
      }
      if (last) context?.end(window, warnings);
    } catch (error) {
      // The records before a fault come first.
      yield* flush();
      throw error;
    }
    yield* flush();
  }
  return {
    write: (chunk) => tapes(inSlices(matches, chunk), false),
    end: () => tapes(matches.end(), true),
  };
}

/**
 * A batch of matches that is alive at a collection makes V8 grow its young generation, by tens of
 * megabytes over a large file. Small slices keep the batches small.
 */
function* inSlices(matches: MatchReader, chunk: Chunk): Generator<Found[]> {
  if (typeof chunk === "string") return yield* matches.write(chunk);
  const bytes = asBytes(chunk);
  for (let at = 0; at < bytes.length; at += SLICE) {
    yield* matches.write(bytes.subarray(at, at + SLICE));
  }
}

function* reshaped(matches: Iterable<Found>, reshape: Reshape): Iterable<Found> {
  for (const found of matches) yield* found.path === 0 ? reshape(found) : [found];
}
