// The service inside an app of your own. It runs on Cloudflare Workers and in Deno:
//   deno serve -A --host 127.0.0.1 examples/worker/mounted.ts
//   curl --data-binary @examples/data/orders.json http://127.0.0.1:8000/convert/json2csv
import { createApp } from "@rowstream/core/worker";
import { Hono } from "hono";

export default new Hono()
  .get("/", (c) => c.redirect("/convert"))
  .route("/convert", createApp({ cors: "https://app.example.com" }));
