import { checkValues, recordsOf } from "../data/check.ts";
import { JSON_FILES, pick } from "../data/datasets.ts";
import type { Dataset } from "../data/generate.ts";
import { readText } from "../harness/io.ts";
import { comparison, type Contender, type Job } from "../harness/suite.ts";

type Quake = {
  id: string;
  properties: { mag: number; place: string };
  geometry: { coordinates: number[] };
};

interface Query extends Dataset {
  path: string;
  /** The same question in plain JavaScript: the matches within one record. */
  expect(quake: Quake): unknown[];
}

const [earthquakes] = pick(JSON_FILES, "earthquakes");

function query(name: string, path: string, expect: Query["expect"]): Query {
  return { ...earthquakes, name, group: "Query", path, expect };
}

/** A contender that is timed on records already in memory. */
function evaluator(
  name: string,
  compile: (path: string) => Promise<(quakes: Quake[]) => unknown[]>,
): Contender<Query> {
  return {
    name,
    async prepare({ data, input }) {
      const evaluate = await compile(data.path);
      const quakes = JSON.parse(readText(input.path));
      return () => evaluate(quakes);
    },
  };
}

async function check(json: string, job: Job<Query>): Promise<void> {
  checkValues(json, (await recordsOf(job) as Quake[]).flatMap(job.data.expect));
}

function listPaths(queries: Query[]): string {
  return queries.map(({ name, path }) => `${name} is \`${path}\``).join(", ");
}

const JSON_PATHS = [
  query("child", "$[*].properties.mag", ({ properties }) => [properties.mag]),
  query(
    "slice",
    "$[*].geometry.coordinates[:2]",
    (quake) => quake.geometry.coordinates.slice(0, 2),
  ),
  query(
    "filter",
    "$[?@.properties.mag > 4].id",
    (quake) => quake.properties.mag > 4 ? [quake.id] : [],
  ),
  query("descendant", "$..place", ({ properties }) => [properties.place]),
];

const DOT_PATHS = [
  query("key", "id", ({ id }) => [id]),
  query("nested", "properties.mag", ({ properties }) => [properties.mag]),
];

export default [
  comparison({
    title: "JSONPath in memory",
    method: `One query over an array of earthquakes: ${listPaths(JSON_PATHS)}. Paths are ` +
      "compiled beforehand, except with jsonpath-rfc9535, which has no such step.",
    unit: "records/s",
    cases: JSON_PATHS,
    contenders: [
      evaluator("Rowstream", async (path) => {
        const compiled = (await import("@rowstream/core/path")).compilePath(path);
        return (quakes) => compiled.query(quakes);
      }),
      evaluator("json-p3", async (path) => {
        const compiled = (await import("json-p3")).compile(path);
        return (quakes) => compiled.query(quakes).values();
      }),
      evaluator("jsonpath-rfc9535", async (path) => {
        const { query } = await import("jsonpath-rfc9535");
        return (quakes) => query(quakes, path);
      }),
    ],
    check,
    targets: [{ rival: "json-p3", ratio: 1 }, { rival: "jsonpath-rfc9535", ratio: 1 }],
  }),
  comparison({
    title: "evaluatePath",
    method: `One call for each earthquake, with the path as text: ${listPaths(DOT_PATHS)}.`,
    unit: "records/s",
    cases: DOT_PATHS,
    contenders: [
      evaluator("Rowstream", async (path) => {
        const { evaluatePath } = await import("@rowstream/core/path");
        return (quakes) => quakes.map((quake) => evaluatePath(quake, path));
      }),
      evaluator("doc-path", async (path) => {
        const { evaluatePath } = await import("doc-path");
        return (quakes) => quakes.map((quake) => evaluatePath(quake, path));
      }),
    ],
    check,
    targets: [{ rival: "doc-path", ratio: 1 }],
  }),
];
