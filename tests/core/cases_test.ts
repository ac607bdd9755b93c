import { cases } from "./cases.ts";
import { runCase } from "./harness.ts";

for (const testCase of cases) Deno.test(testCase.name, () => runCase(testCase));
