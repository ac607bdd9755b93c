/** Reads what a request asks for from its query. */
import { CONVERT, INSPECT } from "../convert/schema.ts";
import { optionsFromText } from "../options/from_text.ts";
import { STREAMING } from "../options/resolve.ts";
import { CSV_TO_JSON, JSON_TO_CSV, QUERY_TEXT } from "../options/schemas.ts";
import { RowstreamError } from "../text/error.ts";
import type { Limits } from "../text/limits.ts";
import { checkOptions, type Schema } from "../text/option_check.ts";
import { wordingWithin } from "./advice.ts";
import { withSafeRecords, type Workload } from "./footprint.ts";
import type { Policy } from "./options.ts";
import type { Wording } from "./problem.ts";

/** What the service takes beside the options of a conversion. */
const DELIVERY: Schema = { charset: "mark", filename: "mark" };
const DUPLEX: Schema = { duplex: "boolean" };

/** The routes that take a body, each with its parameters. */
export const ROUTES = {
  json2csv: { ...JSON_TO_CSV, ...DELIVERY, ...DUPLEX } as Schema,
  csv2json: { ...CSV_TO_JSON, ...DELIVERY, ...DUPLEX } as Schema,
  query: { ...QUERY_TEXT, ...DELIVERY, ...DUPLEX, path: "text" } as Schema,
  convert: { ...forClients(CONVERT), ...DELIVERY } as Schema,
  inspect: { ...forClients(INSPECT), charset: DELIVERY.charset } as Schema,
};
export type Route = keyof typeof ROUTES;

export interface Parameters {
  readonly route: Route;
  /** The options of the conversion itself. */
  readonly options: Workload;
  /** The server's limits for such a request. */
  readonly limits: Required<Limits>;
  /** What `/query` selects. */
  readonly path: string;
  readonly filename?: string;
  readonly duplex?: boolean;
}

/** Without the options that are the server's own to set. */
function forClients({ spill: _s, signal: _a, onProgress: _p, ...schema }: Schema): Schema {
  return schema;
}

export function readParameters(
  route: Route,
  query: URLSearchParams,
  { limits, memory }: Policy,
): Parameters {
  const schema = ROUTES[route];
  const given = optionsFromText(schema, query, false);
  checkOptions(given, schema);
  const { path, charset, filename, duplex, ...options } = given as
    & Partial<Pick<Parameters, "path" | "filename" | "duplex">>
    & { charset?: string; limits?: Limits; lookahead?: number };
  if (route === "query" && path === undefined) {
    throw new RowstreamError(
      "invalid-option",
      "There is no path. Give one, as in ?path=items.*.id",
    );
  }

  const allowed = withSafeRecords({ ...options, limits }, memory).limits;
  const asked = qualified(options.limits ?? {}).set("lookahead", options.lookahead ?? 0);
  for (const [name, most] of ceilingsOf(allowed)) {
    if (asked.get(name)! > most) {
      throw new RowstreamError("invalid-option", `This server allows ${name} up to ${most}`);
    }
  }
  return {
    route,
    options: {
      ...charset && { encoding: charset },
      ...options,
      limits: { ...allowed, ...options.limits },
    },
    limits: allowed,
    path: path ?? "",
    filename,
    duplex,
  };
}

/** Words messages for a request that came to run with these `options` and this look-ahead. */
export function wordingFor(
  { route, limits, options: asked }: Parameters,
  options: Workload,
  lookahead: number,
): Wording {
  // The server may have lowered a limit for what it guessed, or for the size of the body.
  const lowered = Object.entries(options.limits)
    .filter(([name, limit]) => limit < asked.limits[name as keyof Limits]);
  const ceilings = ceilingsOf({ ...limits, ...Object.fromEntries(lowered) });
  const inEffect = qualified(options.limits).set("lookahead", lookahead);
  return wordingWithin({
    takes: (option) => Object.hasOwn(ROUTES[route], option.split(".")[0]),
    ceilingOf(option) {
      const most = ceilings.get(option);
      return most === undefined ? undefined : { most, isReached: inEffect.get(option)! >= most };
    },
    aliases: { format: "to" },
  });
}

/** The most that a request may ask for, by the name of the parameter. */
export function ceilingsOf(limits: Required<Limits>): Map<string, number> {
  return qualified(limits).set("lookahead", Math.max(limits.recordSize, STREAMING));
}

function qualified(limits: Limits): Map<string, number> {
  return new Map(Object.entries(limits).map(([name, limit]) => [`limits.${name}`, limit]));
}
