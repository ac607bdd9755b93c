import { guess, profilerFor } from "../inspect/guess.ts";
import type { RecordOptions } from "../json/select/records.ts";
import type { Core } from "../rows/core.ts";
import { MAX_LOOKAHEAD } from "../shape/flatten/lookahead.ts";
import type { Plan } from "../shape/plan.ts";
import { asBytes, type Chunk } from "../text/decoder.ts";

/**
 * The core that `make` makes of a plan for JSON text. With `auto`, it holds the start of the input
 * until that shows where the records are, and then makes the core with those options.
 */
export function withGuesses<Options extends RecordOptions & { lookahead?: number }, Output>(
  plan: Plan<Options>,
  make: (plan: Plan<Options>) => Core<Chunk, Output>,
): Core<Chunk, Output> {
  // It is made in any case, so that a bad option is refused at once.
  let core = make(plan);
  if (!plan.options.auto && plan.options.table === undefined) return core;
  const isWhole = plan.lookahead === Infinity;
  const profiler = profilerFor(
    plan,
    plan.options.lookahead ?? (isWhole ? Infinity : MAX_LOOKAHEAD),
  );
  let held: Chunk[] | undefined = [];

  function* release(chunks: Chunk[]): Generator<Output> {
    held = undefined;
    core = make(guess(profiler, plan).plan);
    for (let chunk; (chunk = chunks.shift()) !== undefined;) yield* core.write(chunk);
  }
  return {
    write(given) {
      if (!held) return core.write(given);
      const chunk = typeof given === "string" ? given : asBytes(given);
      profiler.write(chunk);
      // The caller may use its buffer again.
      held.push(profiler.isDone || typeof chunk === "string" ? chunk : new Uint8Array(chunk));
      return profiler.isDone ? release(held) : [];
    },
    *end() {
      if (held) yield* release(held);
      yield* core.end();
    },
    isDone: () => core.isDone?.() ?? false,
    skipping: core.skipping && {
      checkpoint: () => held ? undefined : core.skipping?.checkpoint(),
      skip: (stretch) => core.skipping!.skip(stretch),
    },
  };
}
