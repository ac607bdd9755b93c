/** The app, mounted several times with other options and bindings. It runs in both runtimes. */
import { Hono } from "hono";
import { createApp } from "../../src/worker/mod.ts";
import { runAll } from "../core/harness.ts";

const app = new Hono()
  .route("/plain", createApp())
  .route("/no-spill", createApp({ spill: false }))
  .route("/tight", createApp({ spill: false, limits: { spoolSize: 100_000 } }))
  .route("/narrow", createApp({ spill: false, memory: 20_000_000 }))
  .route("/spilling", createApp({ limits: { spoolSize: 0 } }))
  .route("/small", createApp({ maxBodySize: 1_000_000, limits: { columns: 2 } }))
  .route("/impatient", createApp({ idleTimeout: 1000 }))
  .route("/one-at-a-time", createApp({ memory: 1, idleTimeout: 60_000 }))
  .route("/crowded", createApp({ memory: 1, idleTimeout: 1000 }))
  .route("/private", createApp({ token: "open sesame", cors: ["https://a.example"] }))
  .route("/locked", createApp({ token: "" }))
  .route("/public", createApp({ cors: "*" }))
  .get("/cases", async (c) => c.json(await runAll()))
  .get("/own", (c) => c.text("mine"))
  .get("/spilled", async (c) => c.json((await c.env?.SPILL.list())?.objects.length ?? 0));

/** An app that sees only the bindings that `choose` gives it. */
function mountWith(path, choose, options) {
  const inner = new Hono().route(path, createApp(options));
  app.all(`${path}/*`, (c) => inner.fetch(c.req.raw, choose(c.env)));
}

mountWith("/unbound", () => ({}));
mountWith("/broken-bucket", () => ({
  SPILL: { put: () => Promise.reject(new Error("Injected")), delete() {} },
}), { limits: { spoolSize: 0 } });
mountWith("/vars", () => ({
  ROWSTREAM_TOKEN: "secret",
  ROWSTREAM_CORS: "https://a.example, https://b.example",
}));
mountWith("/rated", (env) => ({ RATE_LIMITER: env.THREE_A_MINUTE }), {
  token: "secret",
  rateLimitKey: (request) => request.headers.get("user"),
});

export default app;

if (import.meta.main) {
  Deno.serve({ hostname: "127.0.0.1", port: 0 }, (request) => app.fetch(request));
}
