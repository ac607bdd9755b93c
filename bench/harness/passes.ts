// Sends a file through a stream several times, and prints the time and the page faults of each pass.

import process from "node:process";
import { JsonToCsvStream } from "@rowstream/core";
import { readStream } from "./io.ts";

const [name, path, count] = Deno.args;
const passes: [ms: number, faults: number][] = [];
while (passes.length < Number(count)) {
  const faults = process.resourceUsage().minorPageFault;
  const start = performance.now();
  const stream = name === "JsonToCsvStream" ? new JsonToCsvStream() : new TransformStream();
  for await (const _ of readStream(path).pipeThrough(stream));
  passes.push([performance.now() - start, process.resourceUsage().minorPageFault - faults]);
}
console.log(JSON.stringify(passes));
