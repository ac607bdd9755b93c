/** The cases in Deno. tests/package/applications.ts runs them on Node and on Bun. */
import { CASES } from "./cases.js";

for (const [name, run] of CASES) Deno.test(name, run);
