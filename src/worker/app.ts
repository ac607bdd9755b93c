import { Hono, type MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import { guard } from "./guard.ts";
import { EXPOSED_HEADERS } from "./headers.ts";
import { Memory } from "./memory.ts";
import { openApi } from "./openapi.ts";
import { type AppOptions, policyOf } from "./options.ts";
import { type Route, ROUTES } from "./parameters.ts";
import { playground } from "./playground/mod.ts";
import { Problem, problemResponse } from "./problem.ts";
import { conversionRoute } from "./route.ts";

/**
 * A plain Hono app. The tag keeps `deno doc` from asking for the documentation of Hono's types.
 * @internal
 */
export type App = Hono;

const PREFLIGHT_SECONDS = 7200;

/**
 * Makes the service: `POST /convert`, `/inspect`, `/json2csv`, `/csv2json` and `/query`,
 * `GET /healthz` and `/openapi.json`, and the playground at `GET /`. Mounted with `app.route`, it
 * leaves all other routes alone.
 *
 * @example
 * ```ts
 * import { createApp } from "@rowstream/core/worker";
 *
 * const body = '{"page":1,"items":[{"id":1},{"id":2}]}';
 * const response = await createApp().request("/convert", { method: "POST", body });
 * await response.text(); // => "id\n1\n2\n"
 * ```
 *
 * @param options Who may call it, and its limits.
 * @returns A Hono app, to serve as it is or to mount.
 * @throws {RowstreamError} If an option is unknown or has the wrong type.
 */
export function createApp(options: AppOptions = {}): App {
  const { memory, idleTimeout } = policyOf(options);
  return appWithin(new Memory(memory, idleTimeout), options);
}

/** The service, for an isolate in which others use the same memory. */
export function appWithin(memory: Memory, options: AppOptions = {}): App {
  const policy = policyOf(options);
  const crossOrigin = allowing(options.cors);
  const routes = Object.keys(ROUTES) as Route[];
  const app = new Hono();

  for (const route of routes) {
    const path = `/${route}`;
    app.use(path, crossOrigin);
    app.post(path, guard(options), conversionRoute(route, policy, memory));
    app.all(path, () => {
      const detail = "Send the file to convert as the body of a POST request";
      throw new Problem(405, "method-not-allowed", detail, { Allow: "POST" });
    });
  }
  app.get("/healthz", crossOrigin, (c) => c.json({ status: "ok" }));
  app.get("/openapi.json", crossOrigin, (c) => {
    return c.json(openApi(c.req.path.slice(0, -"/openapi.json".length) || "/", policy));
  });
  app.route("/", playground());

  app.onError(problemResponse);
  app.notFound(() => {
    const detail = `There is no such route. POST to /${routes.join(", /")}`;
    return problemResponse(new Problem(404, "not-found", detail));
  });
  return app;
}

/** Bindings come with each request, so the origins are not known sooner. */
function allowing(given: AppOptions["cors"]): MiddlewareHandler {
  return (c, next) => {
    const list: string | string[] = given ?? c.env?.ROWSTREAM_CORS ?? [];
    const origins = String(list).match(/[^\s,]+/g);
    if (origins === null) return next();
    return cors({
      origin: origins.includes("*") ? "*" : origins,
      allowMethods: ["POST"],
      exposeHeaders: EXPOSED_HEADERS,
      maxAge: PREFLIGHT_SECONDS,
    })(c, next);
  };
}
