// Preloaded into a program that knows nothing of the benchmark, to learn its peak memory.

import { peakMemory } from "./process.ts";

addEventListener("unload", () => console.log(peakMemory()));
