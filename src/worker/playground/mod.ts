import { type Context, Hono } from "hono";
import { ASSETS } from "./assets.generated.ts";

/** Nothing from elsewhere, nothing inline, no request from a script, and no text as markup. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types worker",
].join("; ");

/**
 * Serves the playground at `GET /`. Its assets are `?asset=name` on that same path, which is the
 * one relative address that holds under any prefix or proxy, with or without a final slash.
 */
export function playground(): Hono {
  return new Hono().get("/", serveAsset);
}

function serveAsset(c: Context): Response | Promise<Response> {
  const asset = ASSETS.get(c.req.query("asset") ?? "index.html");
  if (asset === undefined) return c.notFound();
  const headers = {
    "cache-control": "no-cache",
    "content-security-policy": POLICY,
    "etag": `W/"${asset.hash}"`,
    "x-content-type-options": "nosniff",
  };
  if (c.req.header("if-none-match")?.includes(asset.hash)) return c.body(null, 304, headers);
  return c.body(asset.text, 200, { ...headers, "content-type": `${asset.type}; charset=utf-8` });
}
