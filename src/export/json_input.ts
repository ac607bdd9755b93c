/** JSON text that can be read again, with what `auto` finds in it. */
import { guess, type JsonFindings, profilerFor } from "../inspect/guess.ts";
import type { Profiler } from "../inspect/profiler.ts";
import { MAX_LOOKAHEAD } from "../shape/flatten/lookahead.ts";
import { pathOf, type Route } from "../inspect/route.ts";
import { compilePath, segmentsOf } from "../path/compile.ts";
import { type Span, writeCompact } from "../json/scan/spans.ts";
import { MatchReader } from "../json/select/matches.ts";
import { ValueReader } from "../json/values/value_reader.ts";
import type { JsonToCsvOptions } from "../options/types.ts";
import type { Plan } from "../shape/plan.ts";
import { ByteBuffer, PIECE_SIZE } from "../text/buffer.ts";
import { LF } from "../text/bytes.ts";
import { Warnings } from "../text/warnings.ts";
import { drive, type Input } from "./input.ts";

export interface JsonInput<Options = JsonToCsvOptions>
  extends Partial<Omit<JsonFindings<Options>, "plan">> {
  readonly input: Input;
  /** With the guesses in it, if any were made. */
  readonly plan: Plan<Options>;
  readonly encoding?: string;
  readonly isLenient?: boolean;
}

/** Makes the guesses of `auto`, if the plan asks for them. With `warns`, it names what they leave out. */
export async function openJson<Options extends JsonToCsvOptions>(
  input: Input,
  plan: Plan<Options>,
  warns: boolean,
): Promise<JsonInput<Options>> {
  if (!plan.options.auto && plan.options.table === undefined) return { input, plan };
  async function profile(most?: number): Promise<Profiler> {
    const profiler = profilerFor(plan, most);
    for await (const chunk of input.chunks({ activity: "Finding the records" })) {
      profiler.write(chunk);
      if (profiler.isDone) break;
    }
    return profiler;
  }
  // A limit stops the reading, unless the rows may get their names or cells from further on.
  const { limit, table } = plan.options;
  const start = limit === undefined || table ? undefined : await profile(MAX_LOOKAHEAD);
  const isEnough = start && (!start.isCut || guess(start, plan, false).chosen.hasObjects);
  const profiler = isEnough ? start : await profile();
  return {
    input,
    ...guess(profiler, plan, warns),
    encoding: profiler.encoding,
    isLenient: profiler.isLenient,
  };
}

/** Records as NDJSON. A chunk is valid until the next is asked for. */
export async function* asNdjson(
  batches: AsyncIterable<Iterable<Span>>,
): AsyncGenerator<Uint8Array> {
  const out = new ByteBuffer();
  for await (const records of batches) {
    for (const { source, start, end } of records) {
      writeCompact(source, start, end, out);
      out.writeByte(LF);
      if (out.length >= PIECE_SIZE) yield out.take();
    }
  }
  yield out.take();
}

/** The values at these places as the members of a record. Where one comes again, a new record starts. */
export async function* fieldsAt(
  { input, plan: { options, limits } }: JsonInput,
  routes: readonly Route[],
): AsyncGenerator<Span[]> {
  const quiet = new Warnings();
  const paths = routes.map((route) => segmentsOf(compilePath(pathOf(route), { limits })));
  const keys = routes.map((route) =>
    JSON.stringify(route.filter((step) => step !== null).join("."))
  );
  const matches = new MatchReader(
    paths,
    false,
    new ValueReader("lossless", quiet),
    options,
    limits,
    quiet,
  );
  const source = new ByteBuffer();
  const seen = new Set<number>();
  const record = () => (source.writeText("}"), [{ source, start: 0, end: source.length }]);
  for await (const batch of drive(input, { activity: "Converting" }, matches)) {
    for (const { path, text } of batch) {
      if (seen.has(path)) {
        yield record();
        seen.clear();
        source.length = 0;
      }
      source.writeText(`${seen.add(path).size === 1 ? "{" : ","}${keys[path]}:`);
      source.writeSpan(text.source, text.start, text.end);
    }
  }
  if (seen.size > 0) yield record();
}
