import type { Handler } from "hono";
import { Exchange } from "./exchange.ts";
import type { Memory } from "./memory.ts";
import type { Policy } from "./options.ts";
import { readParameters, type Route } from "./parameters.ts";

export function conversionRoute(route: Route, policy: Policy, memory: Memory): Handler {
  return async (c) => {
    const parameters = readParameters(route, new URL(c.req.url).searchParams, policy);
    const exchange = new Exchange(c, parameters, policy, memory);
    try {
      return await exchange.respond();
    } catch (error) {
      await exchange.close();
      throw exchange.explain(error);
    }
  };
}
