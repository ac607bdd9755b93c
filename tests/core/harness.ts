/**
 * Runs each case in memory, as a stream, byte by byte, and cut in two at every byte. It uses web
 * standards only, so that it also runs in workerd, Chromium, Node and Bun.
 *
 * A case is `[name, input, options, expected, warnings]`. `expected` is the output, or an object
 * with fields of the error. `warnings` lists a code, or `[code, pattern]`, for each warning.
 */
import * as rowstream from "../../mod.ts";
import { cases } from "./cases.ts";
import { scenarios } from "./cases/scenarios.ts";
import { textThrough, through } from "./through.ts";

export { textThrough, through };

const encoder = new TextEncoder();
const oneLine = (json, options) =>
  options.indent || options.output ? json : json.replaceAll("\n", "");
const withBigints = (_, value) => typeof value === "bigint" ? `${value}n` : value;

const KINDS = {
  json2csv: {
    inMemory: rowstream.jsonToCsv,
    streamed: (chunks, options) => textThrough(new rowstream.JsonToCsvStream(options), chunks),
  },
  csv2json: {
    inMemory: (input, options) => oneLine(rowstream.csvToJson(input, options), options),
    streamed: async (chunks, options) =>
      oneLine(await textThrough(new rowstream.CsvToJsonStream(options), chunks), options),
  },
  parseCsv: {
    inMemory: (input, options) => JSON.stringify(rowstream.parseCsv(input, options), withBigints),
    streamed: async (chunks, options) =>
      JSON.stringify(await through(new rowstream.CsvParseStream(options), chunks), withBigints),
  },
  select: {
    streamed: async (chunks, options) =>
      JSON.stringify(await through(new rowstream.JsonParseStream(options), chunks), withBigints),
  },
  stringifyCsv: {
    inMemory: rowstream.stringifyCsv,
    streamed: (chunks, options) => textThrough(new rowstream.CsvStringifyStream(options), chunks),
  },
  stringifyJson: {
    streamed: (chunks, options) => textThrough(new rowstream.JsonStringifyStream(options), chunks),
  },
};

/** The output or error of a run, with its warnings. */
export async function outcome(run, options = {}) {
  const warnings = [];
  try {
    return { output: await run({ ...options, onWarning: (w) => warnings.push(w) }), warnings };
  } catch (error) {
    if (!(error instanceof rowstream.RowstreamError)) throw error;
    return { error: { ...error, message: error.message }, warnings };
  }
}

function* ways({ kind, input }) {
  const { inMemory, streamed } = KINDS[kind];
  if (inMemory) yield ["in memory", (options) => inMemory(input, options)];
  if (Array.isArray(input)) {
    yield ["one by one", (options) => streamed(input, options)];
    yield ["as a batch", (options) => streamed([input], { ...options, batch: true })];
    return;
  }
  const bytes = typeof input === "string" ? encoder.encode(input) : input;
  yield ["whole", (options) => streamed([input], options)];
  yield ["byte by byte", (options) => streamed([...bytes].map((b) => Uint8Array.of(b)), options)];
  for (let at = 0; at <= bytes.length; at++) {
    yield [`cut at ${at}`, (options) => streamed([bytes.slice(0, at), bytes.slice(at)], options)];
  }
}

function matches(actual, wanted) {
  return wanted instanceof RegExp ? wanted.test(actual) : actual === wanted;
}

function isExpected({ output, error, warnings }, { expected, warnings: wanted = [] }) {
  const isRight = typeof expected === "string"
    ? output === expected
    : error && Object.entries(expected).every(([field, value]) => matches(error[field], value));
  return isRight && warnings.length === wanted.length && wanted.every((warning, i) => {
    const [code, pattern = /./] = [warning].flat();
    return warnings[i].code === code && pattern.test(warnings[i].message);
  });
}

/** Throws unless every way of running a case gives the same, expected outcome. */
export async function runCase(testCase) {
  const { kind, input, options, expected } = testCase;
  const fail = (way, got, wanted) => {
    throw new Error(`${way}: got\n${JSON.stringify(got, null, 1)}\nbut expected\n${wanted}`);
  };
  let first;
  for (const [way, run] of ways(testCase)) {
    const result = await outcome(run, options);
    if (!isExpected(result, testCase)) {
      fail(way, result, JSON.stringify([expected, testCase.warnings]));
    }
    if (JSON.stringify(result) !== (first ??= JSON.stringify(result))) fail(way, result, first);
  }
  if (kind !== "csv2json" || typeof expected !== "string" || options.output || options.indent) {
    return;
  }
  const values = JSON.stringify(rowstream.parseCsv(input, options));
  const wanted = JSON.stringify(JSON.parse(expected));
  if (values !== wanted) fail("as values", values, wanted);
}

export async function runAll() {
  const failures = [];
  for (const testCase of cases) {
    await runCase(testCase).catch((error) => failures.push(`${testCase.name}: ${error.message}`));
  }
  for (const [name, run] of scenarios) {
    await run().catch((error) => failures.push(`${name}: ${error.message}`));
  }
  return { passed: cases.length + scenarios.length - failures.length, failures };
}
