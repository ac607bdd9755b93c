/** The OpenAPI 3.1 description of the service, made from the descriptions of the options. */
import { describeOptions, type Operation, OPERATIONS, type OptionInfo } from "../options/help.ts";
import { MEDIA_TYPES, STREAMED, WARNING_COUNT, WARNINGS } from "./headers.ts";
import type { Policy } from "./options.ts";
import { ceilingsOf } from "./parameters.ts";
import { PROBLEM_TYPE } from "./problem.ts";

const STRING = { type: "string" };
const INTEGER = { type: "integer", minimum: 0 };
const JSON_TYPES = [MEDIA_TYPES.array, MEDIA_TYPES.ndjson];

const ROUTES: Record<Operation, { summary: string; takes: string[]; gives: string[] }> = {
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
    "Whether the client reads while it sends, so that a body over 8 MiB can stream",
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
  [WARNINGS]: { description: "The first guesses and repairs, as a JSON array", schema: STRING },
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
  const conversions = (Object.keys(OPERATIONS) as Operation[])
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

function describeRoute(operation: Operation, ceilings: Map<string, number>): object {
  const { summary, takes, gives } = ROUTES[operation];
  const options = describeOptions(operation)
    .map((info) => parameter(info.name, info.help, schemaOf(info, ceilings.get(info.name))));
  const file = { type: "string", format: "binary" };
  const form = { schema: { type: "object", required: ["file"], properties: { file } } };
  const problem = { [PROBLEM_TYPE]: { schema: { $ref: "#/components/schemas/Problem" } } };
  const refusals = Object.entries(REFUSALS)
    .map(([status, description]) => [status, { description, content: problem }]);
  return {
    operationId: operation,
    summary,
    security: [{}, { token: [] }],
    parameters: [...operation === "query" ? [PATH] : [], ...options, ...DELIVERY],
    requestBody: {
      description: "The text, or a form with it as a file. Either may be compressed with gzip",
      required: true,
      content: { ...anyOf(takes), "multipart/form-data": form },
    },
    responses: {
      200: { description: "The result", headers: RESPONSE_HEADERS, content: anyOf(gives) },
      ...Object.fromEntries(refusals),
    },
  };
}

function parameter(name: string, description: string, schema: object): object {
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
