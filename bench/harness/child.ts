// Times one contender on one case, and prints a `Timing` as its last line.

import { peakMemory } from "./process.ts";
import { median } from "./statistics.ts";
import { type Comparison, type Input, loadSuite } from "./suite.ts";

/** What the main process asks for. */
export interface Order {
  suite: string;
  part: number;
  contender: string;
  data: string;
  input: Input;
  /** Receives the output that is checked. */
  output: string;
  /** Receives the output of the timed runs. */
  discard: string;
}

/** The median time of one call, and the peak resident memory of the process in bytes. */
export interface Timing {
  seconds: number;
  memory: number;
}

const WARM_UP_MS = 700;
const ENOUGH_RUNS = 3;
const ENOUGH_MS = 500;
/** No run starts after this long, so a very slow contender gets fewer than `ENOUGH_RUNS`. */
const LIMIT_MS = 2500;

const order: Order = JSON.parse(Deno.args[0]);
const { cases, contenders, calls = 1 } = (await loadSuite(order.suite))[order.part] as Comparison;
const run = await contenders.find(({ name }) => name === order.contender)!.prepare({
  data: cases.find(({ name }) => name === order.data)!,
  input: order.input,
});

let result: unknown;

async function time(output: string): Promise<number> {
  // The last result would otherwise count toward the peak of the next run.
  result = undefined;
  const start = performance.now();
  for (let call = 0; call < calls; call++) {
    result = run(output);
    if (result instanceof Promise) result = await result;
  }
  return performance.now() - start;
}

let warmUp = await time(order.output);
while (warmUp < WARM_UP_MS) warmUp += await time(order.discard);

const times: number[] = [];
let spent = 0;
while (spent < (times.length < ENOUGH_RUNS ? LIMIT_MS : ENOUGH_MS)) {
  const elapsed = await time(order.discard);
  times.push(elapsed);
  spent += elapsed;
}

const timing: Timing = { seconds: median(times) / 1000 / calls, memory: peakMemory() };
if (result !== undefined) {
  Deno.writeTextFileSync(
    order.output,
    typeof result === "string" ? result : JSON.stringify(result),
  );
}
console.log(JSON.stringify(timing));
Deno.exit();
