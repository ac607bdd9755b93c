import { cases } from "./cases.ts";
import { scenarios } from "./cases/scenarios.ts";
import { runCase } from "./harness.ts";

for (const testCase of cases) Deno.test(testCase.name, () => runCase(testCase));
for (const [name, run] of scenarios) Deno.test(name, run);
