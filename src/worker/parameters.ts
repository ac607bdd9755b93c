/** Reads what a request asks for from its query. */
import { type Operation, OPERATIONS } from "../options/help.ts";
import { optionsFromText } from "../options/from_text.ts";
import { STREAMING } from "../options/resolve.ts";
import { RowstreamError, type Spelling } from "../text/error.ts";
import type { Limits } from "../text/limits.ts";
import { checkOptions, type Schema } from "../text/option_check.ts";
import { asParameter } from "./problem.ts";

export interface Parameters {
  readonly operation: Operation;
  /** The options of the conversion itself. */
  readonly options: { limits: Required<Limits>; lookahead?: number; [name: string]: unknown };
  /** What `/query` selects. */
  readonly path: string;
  readonly filename?: string;
  readonly duplex?: boolean;
  /** Names options in messages. */
  readonly spelling: Spelling;
}

/** What the service takes beside the options of a conversion. */
const DELIVERY: Schema = { charset: "mark", filename: "mark", duplex: "boolean" };

export function readParameters(
  operation: Operation,
  query: URLSearchParams,
  limits: Required<Limits>,
): Parameters {
  const isQuery = operation === "query";
  const schema: Schema = { ...OPERATIONS[operation], ...DELIVERY, ...isQuery && { path: "text" } };
  const given = optionsFromText(schema, query, false);
  checkOptions(given, schema);
  const { path, charset, filename, duplex, ...options } = given as
    & Partial<Pick<Parameters, "path" | "filename" | "duplex">>
    & { charset?: string; limits?: Limits; lookahead?: number };
  if (isQuery && path === undefined) {
    throw new RowstreamError(
      "invalid-option",
      "There is no path. Give one, as in ?path=items.*.id",
    );
  }

  const ceilings = ceilingsOf(limits);
  const asked = qualified(options.limits ?? {}).set("lookahead", options.lookahead ?? 0);
  for (const [name, most] of ceilings) {
    if (asked.get(name)! > most) {
      throw new RowstreamError("invalid-option", `This server allows ${name} up to ${most}`);
    }
  }
  return {
    operation,
    options: {
      ...charset && { encoding: charset },
      ...options,
      limits: { ...limits, ...options.limits },
    },
    path: path ?? "",
    filename,
    duplex,
    spelling: (option, ...values) =>
      asParameter(option, ...values) +
      (ceilings.has(option) ? ` (this server allows up to ${ceilings.get(option)})` : ""),
  };
}

/** The most that a request may ask for, by the name of the parameter. */
export function ceilingsOf(limits: Required<Limits>): Map<string, number> {
  return qualified(limits).set("lookahead", Math.max(limits.recordSize, STREAMING));
}

function qualified(limits: Limits): Map<string, number> {
  return new Map(Object.entries(limits).map(([name, limit]) => [`limits.${name}`, limit]));
}
