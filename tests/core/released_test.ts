/**
 * Holds today's code to release 0.1.0, which it takes from the git history. On seeded inputs and
 * options each function and stream has to give the same result or error code, and the same
 * warnings or more. An error may become a success. Any other difference is a break, unless
 * released/corrected.ts lists it as a wrong result that was corrected.
 */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { inspect, isDeepStrictEqual } from "node:util";
import * as today from "../../mod.ts";
import { ROOT, testNeeding } from "../needs.ts";
import { chunkSizes, RUNS, SEED } from "./arbitraries.ts";
import { fc } from "./deps.ts";
import { chunked } from "./drive.ts";
import { textThrough, through } from "./harness.ts";
import { CORRECTED } from "./released/corrected.ts";
import { INPUTS } from "./released/inputs.ts";

const RELEASE = "235fc54";

async function importRelease() {
  const archive = spawnSync("git", ["archive", RELEASE, "mod.ts", "src"], {
    cwd: ROOT,
    maxBuffer: 2 ** 26,
  });
  if (archive.status !== 0) return undefined;
  const folder = await Deno.makeTempDir();
  try {
    spawnSync("tar", ["-x", "-C", folder], { input: archive.stdout });
    return await import(pathToFileURL(`${folder}/mod.ts`).href);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

const released = await importRelease();
const test = (name, fn) => testNeeding(`the commit ${RELEASE}`, released, `0.1.0: ${name}`, fn);

const call = (name) => (api, input, options) => api[name](input, options);
const pipe = (name, collect) => (api, input, options, sizes) =>
  collect(new api[name](options), typeof input === "string" ? chunked(input, sizes) : input);
const jsonToCsv = [call("jsonToCsv"), pipe("JsonToCsvStream", textThrough)];

/** The ways to run each kind of conversion. */
const WAYS = {
  "JSON to CSV": jsonToCsv,
  "selected JSON to CSV": jsonToCsv,
  "records to CSV": [
    call("stringifyCsv"),
    pipe("CsvStringifyStream", textThrough),
    (api, input, options) => [...api.csvLines(input, options)],
  ],
  "CSV to JSON": [call("csvToJson"), pipe("CsvToJsonStream", textThrough)],
  "CSV to records": [call("parseCsv"), pipe("CsvParseStream", through)],
  "CSV to its dialect": [(api, input) => {
    const { delimiter, quote, escape, trim, skipLines } = api.sniffCsv(input);
    return { delimiter, quote, escape, trim, skipLines };
  }],
  "JSON to values": [pipe("JsonParseStream", through)],
  "values to JSON": [pipe("JsonStringifyStream", textThrough)],
  "a value to its matches": [
    (api, input, { select }) => api.query(input, select),
    (api, input, { select }) => api.queryMatches(input, select),
  ],
};

async function outcome(api, way, input, options, sizes) {
  const warnings = [];
  // "wrapped-records" is a guess at what was meant, and a better guess may stay silent.
  const onWarning = ({ code }) => code === "wrapped-records" || warnings.push(code);
  try {
    return { output: await way(api, input, { ...options, onWarning }, sizes), warnings };
  } catch (error) {
    // The release may have crashed, but today's code may not.
    if (api === today && !(error instanceof today.RowstreamError)) throw error;
    return { error: error.code ?? "crash", warnings };
  }
}

function isKept(before, now) {
  if (before.error) {
    return [undefined, before.error].includes(now.error) || before.error === "crash";
  }
  return !now.error && isDeepStrictEqual(now.output, before.output) &&
    before.warnings.every((code) => now.warnings.includes(code));
}

async function compare(way, input, options, sizes = [Infinity]) {
  const before = await outcome(released, way, input, options, sizes);
  return { input, options, before, now: await outcome(today, way, input, options, sizes) };
}

for (const [kind, inputs] of Object.entries(INPUTS)) {
  test(`${kind} gives what it gave`, async () => {
    let same = 0;
    const property = fc.asyncProperty(inputs, chunkSizes, async ([input, options], sizes) => {
      for (const way of WAYS[kind]) {
        const run = await compare(way, input, options, sizes);
        if (isKept(run.before, run.now)) same += run.before.error ? 0 : 1;
        else if (!CORRECTED.some((it) => kind.endsWith(it.kind) && it.covers(run))) {
          assert.fail(inspect(run, { depth: 9, breakLength: 160, compact: 9 }));
        }
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS, includeErrorInReport: true });
    assert.ok(same > RUNS * WAYS[kind].length / 2, `only ${same} results were compared`);
  });
}

for (const { name, kind, example: [input, options, before, now], covers } of CORRECTED) {
  test(`corrected: ${name}`, async () => {
    const isItsKind = (it) =>
      it.endsWith(kind) && it.startsWith("records") === Array.isArray(input);
    const run = await compare(WAYS[Object.keys(WAYS).find(isItsKind)][0], input, options);
    assert.deepEqual([run.before, run.now].map((it) => it.output ?? it.error), [before, now]);
    assert.ok(!isKept(run.before, run.now) && covers(run));
  });
}
