/** The OpenAPI 3.1 description of the service, made from the descriptions of the options. */
import { OUTPUTS } from "../convert/outputs/mod.ts";
import { describeOptions, type OptionInfo } from "../options/help.ts";
import { MEDIA_TYPES, STREAMED, WARNING_COUNT, WARNINGS } from "./headers.ts";
import type { Policy } from "./options.ts";
import { ceilingsOf, type Route, ROUTES } from "./parameters.ts";
import { PROBLEM_TYPE } from "./problem.ts";

const STRING = { type: "string" };
const INTEGER = { type: "integer", minimum: 0 };
const JSON_TYPES = [MEDIA_TYPES.array, MEDIA_TYPES.ndjson];

const bareType = ({ contentType }: { contentType: string }) => contentType.split(";")[0];
const FILE_TYPES = [OUTPUTS.json, OUTPUTS.ndjson, OUTPUTS.csv, OUTPUTS.tsv, OUTPUTS.xlsx].map(
  bareType,
);

const OPERATIONS: Record<Route, { summary: string; takes: string[]; gives: string[] }> = {
  convert: {
    summary: "Find the table in a file, and convert it",
    takes: FILE_TYPES,
    gives: Object.values(OUTPUTS).map(bareType),
  },
  inspect: {
    summary: "Describe the tables in a file, and the options that read them",
    takes: FILE_TYPES,
    gives: [MEDIA_TYPES.array],
  },
  json2csv: { summary: "Convert JSON to CSV", takes: JSON_TYPES, gives: [MEDIA_TYPES.csv] },
  csv2json: { summary: "Convert CSV to JSON", takes: [MEDIA_TYPES.csv], gives: JSON_TYPES },
  query: { summary: "Select values from JSON", takes: JSON_TYPES, gives: JSON_TYPES },
};

const PATH = {
  ...parameter("path", "What to select: a JSONPath, a JSPath or a dot path", STRING),
  required: true,
};
const DELIVERY = [
  parameter("charset", "Stands in for the charset of the Content-Type", STRING),
  parameter("filename", "Makes the response a download of this name", STRING),
  parameter(
    "duplex",
    "Answers while a body over 8 MiB is still coming. The client has to read while it sends, " +
      "and no proxy may lie between",
    { type: "boolean" },
  ),
];

const REFUSALS = {
  400: "The input or a parameter is wrong",
  401: "The token is missing or wrong",
  408: "The upload stalled",
  413: "The body, a record or the output is past a limit",
  415: "The type, charset or content coding is not supported",
  429: "There were too many requests",
  503: "The server is busy",
};

const RESPONSE_HEADERS = {
  [WARNINGS]: {
    description: "The guesses and repairs as a JSON array, with repeats merged",
    schema: STRING,
  },
  [WARNING_COUNT]: { description: "How many warnings there were", schema: INTEGER },
  [STREAMED]: {
    description: "The status and the warnings cover only the start of the input. " +
      "A later failure breaks the transfer off",
    schema: { type: "boolean" },
  },
};

const PROBLEM = {
  description: "Problem details (RFC 9457)",
  type: "object",
  required: ["title", "status", "detail", "code"],
  properties: {
    title: STRING,
    status: INTEGER,
    detail: STRING,
    code: STRING,
    line: INTEGER,
    column: INTEGER,
    offset: INTEGER,
    record: INTEGER,
  },
};

/** `base` is the path at which the app is mounted. */
export function openApi(base: string, { limits }: Policy): object {
  const ceilings = ceilingsOf(limits);
  const conversions = (Object.keys(OPERATIONS) as Route[])
    .map((operation) => [`/${operation}`, { post: describeRoute(operation, ceilings) }]);
  const health = {
    operationId: "healthz",
    summary: "Check that the service runs",
    responses: { 200: { description: "It runs" } },
  };
  return {
    openapi: "3.1.0",
    info: { title: "Rowstream", version: "1" },
    servers: [{ url: base }],
    paths: { ...Object.fromEntries(conversions), "/healthz": { get: health } },
    components: {
      schemas: { Problem: PROBLEM },
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
    },
  };
}

function describeRoute(operation: Route, ceilings: Map<string, number>): object {
  const { summary, takes, gives } = OPERATIONS[operation];
  const { charset: _c, ...schema } = ROUTES[operation];
  const isAutomatic = operation === "convert" || operation === "inspect";
  const options = (isAutomatic ? describeOptions("convert", schema) : describeOptions(operation))
    .map((info) => parameter(info.name, info.help, schemaOf(info, ceilings.get(info.name))));
  const delivery = DELIVERY.filter(({ name }) =>
    name in ROUTES[operation] && options.every((option) => option.name !== name)
  );
  const file = { type: "string", format: "binary" };
  const form = { schema: { type: "object", required: ["file"], properties: { file } } };
  const problem = { [PROBLEM_TYPE]: { schema: { $ref: "#/components/schemas/Problem" } } };
  const refusals = Object.entries(REFUSALS)
    .map(([status, description]) => [status, { description, content: problem }]);
  return {
    operationId: operation,
    summary,
    security: [{}, { token: [] }],
    parameters: [...operation === "query" ? [PATH] : [], ...options, ...delivery],
    requestBody: {
      description: "The file, or a form with it. Either may be compressed with gzip",
      required: true,
      content: { ...anyOf(takes), "multipart/form-data": form },
    },
    responses: {
      200: { description: "The result", headers: RESPONSE_HEADERS, content: anyOf(gives) },
      ...Object.fromEntries(refusals),
    },
  };
}

function parameter(name: string, description: string, schema: object) {
  return { name, in: "query", description, schema };
}

function schemaOf({ kind, choices, default: byDefault }: OptionInfo, maximum?: number): object {
  if (kind === "boolean") return { type: "boolean", default: byDefault };
  if (kind === "number") {
    const allowed = byDefault && Math.min(Number(byDefault), maximum ?? Infinity);
    return { ...INTEGER, maximum, default: allowed };
  }
  const words = kind === "switch" ? ["true", "false", ...choices] : choices;
  return {
    ...STRING,
    ...words.length > 0 && { [kind === "choice" ? "enum" : "examples"]: words },
    default: byDefault?.toString(),
  };
}

function anyOf(mediaTypes: string[]): object {
  return Object.fromEntries(mediaTypes.map((type) => [type, {}]));
}
