// An entry point for Deno Deploy. ROWSTREAM_TOKEN and ROWSTREAM_CORS are environment variables.
import { createApp } from "@rowstream/core/worker";

const app = createApp({ memory: 256 * 1024 * 1024 });
const env = Deno.env.toObject();

Deno.serve((request) => app.fetch(request, env));
