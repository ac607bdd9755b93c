/**
 * The conversions as an HTTP service: a Hono app for Cloudflare Workers, Deno and Bun, to serve as
 * it is or to mount in another app.
 *
 * ```ts
 * import { createApp } from "@rowstream/core/worker";
 *
 * const app = createApp();
 * const response = await app.request("/json2csv?delimiter=tab", {
 *   method: "POST",
 *   body: '[{"id":1},{"id":2,"note":"new"}]',
 * });
 * await response.text(); // => "id\tnote\n1\t\n2\tnew\n"
 * ```
 *
 * @module
 */
export { createApp } from "./app.ts";
export type { GuardOptions } from "./guard.ts";
export type { AppOptions } from "./options.ts";
export type { Limits } from "../text/limits.ts";
