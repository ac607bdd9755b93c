import { expectEqual } from "../data/check.ts";
import { GROWTH, LIMITS, type Outcome } from "../data/extremes.ts";
import { figure, table, verdict } from "../harness/markdown.ts";
import { fromRoot, MB, runDeno } from "../harness/process.ts";
import type { Measurement } from "../harness/suite.ts";

const HEAP_MB = 512;
const MAX_MB = 1500;
const MAX_MS = 10_000;
/** Ten times the size may take this many times as long. Quadratic time would take a hundred. */
const LINEAR = 20;

async function convert(name: string, size: number, bytes: number | undefined): Promise<Outcome> {
  const flags = `--v8-flags=--max-old-space-size=${HEAP_MB}`;
  const outcome: Outcome = JSON.parse(
    await runDeno([flags, fromRoot("bench/data/extremes.ts"), name, `${size}`]),
  );
  expectEqual(`Error of ${name}`, outcome.code, bytes === undefined ? "limit" : undefined);
  if (bytes !== undefined) expectEqual(`Bytes of ${name}`, outcome.bytes, bytes);
  return outcome;
}

const cost = ({ ms, memory }: Outcome) => `${figure(ms)} ms, ${figure(memory / MB)} MB`;

export default [
  {
    title: "Growth",
    method: "One cold run of a stream at a size and at ten times that. Memory includes the input.",
    async measure() {
      const rows = [];
      for (const [name, { size, output }] of Object.entries(GROWTH)) {
        const small = await convert(name, size, output(size));
        const large = await convert(name, 10 * size, output(10 * size));
        const ratio = large.ms / small.ms;
        rows.push([
          name,
          figure(size),
          cost(small),
          cost(large),
          `${figure(ratio)}x`,
          verdict(ratio < LINEAR),
        ]);
      }
      return table(["Input", "Size", "At that size", "At ten times", "Time", "Linear"], rows);
    },
  },
  {
    title: "Limits",
    method:
      `Input that is exactly at a default limit, and one past it, with a heap of ${HEAP_MB} MB. ` +
      `The cap is ${MAX_MS / 1000} s and ${MAX_MB} MB, of which the input takes up to 400.`,
    async measure() {
      const rows = [];
      for (const [name, { size, output }] of Object.entries(LIMITS)) {
        const both = [
          await convert(name, size, output(size)),
          await convert(name, size + 1, undefined),
        ];
        const isWithin = both.every(({ ms, memory }) => ms < MAX_MS && memory < MAX_MB * MB);
        rows.push([name, ...both.map(cost), verdict(isWithin)]);
      }
      return table(["Limit", "Converted", "Refused", "Under the cap"], rows);
    },
  },
] satisfies Measurement[];
