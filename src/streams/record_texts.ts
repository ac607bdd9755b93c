/** Records as JSON text, for an output that keeps them whole. */
import { Shape } from "../json/scan/shape.ts";
import { type Span, spanOf } from "../json/scan/spans.ts";
import { writeString } from "../json/scan/strings.ts";
import { DATE, END, ESCAPED, NEXT, NUMBER, START, STRING, type Tape } from "../json/scan/tape.ts";
import type { RecordSource } from "../json/select/records.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import type { Core } from "../rows/core.ts";
import { Exclusion, pruneText } from "../shape/flatten/exclusion.ts";
import { Rules } from "../shape/flatten/rules.ts";
import type { Plan } from "../shape/plan.ts";
import { ByteBuffer } from "../text/buffer.ts";
import { isDigit } from "../text/bytes.ts";
import type { Chunk } from "../text/decoder.ts";
import { jsonSource, ValueSource } from "./record_sources.ts";

type Options = JsonToCsvOptions;

/** The records of JSON text after `select`, the transforms, `exclude` and `limit`, in batches. */
export function recordTexts(plan: Plan<Options>): Core<Chunk, Iterable<Span>> {
  const { source, text } = jsonSource({ shape: new Shape(0, true), needsValues: false }, plan);
  return texts(source, source === text, plan);
}

/** Likewise for JavaScript values. */
export function valueTexts(plan: Plan<Options>): Core<Iterable<unknown>, Iterable<Span>> {
  return texts(
    new ValueSource({ shape: new Shape(0, true), needsValues: false }, plan),
    false,
    plan,
  );
}

function texts<Input>(
  source: RecordSource<Input>,
  isScanned: boolean,
  { options, limits }: Plan<Options>,
): Core<Input, Iterable<Span>> {
  const exclusion = Exclusion.of(new Rules(options, limits));
  const scratch = new ByteBuffer();
  let left = options.limit ?? Infinity;

  function* spans(tape: Tape): Generator<Span> {
    for (
      let entry = 0;
      entry < tape.complete && left > 0;
      entry = tape.entries[entry + NEXT], left--
    ) {
      scratch.length = 0;
      const span = isScanned ? spanOf(tape, entry) : recorded(tape, entry, scratch);
      if (exclusion && span.source !== scratch) pruneText(span, exclusion, scratch);
      yield scratch.length > 0 ? { source: scratch, start: 0, end: scratch.length } : span;
    }
  }
  function* batches(tapes: Iterable<Tape>): Generator<Iterable<Span>> {
    for (const tape of left > 0 ? tapes : []) {
      yield spans(tape);
      if (left === 0) break;
    }
  }
  return {
    write: (input) => batches(source.write(input)),
    end: () => batches(source.end()),
    isDone: () => left === 0,
  };
}

/** A scalar that came as a value has no quotes on the tape, and may be a number that JSON lacks. */
function recorded(tape: Tape, entry: number, out: ByteBuffer): Span {
  const { source, entries } = tape;
  const [start, end] = [entries[entry + START], entries[entry + END]];
  const kind = tape.kind(entry);
  if (kind === STRING || kind === DATE) writeString(source, start, end, out);
  else if (kind === ESCAPED) out.writeText(`"${source.text(start, end)}"`);
  else if (kind === NUMBER && !isDigit(source.bytes[end - 1])) out.writeText("null");
  else return { source, start, end };
  return { source: out, start: 0, end: out.length };
}
