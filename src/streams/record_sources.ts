/** The two sources of taped records, JavaScript values and JSON text, with their transforms. */
import { isBytes, typeName } from "../text/builtins.ts";
import { unwrapExtendedJson } from "../json/values/extended.ts";
import { Recorder } from "../json/values/recorder.ts";
import { JsonRecords, type RecordSource } from "../json/select/records.ts";
import { Shape } from "../json/scan/shape.ts";
import { NEXT, type Tape } from "../json/scan/tape.ts";
import { ValueReader } from "../json/values/value_reader.ts";
import type { TableOptions, Transform } from "../shape/flatten/options.ts";
import { PIECE_SIZE } from "../text/buffer.ts";
import type { Chunk } from "../text/decoder.ts";
import { RowstreamError } from "../text/error.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import type { Layout } from "../shape/flatten/layout.ts";
import type { Plan } from "../shape/plan.ts";
import { rewritesOf } from "../shape/rewrites.ts";

/** Throws unless a caller's records or batch can be iterated. A string holds no records. */
export function checkIterable(values: unknown): void {
  if (typeof values === "object" && values !== null && Symbol.iterator in values) return;
  const hint = typeof values === "string"
    ? "JSON text goes to jsonToCsv or JsonToCsvStream"
    : "Put a single record in an array, and pipe an async iterable through a stream";
  throw new RowstreamError("invalid-value", `Records must be an array or an iterable. ${hint}`);
}

/** The shape to tape records in, and whether their values are to be kept beside the tape. */
type Wanted = Pick<Layout, "shape" | "needsValues">;

/** Tapes JavaScript values, a piece at a time. */
export class ValueSource implements RecordSource<Iterable<unknown>> {
  readonly #record: Shape;
  readonly #recorder: Recorder;
  readonly #tapeSize: number;
  readonly #stages: ((records: Iterable<unknown>) => Iterable<unknown>)[];
  #skipped = 0;

  constructor(layout: Wanted, { options, limits }: Plan<TableOptions>) {
    this.#record = layout.shape;
    this.#recorder = new Recorder(limits, options.exact === true, layout.needsValues);
    this.#stages = transformsOf(options).map((transform) =>
      asStage((record, index) => transform(record, index + this.#skipped))
    );
    // Functions run before the next record is taken, and no record past a limit is taken.
    this.#tapeSize = layout.needsValues || options.limit !== undefined ? 0 : PIECE_SIZE;
  }

  *write(values: Iterable<unknown>): Generator<Tape> {
    checkIterable(values);
    const { tape } = this.#recorder;
    for (const stage of this.#stages) values = stage(values);
    try {
      for (const value of values) {
        if (!this.#add(value)) continue;
        yield tape;
        tape.clear();
      }
    } catch (error) {
      if (tape.complete > 0) yield tape;
      throw error;
    }
    if (tape.complete > 0) yield tape;
    tape.clear();
  }

  /** Takes one record, and puts it out only with those that follow it, where that is safe. */
  gather(value: unknown): Iterable<Tape> | undefined {
    if (this.#stages.length > 0) return this.write([value]);
    return this.#add(value) ? this.end() : undefined;
  }

  end(): Iterable<Tape> {
    return this.write([]);
  }

  /** Counts records that were taped elsewhere, if each transform makes one record of one. */
  skip(count: number): void {
    this.#skipped += count;
    this.#recorder.skip(count);
  }

  /** Says whether the tape is full. */
  #add(value: unknown): boolean {
    if (isBytes(value)) throw notRecords();
    const { tape } = this.#recorder;
    this.#recorder.record(value, this.#record);
    return tape.source.length + tape.length >= this.#tapeSize;
  }
}

/** `text` is the reader underneath. Records are built as values only if a transform needs them. */
export function jsonSource(
  wanted: Wanted,
  plan: Plan<JsonToCsvOptions>,
): { source: RecordSource<Chunk>; text: JsonRecords } {
  const { options, lookahead, limits, warnings } = plan;
  const transforms = [...rewritesOf(plan), ...options.transforms ?? []];
  const shape = transforms.length === 0 ? wanted.shape : new Shape(0, true);
  const text = new JsonRecords(shape, options, true, lookahead, limits, warnings);
  if (transforms.length === 0) return { source: text, text };

  // Functions compute with numbers, and so do the wrappers of Extended JSON.
  const isSeen = options.transforms?.length || options.extendedJson || wanted.needsValues;
  const reader = new ValueReader(isSeen ? "lossless" : "verbatim", warnings);
  const values = new ValueSource(wanted, {
    ...plan,
    options: { ...options, extendedJson: false, transforms },
  });
  const skipping = options.transforms?.length ? undefined : text.skipping;
  const source: RecordSource<Chunk> = {
    write: (chunk) => retape(text.write(chunk), reader, values),
    end: () => retape(text.end(), reader, values),
    skipping: skipping && {
      checkpoint: skipping.checkpoint,
      skip(stretch) {
        skipping.skip(stretch);
        values.skip(stretch.records);
      },
    },
  };
  return { source, text };
}

/** A tape at a time, so that its rows and their warnings come before more text is read. */
function* retape(tapes: Iterable<Tape>, reader: ValueReader, values: ValueSource): Generator<Tape> {
  for (const tape of tapes) yield* values.write(build(tape, reader));
}

function* build(tape: Tape, reader: ValueReader): Generator<unknown> {
  for (let entry = 0; entry < tape.complete; entry = tape.entries[entry + NEXT]) {
    yield reader.readEntry(tape, entry);
  }
}

function notRecords(): RowstreamError {
  const found =
    "A record is a Uint8Array. JSON text goes to jsonToCsv, JsonToCsvStream or exportJson";
  return new RowstreamError("invalid-value", found);
}

function transformsOf({ transforms = [], extendedJson }: TableOptions): readonly Transform[] {
  if (!extendedJson) return transforms;
  return [(record, index) => [unwrapExtendedJson(record, index)], ...transforms];
}

/** A transform over any number of batches, counting its records through all of them. */
function asStage(transform: Transform): (records: Iterable<unknown>) => Iterable<unknown> {
  let index = 0;
  return function* (records) {
    for (const record of records) {
      const result = transform(record, index++);
      if (typeName(result) === "Promise") {
        const found = "A transform returned a promise, but has to be synchronous";
        throw new RowstreamError("invalid-value", found, { record: index });
      }
      if (Array.isArray(result) || isIterator(result)) yield* result as Iterable<unknown>;
      else if (result !== null && result !== undefined) yield result;
    }
  };
}

function isIterator(value: unknown): boolean {
  return typeof value === "object" && value !== null && Symbol.iterator in value && "next" in value;
}
